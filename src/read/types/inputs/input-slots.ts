import type { Node } from 'typescript/ast';
import { isParameterDeclaration } from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { problems } from '../../../../core/diagnostics/problems.js';
import { mayBeAbsent } from '../../checker/containers.js';
import { isPublic, nameOf, partsOf } from '../../checker/syntax.js';
import type { ClassInfo } from '../../classes/class-info.js';
import type { FoundMark } from '../../classes/class-marks.js';
import { nearest, onMember } from '../../classes/class-marks.js';
import type { Declarations } from '../../classes/declarations.js';
import type { Member } from '../../classes/members.js';
import type { Owner } from '../site.js';

/** Somewhere that an input's value can go: a constructor parameter, a setter or a property. */
export interface Slot extends Pick<Member, 'key' | 'renamed' | 'isLent' | 'type' | 'at' | 'marks'> {
  readonly node?: Node;
  readonly parameter?: number;
}

export function isWithheld({ hidden, marks }: { hidden?: boolean; marks: readonly FoundMark[] }): boolean {
  const own = onMember(marks);
  return hidden === true || nearest(own, 'ignore') !== undefined || nearest(own, 'inputIgnore') !== undefined;
}

/** A setter may take more than its getter gives. */
export function writtenType(checker: Checker, { kind, write, type }: Member, isGeneric: boolean): Type {
  const parameter = kind === 'accessor' && write ? partsOf(write).parameters?.[0] : undefined;
  const inGeneric = isGeneric || (write && partsOf(write.parent).typeParameters);
  return parameter && !inGeneric ? checker.getTypeAtLocation(parameter) : type;
}

/** The constructor's parameters by name. One that clients may not send maps to undefined. */
export function constructorSlots(
  { symbols, places, classifier, diagnostics }: Pick<Declarations, 'symbols' | 'places' | 'classifier' | 'diagnostics'>,
  info: ClassInfo,
  members: readonly Member[],
  isGeneric: boolean,
  self: Owner,
): Map<string, Slot | undefined> {
  const slots = new Map<string, Slot | undefined>();
  const refuse = (at: Owner['at'], reason: string, remedy: string): void =>
    diagnostics.report(at, problems['unconstructable-input'](self.name, reason, remedy));
  const [signature, ...overloads] = symbols.of(info.symbol).getConstructSignatures();
  if (overloads.length > 0) refuse(self.at, 'its constructor has overloads', 'Keep one signature.');

  for (const [parameter, symbol] of (signature?.getParameters() ?? []).entries()) {
    const node = symbol.valueDeclaration?.resolve();
    const key = symbol.name;
    const at = places.locateForUser(node, self.at);
    const member = members.find((each) => each.key === key);
    const marks = member?.marks ?? info.marks.around(key, false);
    const type = member && isGeneric ? member.type : symbols.of(symbol);
    if (!node || !isParameterDeclaration(node) || node.dotDotDotToken || nameOf(node) === undefined) {
      // A mixin's `...args: any[]` needs nothing.
      if (node && !(isParameterDeclaration(node) && node.dotDotDotToken))
        refuse(at, 'its constructor destructures a parameter', 'Name each parameter.');
      continue;
    }
    const isPrivate = !isPublic(node) || (member !== undefined && !member.readable && !member.writable);
    const isUnlisted = !member && info.marks.ownOnClass('entity')?.explicit && !nearest(marks, 'field');
    const withheld = isPrivate || isUnlisted || isWithheld(member ?? { marks });
    slots.set(key, withheld ? undefined : { key, renamed: member?.renamed, type, at, marks, node, parameter });
    if (withheld && !node.initializer && !mayBeAbsent(classifier, type)) {
      refuse(
        at,
        `its constructor requires ${key}, which clients may not send`,
        'Make the parameter optional, or give it a default.',
      );
    }
  }
  return slots;
}
