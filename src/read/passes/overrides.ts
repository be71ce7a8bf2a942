import { problems } from '../../../core/diagnostics/problems.js';
import { type Class, lineageOf } from '../../../core/language/classes.js';
import { present } from '../../../core/language/invariants.js';
import { guardsArgument, marksOf } from '../../../core/marks/marks.js';
import { argumentsOf, type FieldModel, type OverrideModel } from '../../../core/model/field-model.js';
import { classesShownBy, type ObjectModel } from '../../../core/model/model.js';
import { type ClassInfo, typeNameOf } from '../classes/class-info.js';
import { merged, onMember } from '../classes/class-marks.js';
import { explicitAmong, isHidden } from '../classes/members.js';
import type { Draft } from './draft.js';

/** Notes, on each field, the subclasses that wrap or hide it. A subclass behind its parent keeps its own guards. */
export function readOverrides(draft: Pick<Draft, 'classes' | 'types' | 'uses' | 'extensions' | 'diagnostics'>): void {
  const { all } = draft.classes;
  // The first override that a value is an instance of decides, so each must come before all its parents, marked or not.
  const deepestFirst = all.toSorted((a, b) => lineageOf(b.runtime).length - lineageOf(a.runtime).length);
  const heirs = new Map<Class | undefined, ClassInfo[]>(all.map(({ runtime }) => [runtime, []]));
  for (const heir of deepestFirst) {
    for (const parent of lineageOf(heir.runtime).slice(0, -1)) heirs.get(parent)?.push(heir);
  }
  for (const type of draft.types.list()) {
    if (type.kind !== 'object') continue;
    const subclasses = new Set(classesShownBy(type).flatMap((id) => heirs.get(all[id]?.runtime) ?? []));
    if (subclasses.size === 0) continue;
    const ordered = deepestFirst.filter((info) => subclasses.has(info));
    for (const heir of ordered) checkReplacedAbove(draft, type, heir);
    draft.types.set({ ...type, fields: type.fields.map((field) => withOverrides(draft, type, field, ordered)) });
  }
}

/** The parent's field would show what the subclass's replacement keeps from clients. */
function checkReplacedAbove(
  { types, diagnostics }: Pick<Draft, 'types' | 'diagnostics'>,
  type: ObjectModel,
  heir: ClassInfo,
): void {
  const own = types.get(typeNameOf(heir));
  for (const { name, at, replaces } of own?.kind === 'object' ? own.fields : []) {
    if (!type.fields.some(({ source }) => source.kind !== 'extension' && source.member === replaces)) continue;
    const remedy = `The stored value would show where a ${own?.name} is shown as ${type.name}. Override the field there.`;
    diagnostics.report(
      at,
      problems['misplaced-decorator']('@Field({ override: true })', `${own?.name}.${name}`, remedy),
    );
  }
}

function withOverrides(
  { classes, uses, extensions, diagnostics }: Pick<Draft, 'classes' | 'uses' | 'extensions' | 'diagnostics'>,
  type: ObjectModel,
  field: FieldModel,
  subclasses: readonly ClassInfo[],
): FieldModel {
  const overrides = subclasses.flatMap((heir): OverrideModel[] => {
    const behind = [...type.origins.flatMap((id) => classes.all[id] ?? []), heir];
    const extension = extensions.get(field.source);
    const member = extension ? field.replaces : field.source.member;
    const inherited = member === undefined ? [] : merged(behind.map((each) => each.marks.around(member, false)));
    const around = [...inherited, ...(extension?.around ?? [])];
    const known = argumentsOf(field).flatMap(({ writeGuards = [] }) =>
      writeGuards.map(([id, index]) => marksOf(present(classes.all[id]).runtime)[index]),
    );
    if (inherited.some(({ mark }) => guardsArgument(mark) && !known.includes(mark)))
      diagnostics.report(
        heir.at,
        problems['misplaced-decorator'](
          'A wrapper',
          `a parameter of ${heir.name}.${member}`,
          `It would not be asked where a row is shown as ${type.name}. Guard the argument there.`,
        ),
      );
    const onClass = merged([...behind.map((each) => each.marks.onClass), extension?.onClass ?? []]);
    const wrappers = uses.wrappersOf(onClass, around) ?? [];
    const own = onMember(field.replaces === undefined ? around : inherited);
    const hidden = isHidden(member ?? field.source.member, own, explicitAmong([heir])) || undefined;
    return hidden || wrappers.length > (field.wrappers?.length ?? 0) ? [{ class: heir.id, wrappers, hidden }] : [];
  });
  return overrides.length > 0 ? { ...field, overrides } : field;
}
