import { isParameterDeclaration, type Node, SyntaxKind } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { InputFieldModel, InputModel } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { type FoundMark, merged, nearest, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { directivesAt } from './directives.js';
import { docsOf } from './docs.js';
import { readInputValue } from './input-values.js';
import { type Member, membersOf, type Subject, siteOf } from './members.js';
import { wellNamed } from './naming.js';
import { originsOf } from './origins.js';
import type { Reader } from './reader.js';
import { isPublic, nameOf, partsOf } from './syntax.js';
import { typeArgumentsOf } from './type-names.js';
import { type Owner, REPORTED } from './type-table.js';
import { validatorsIn } from './validators.js';

/** Somewhere that an input's value can go: a constructor parameter, a setter or a property. */
interface Slot extends Pick<Member, 'key' | 'type' | 'at' | 'marks'> {
  readonly node?: Node;
  readonly parameter?: number;
}

/** An entity or a plain type, as input. */
export async function readInput(reader: Reader, subject: Subject, self: Owner): Promise<InputModel> {
  const classes = [await originsOf(reader, subject), subject.info ?? []].flat();
  return {
    kind: 'input',
    name: self.name,
    at: self.at,
    description: docsOf(subject.declaration).description,
    directives: directivesAt(reader, subject.info?.marks.onClass ?? [], 'INPUT_OBJECT'),
    class: subject.info?.id,
    validators: validatorsIn(reader, merged(classes.map(({ marks }) => marks.onClass))),
    fields: await readInputFields(reader, subject, self),
  };
}

export async function readInputFields(reader: Reader, subject: Subject, self: Owner): Promise<InputFieldModel[]> {
  const { info } = subject;
  const origins = await originsOf(reader, subject);
  const members = membersOf(reader, subject, info ? [...origins, info] : origins, self);
  const isContext = (origin: ClassInfo): boolean => nearest(origin.marks.onClass, 'context') !== undefined;
  if (
    !info &&
    (origins.some(isContext) || members.some(({ read }) => read && nameOf(read.parent) === 'DataFetchingEnvironment'))
  ) {
    reader.report(self.at, problems['context-as-argument'](self.name));
    return [{ name: 'reported', member: 'reported', at: self.at, type: REPORTED }];
  }
  const isGeneric = typeArgumentsOf(reader, subject.type).length > 0;
  const parameters = info
    ? constructorSlots(reader, info, members, isGeneric, self)
    : new Map<string, Slot | undefined>();
  const assigned = members
    .filter((member) => member.writable && !isWithheld(member) && !parameters.has(member.key))
    .map((member): Slot => ({ ...member, node: member.write, type: writtenType(reader, member, isGeneric) }));

  const fields: InputFieldModel[] = [];
  for (const slot of [...parameters.values(), ...assigned]) {
    if (!slot) continue;
    const marks = onMember(slot.marks);
    const name = nearest(marks, 'name')?.name ?? slot.key;
    const site = siteOf(self, name, slot, slot.node);
    // A parent's constructor property, which this class's constructor may set to anything.
    const overridden = slot.node?.kind === SyntaxKind.Parameter && slot.parameter === undefined;
    const value = await readInputValue(reader, {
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
  return wellNamed(reader, self.name, fields);
}

function isWithheld({ hidden, marks }: { hidden?: boolean; marks: readonly FoundMark[] }): boolean {
  const own = onMember(marks);
  return hidden === true || nearest(own, 'ignore') !== undefined || nearest(own, 'inputIgnore') !== undefined;
}

/** A setter may take more than its getter gives. */
function writtenType(reader: Reader, { kind, write, type }: Member, isGeneric: boolean): Type {
  const parameter = kind === 'accessor' && write ? partsOf(write).parameters?.[0] : undefined;
  const inGeneric = isGeneric || (write && partsOf(write.parent).typeParameters);
  return parameter && !inGeneric ? reader.checker.getTypeAtLocation(parameter) : type;
}

/** The constructor's parameters by name. One that clients may not send maps to undefined. */
function constructorSlots(
  reader: Reader,
  info: ClassInfo,
  members: readonly Member[],
  isGeneric: boolean,
  self: Owner,
): Map<string, Slot | undefined> {
  const slots = new Map<string, Slot | undefined>();
  const refuse = (at: Owner['at'], reason: string, remedy: string): void =>
    reader.report(at, problems['unconstructable-input'](self.name, reason, remedy));
  const [signature, ...overloads] = reader.symbols.of(info.symbol).getConstructSignatures();
  if (overloads.length > 0) refuse(self.at, 'its constructor has overloads', 'Keep one signature.');

  for (const [parameter, symbol] of (signature?.getParameters() ?? []).entries()) {
    const node = symbol.valueDeclaration?.resolve();
    const key = symbol.name;
    const at = reader.locateForUser(node, self.at);
    const member = members.find((each) => each.key === key);
    const marks = member?.marks ?? info.marks.around(key, false);
    const type = member && isGeneric ? member.type : reader.symbols.of(symbol);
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
    if (withheld && !node.initializer && !['undefined', 'either'].includes(reader.classifier.of(type).nullable ?? '')) {
      refuse(
        at,
        `its constructor requires ${key}, which clients may not send`,
        'Make the parameter optional, or give it a default.',
      );
    }
  }
  return slots;
}
