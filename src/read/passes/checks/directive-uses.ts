import { problems } from '../../../../core/diagnostics/problems.js';
import type { Mark } from '../../../../core/marks/marks.js';
import { isOnClass } from '../../../../core/marks/marks.js';
import { ofKind } from '../../classes/class-marks.js';
import { spotOf } from '../../classes/spots.js';
import { accountableMarks } from '../accountable.js';
import type { Draft } from '../draft.js';

/** Reports each use of a directive that the schema would not show. */
export function checkDirectives(draft: Draft): void {
  const accountable = new Set(accountableMarks(draft).map(([, mark]) => mark));
  for (const info of draft.classes.all) {
    const uses = ofKind(info.marks.own, 'directive').map(({ mark }) => mark);
    for (const mark of uses.filter((each) => accountable.has(each) || draft.uses.shown.has(each))) {
      const { at, label } = spotOf(draft.places, info, mark);
      const name = mark.definition.ofFederation ? mark.definition.name : draft.directives.get(mark.definition)?.name;
      // On a class of root fields, a directive has no type to show on, but it still wraps them.
      const wrapsRoots = isOnClass(mark) && draft.uses.wrapping.has(mark) && !info.marks.ownOnClass('entity');
      if (name === undefined) draft.diagnostics.report(at, problems['directive-not-exported'](label));
      else if (!draft.uses.shown.has(mark) && !wrapsRoots)
        draft.diagnostics.report(at, problems['directive-location'](name, label, mark.definition.locations));
      else if (!mark.definition.repeatable && uses.some((other) => other !== mark && isSameUse(other, mark))) {
        draft.diagnostics.report(
          at,
          problems['invalid-directive'](
            name,
            `stands twice on ${label}`,
            'Remove one, or define it with repeatable: true.',
          ),
        );
      }
    }
  }
}

function isSameUse(a: Mark<'directive'>, b: Mark<'directive'>): boolean {
  return a.definition === b.definition && a.member === b.member && a.static === b.static && a.parameter === b.parameter;
}
