import { type Node, SyntaxKind } from 'typescript/ast';
import { problems } from '../../../../core/diagnostics/problems.js';
import { isWrapper } from '../../../../core/marks/marks.js';
import type { InputFieldModel, MarkRef } from '../../../../core/model/field-model.js';
import type { InputModel } from '../../../../core/model/model.js';
import { mayBeAbsent } from '../../checker/containers.js';
import { docsOf } from '../../checker/docs.js';
import { typeArgumentsOf } from '../../checker/heritage.js';
import { classAround, hasModifier, nameOf, partsOf } from '../../checker/syntax.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { type FoundMark, merged, nearest, ofKind, onMember } from '../../classes/class-marks.js';
import { membersOf, type Subject } from '../../classes/members.js';
import { originsOf } from '../../classes/origins.js';
import type { Mapping } from '../mapping.js';
import { wellNamed } from '../naming.js';
import { type Owner, REPORTED, siteOf } from '../site.js';
import type { Slot } from './input-slots.js';
import { constructorSlots, isWithheld, writtenType } from './input-slots.js';
import { readInputValue } from './input-values.js';
import { excusedIn, isDeclaredOptional } from './patches.js';

/** What a method adds to a member of its destructured parameter. */
export interface Extras {
  readonly marks: readonly FoundMark[];
  readonly initializer?: Node;
}

/** An entity or a plain type, as input. */
export async function readInput(mapping: Mapping, subject: Subject, self: Owner): Promise<InputModel> {
  const classes = [await originsOf(mapping, subject), subject.info ?? []].flat();
  const validators = mapping.uses.validatorsIn(merged(classes.map(({ marks }) => marks.onClass)));
  return {
    kind: 'input',
    name: self.name,
    at: self.at,
    description: docsOf(subject.declaration).description,
    directives: mapping.uses.directivesAt(subject.info?.marks.onClass ?? [], 'INPUT_OBJECT'),
    class: subject.info?.id,
    validators,
    excused: validators && !subject.info ? excusedIn(mapping, subject.type, classes, self) : undefined,
    fields: await readInputFields(mapping, subject, self),
  };
}

export async function readInputFields(
  mapping: Mapping,
  subject: Subject,
  self: Owner,
  extras?: (key: string) => Extras,
): Promise<InputFieldModel[]> {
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

  // What `Partial` makes optional must stay absent, or a patch would overwrite what is stored with the class's defaults.
  const isPatch = (slot: Slot): boolean =>
    !info &&
    mayBeAbsent(mapping.classifier, slot.type) &&
    (!isDeclaredOptional(mapping, slot.node) || assigned.every(({ type }) => mayBeAbsent(mapping.classifier, type)));

  const fields: InputFieldModel[] = [];
  for (const slot of [...parameters.values(), ...assigned]) {
    if (!slot) continue;
    const extra = extras?.(slot.key);
    const marks = [...onMember(slot.marks), ...(extra?.marks ?? [])];
    // These have found their argument, though no parameter has its name.
    for (const { mark } of extra?.marks ?? [])
      if (mark.kind === 'id' || mark.kind === 'name') mapping.uses.shown.add(mark);
    const name = nearest(marks, 'name')?.name ?? slot.renamed ?? slot.key;
    const site = { ...siteOf(self, name, slot, slot.node), id: nearest(marks, 'id') !== undefined };
    // A parent's constructor property, which this class's constructor may set to anything.
    const overridden = !extra?.initializer && slot.node?.kind === SyntaxKind.Parameter && slot.parameter === undefined;
    const declared = slot.node && partsOf(slot.node).initializer;
    const initializer = extra?.initializer ?? (declared && !isPatch(slot) ? declared : undefined);
    if (isReadonlyColumn(slot, [...origins, info ?? []].flat()))
      mapping.warnings.push({ at: slot.at, ...problems['unguarded-input'](slot.key, self.name, true) });
    const location = extra ? 'ARGUMENT_DEFINITION' : 'INPUT_FIELD_DEFINITION';
    const value = await readInputValue(mapping, { ...slot, name, marks, site, initializer, overridden, location });
    const isFilled = extra?.initializer && value.default !== undefined && value.type.nullable === 'undefined';
    const guards = [...(value.writeGuards ?? []), ...(writeGuardsOf(mapping, slot, self) ?? [])];
    const isRuled = initializer !== undefined && !extra?.initializer && nearest(marks, 'restrict') !== undefined;
    const table = isRuled ? [info ?? [], ...origins].flat().find((each) => each.marks.ownOnClass('table')) : undefined;
    fields.push({
      ...value,
      type: isFilled ? { ...value.type, nullable: undefined } : value.type,
      // Only a class runs its initializers: in `Pick<Draft, 'tags'>` a computed default is lost.
      computed: info || extra?.initializer ? value.computed : undefined,
      member: slot.key,
      parameter: slot.parameter,
      writeGuards: guards.length > 0 ? guards : undefined,
      ...(table && { default: undefined, computed: true, filledBy: table.id }),
    });
  }
  return wellNamed(mapping.diagnostics, self.name, fields);
}

/** Wrappers guard what is read. They guard what is written only when asked to, so a member that does not ask is reported. */
function writeGuardsOf(
  { uses, warnings }: Pick<Mapping, 'uses' | 'warnings'>,
  { key, at, marks }: Slot,
  input: Owner,
): MarkRef[] | undefined {
  const own = onMember(marks).filter(({ mark }) => mark.kind !== 'restrict');
  if (ofKind(own, 'field').some(({ mark }) => mark.write)) return uses.wrappersOf([], own);
  if (own.some(({ mark }) => isWrapper(mark))) warnings.push({ at, ...problems['unguarded-input'](key, input.name) });
  return undefined;
}

/** A repository would store it. A key is exempt, since an input needs it to name a row. */
function isReadonlyColumn({ key, node }: Slot, classes: readonly ClassInfo[]): boolean {
  const tables = classes.flatMap(({ marks }) => marks.ownOnClass('table') ?? []);
  return (
    node !== undefined &&
    hasModifier(node, SyntaxKind.ReadonlyKeyword) &&
    classAround(node) !== undefined &&
    tables.some(({ settings }) => !(settings.key ?? ['id']).includes(key))
  );
}
