import { problems } from '../../../../core/diagnostics/problems.js';
import { spotOf } from '../../classes/spots.js';
import type { Mapping } from '../../types/mapping.js';
import { accountableMarks } from '../accountable.js';

/** A validator that would never run is a check that its author believes in. */
export function checkValidatorsRun(mapping: Mapping): void {
  for (const [info, mark] of accountableMarks(mapping)) {
    if (mark.kind !== 'validate' || mapping.uses.shown.has(mark)) continue;
    const { at, label } = spotOf(mapping.places, info, mark);
    const remedy =
      "Put it on an input class or one of its input fields, or on an argument with @Arg('name', Validate(...)).";
    mapping.diagnostics.report(at, problems['misplaced-decorator']('@Validate', label, remedy));
  }
}

/** A wrapper that would never run is a guard that its author believes in. */
export function checkWrappersRun(mapping: Mapping): void {
  for (const [info, mark] of accountableMarks(mapping)) {
    const shouldRun =
      mark.kind === 'wrapper'
        ? mark.member === undefined || mark.parameter === undefined
        : mark.kind === 'directive' && mark.definition.process && mapping.uses.shown.has(mark);
    if (!shouldRun || mapping.uses.wrapping.has(mark)) continue;
    const { at, label } = spotOf(mapping.places, info, mark);
    mapping.diagnostics.report(at, problems['unexposed-wrapper'](label));
  }
}
