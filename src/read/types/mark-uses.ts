import type { Mark } from '../../../core/marks/marks.js';
import { guardsArgument, hasProcess, isOnClass } from '../../../core/marks/marks.js';
import type { MarkRef } from '../../../core/model/field-model.js';
import type { FoundMark } from '../classes/class-marks.js';
import { ofKind, onMember } from '../classes/class-marks.js';

/** Hands out the marks that an element of the schema carries, and remembers them: any other has no effect. */
export class MarkUses {
  /** Marks that ended up around a fetcher. */
  readonly wrapping = new Set<Mark>();
  /** Directives, validators and the guards of arguments that ended up in the schema. */
  readonly shown = new Set<Mark>();

  /** The wrappers of a field, outermost first: its class's, its own, then the directives on its arguments. */
  wrappersOf(onClass: readonly FoundMark[], around: readonly FoundMark[]): MarkRef[] | undefined {
    const own = onMember(around);
    const found = [...onClass, ...own, ...around.filter((each) => !own.includes(each))].filter(({ mark }) =>
      wraps(mark),
    );
    for (const { mark } of found) this.wrapping.add(mark);
    return refsOf(found);
  }

  /** The directives among `marks` that apply at `location`. A subclass's use replaces its parent's, unless repeatable. */
  directivesAt(marks: readonly FoundMark[], location: string): MarkRef[] | undefined {
    const fitting = ofKind(marks, 'directive').filter(({ mark }) => mark.definition.locations.includes(location));
    for (const { mark } of fitting) this.shown.add(mark);
    const isLast = (found: FoundMark<'directive'>): boolean =>
      found === fitting.findLast(({ mark }) => mark.definition === found.mark.definition);
    return refsOf(fitting.filter((found) => found.mark.definition.repeatable || isLast(found)));
  }

  /** The wrappers among the marks on a parameter. */
  guardsIn(marks: readonly FoundMark[]): MarkRef[] | undefined {
    const found = marks.filter(({ mark }) => guardsArgument(mark));
    for (const { mark } of found) this.shown.add(mark);
    return refsOf(found);
  }

  validatorsIn(marks: readonly FoundMark[]): MarkRef[] | undefined {
    const found = ofKind(marks, 'validate');
    for (const { mark } of found) this.shown.add(mark);
    return refsOf(found);
  }
}

function refsOf(found: readonly Pick<FoundMark, 'ref'>[]): MarkRef[] | undefined {
  return found.length > 0 ? found.map(({ ref }) => ref) : undefined;
}

function wraps(mark: Mark): boolean {
  if (guardsArgument(mark)) return false;
  if (mark.kind !== 'directive' || !hasProcess(mark)) return hasProcess(mark);
  const onArgument = mark.member !== undefined && mark.parameter !== undefined;
  const fitting = isOnClass(mark) ? ['OBJECT', 'INTERFACE'] : [onArgument ? 'ARGUMENT_DEFINITION' : 'FIELD_DEFINITION'];
  return fitting.some((location) => mark.definition.locations.includes(location));
}
