import type { MarkRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { type FoundMark, ofKind } from './class-marks.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';
import { accountableMarks } from './wrappers.js';

export function validatorsIn(reader: Reader, marks: readonly FoundMark[]): MarkRef[] | undefined {
  const found = ofKind(marks, 'validate');
  for (const { mark } of found) reader.shown.add(mark);
  return found.length > 0 ? found.map(({ ref }) => ref) : undefined;
}

/** A validator that would never run is a check that its author believes in. */
export function checkValidatorsRun(reader: Reader): void {
  for (const [info, mark] of accountableMarks(reader)) {
    if (mark.kind !== 'validate' || reader.shown.has(mark)) continue;
    const { at, label } = spotOf(reader, info, mark);
    const remedy =
      "Put it on an input class or one of its input fields, or on an argument with @Arg('name', Validate(...)).";
    reader.report(at, problems['misplaced-decorator']('@Validate', label, remedy));
  }
}
