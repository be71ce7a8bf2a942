import { type Class, lineageOf } from '../../core/classes.js';
import { isOnClass, type Mark } from '../../core/marks.js';
import {
  classesShownBy,
  type FieldModel,
  type MarkRef,
  type ObjectModel,
  type OverrideModel,
} from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { type FoundMark, merged, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { explicitAmong, isHidden } from './members.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';

/** The wrappers of a field, outermost first: its class's, its own, then the directives on its arguments. */
export function wrappersOf(
  reader: Reader,
  onClass: readonly FoundMark[],
  around: readonly FoundMark[],
): MarkRef[] | undefined {
  const own = onMember(around);
  const found = [...onClass, ...own, ...around.filter((each) => !own.includes(each))].filter(({ mark }) => wraps(mark));
  for (const { mark } of found) reader.wrapping.add(mark);
  return found.length > 0 ? found.map(({ ref }) => ref) : undefined;
}

function wraps(mark: Mark): boolean {
  if (mark.kind !== 'directive') return mark.kind === 'wrapper';
  const onArgument = mark.member !== undefined && mark.parameter !== undefined;
  const fitting = isOnClass(mark) ? ['OBJECT', 'INTERFACE'] : [onArgument ? 'ARGUMENT_DEFINITION' : 'FIELD_DEFINITION'];
  return (
    mark.definition.process !== undefined && fitting.some((location) => mark.definition.locations.includes(location))
  );
}

/** Notes, on each field, the subclasses that wrap or hide it. A subclass behind its parent keeps its own guards. */
export function readOverrides(reader: Reader): void {
  const { all } = reader.classes;
  // The first override that a value is an instance of decides, so each must come before all its parents, marked or not.
  const deepestFirst = all.toSorted((a, b) => lineageOf(b.runtime).length - lineageOf(a.runtime).length);
  const heirs = new Map<Class | undefined, ClassInfo[]>(all.map(({ runtime }) => [runtime, []]));
  for (const heir of deepestFirst) {
    for (const parent of lineageOf(heir.runtime).slice(0, -1)) heirs.get(parent)?.push(heir);
  }
  for (const type of reader.types.list()) {
    if (type.kind !== 'object') continue;
    const subclasses = new Set(classesShownBy(type).flatMap((id) => heirs.get(all[id]?.runtime) ?? []));
    if (subclasses.size === 0) continue;
    const ordered = deepestFirst.filter((info) => subclasses.has(info));
    reader.types.set({ ...type, fields: type.fields.map((field) => withOverrides(reader, type, field, ordered)) });
  }
}

function withOverrides(
  reader: Reader,
  type: ObjectModel,
  field: FieldModel,
  subclasses: readonly ClassInfo[],
): FieldModel {
  const overrides = subclasses.flatMap((heir): OverrideModel[] => {
    const classes = [...type.origins.flatMap((id) => reader.classes.all[id] ?? []), heir];
    const extension = reader.extensionMarks.get(field.source);
    const around = extension?.around ?? merged(classes.map((each) => each.marks.around(field.source.member, false)));
    const onClass = merged([...classes.map((each) => each.marks.onClass), extension?.onClass ?? []]);
    const wrappers = wrappersOf(reader, onClass, around) ?? [];
    const own = onMember(around);
    const hidden = isHidden(field.source.member, own, explicitAmong([heir])) || undefined;
    return hidden || wrappers.length > (field.wrappers?.length ?? 0) ? [{ class: heir.id, wrappers, hidden }] : [];
  });
  return overrides.length > 0 ? { ...field, overrides } : field;
}

/** The marks that the user wrote for this model, and that must therefore have an effect in it. */
export function accountableMarks(reader: Reader): [ClassInfo, Mark][] {
  return reader.classes.all.flatMap((info) =>
    info.marks.own
      .filter(({ mark }) => info.home || (info.marks.ownOnClass('entity') && !mark.static && isExposed(reader, info)))
      .map(({ mark }): [ClassInfo, Mark] => [info, mark]),
  );
}

function isExposed(reader: Reader, info: ClassInfo): boolean {
  return reader.types.list().some((type) => 'class' in type && type.class === info.id);
}

/** A wrapper that would never run is a guard that its author believes in. */
export function checkWrappersRun(reader: Reader): void {
  for (const [info, mark] of accountableMarks(reader)) {
    const shouldRun =
      mark.kind === 'wrapper'
        ? mark.member === undefined || mark.parameter === undefined
        : mark.kind === 'directive' && mark.definition.process && reader.shown.has(mark);
    if (!shouldRun || reader.wrapping.has(mark)) continue;
    const { at, label } = spotOf(reader, info, mark);
    reader.report(at, problems['unexposed-wrapper'](label));
  }
}
