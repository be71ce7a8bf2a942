import { isParameterDeclaration, type Node, SyntaxKind } from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import type { InputFieldModel, InputModel } from '../../../core/model.js';
import { problems } from '../../../core/problems.js';
import { docsOf } from '../checker/docs.js';
import { typeArgumentsOf } from '../checker/heritage.js';
import { isPublic, nameOf, partsOf } from '../checker/syntax.js';
import type { ClassInfo } from '../classes/class-info.js';
import { type FoundMark, merged, nearest, onMember } from '../classes/class-marks.js';
import type { Declarations } from '../classes/declarations.js';
import { type Member, membersOf, type Subject } from '../classes/members.js';
import { originsOf } from '../classes/origins.js';
import { readInputValue } from './input-values.js';
import type { Mapping } from './mapping.js';
import { wellNamed } from './naming.js';
import { type Owner, REPORTED, siteOf } from './site.js';

/** Somewhere that an input's value can go: a constructor parameter, a setter or a property. */
interface Slot extends Pick<Member, 'key' | 'type' | 'at' | 'marks'> {
  readonly node?: Node;
  readonly parameter?: number;
}

/** An entity or a plain type, as input. */
export async function readInput(mapping: Mapping, subject: Subject, self: Owner): Promise<InputModel> {
  const classes = [await originsOf(mapping, subject), subject.info ?? []].flat();
  return {
    kind: 'input',
    name: self.name,
    at: self.at,
    description: docsOf(subject.declaration).description,
    directives: mapping.uses.directivesAt(subject.info?.marks.onClass ?? [], 'INPUT_OBJECT'),
    class: subject.info?.id,
    validators: mapping.uses.validatorsIn(merged(classes.map(({ marks }) => marks.onClass))),
    fields: await readInputFields(mapping, subject, self),
  };
}

export async function readInputFields(mapping: Mapping, subject: Subject, self: Owner): Promise<InputFieldModel[]> {
  const { info } = subject;
  const origins = await originsOf(mapping, subject);
  const members = membersOf(mapping, subject, info ? [...origins, info] : origins, self.at);
  const isContext = (origin: ClassInfo): boolean => nearest(origin.marks.onClass, 'context') !== undefined;
  if (
    !info &&
    (origins.some(isContext) || members.some(({ read }) => read && nameOf(read.parent) === 'DataFetchingEnvironment'))
  ) {
    mapping.diagnostics.report(self.at, problems['context-as-argument'](self.name));
    return [{ name: 'reported', member: 'reported', at: self.at, type: REPORTED }];
  }
  const isGeneric = typeArgumentsOf(mapping.checker, subject.type).length > 0;
  const parameters = info
    ? constructorSlots(mapping, info, members, isGeneric, self)
    : new Map<string, Slot | undefined>();
  const assigned = members
    .filter((member) => member.writable && !isWithheld(member) && !parameters.has(member.key))
    .map((member): Slot => ({ ...member, node: member.write, type: writtenType(mapping.checker, member, isGeneric) }));

  const fields: InputFieldModel[] = [];
  for (const slot of [...parameters.values(), ...assigned]) {
    if (!slot) continue;
    const marks = onMember(slot.marks);
    const name = nearest(marks, 'name')?.name ?? slot.key;
    const site = siteOf(self, name, slot, slot.node);
    // A parent's constructor property, which this class's constructor may set to anything.
    const overridden = slot.node?.kind === SyntaxKind.Parameter && slot.parameter === undefined;
    const value = await readInputValue(mapping, {
      ...slot,
      name,
      marks,
      site,
      overridden,
      location: 'INPUT_FIELD_DEFINITION',
    });
    // Only a class runs its initializers: in `Pick<Draft, 'tags'>` a computed default is lost.
    fields.push({ ...value, computed: info && value.computed, member: slot.key, parameter: slot.parameter });
  }
  return wellNamed(mapping.diagnostics, self.name, fields);
}

function isWithheld({ hidden, marks }: { hidden?: boolean; marks: readonly FoundMark[] }): boolean {
  const own = onMember(marks);
  return hidden === true || nearest(own, 'ignore') !== undefined || nearest(own, 'inputIgnore') !== undefined;
}

/** A setter may take more than its getter gives. */
function writtenType(checker: Checker, { kind, write, type }: Member, isGeneric: boolean): Type {
  const parameter = kind === 'accessor' && write ? partsOf(write).parameters?.[0] : undefined;
  const inGeneric = isGeneric || (write && partsOf(write.parent).typeParameters);
  return parameter && !inGeneric ? checker.getTypeAtLocation(parameter) : type;
}

/** The constructor's parameters by name. One that clients may not send maps to undefined. */
function constructorSlots(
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
    slots.set(key, withheld ? undefined : { key, type, at, marks, node, parameter });
    if (withheld && !node.initializer && !['undefined', 'either'].includes(classifier.of(type).nullable ?? '')) {
      refuse(
        at,
        `its constructor requires ${key}, which clients may not send`,
        'Make the parameter optional, or give it a default.',
      );
    }
  }
  return slots;
}
