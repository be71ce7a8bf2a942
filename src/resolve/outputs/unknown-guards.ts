import { classesBehind } from '../../../core/language/classes.js';
import { hasProcess, isOnClass, type Mark, ownMarksOf } from '../../../core/marks/marks.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import { classesShownBy, hasOutputFields } from '../../../core/model/model.js';

/**
 * Wrappers and hidden members are settled in the build, so those of a subclass that it never met cannot be honoured.
 * Rather than show what such a subclass guards, this throws.
 */
export function refuseUnknownGuards(linked: LinkedModel, prototype: object | null): void {
  const classes = classesBehind(prototype);
  const known = classes.map((type) => linked.idOf(type));
  const nearest = known.findIndex((id) => id !== undefined);
  if (nearest <= 0) return;

  const types = linked.model.types
    .filter(hasOutputFields)
    .filter((type) => classesShownBy(type).some((id) => known.includes(id)));
  const shown = new Set<string | undefined>(types.flatMap((type) => type.fields.map(({ source }) => source.member)));
  const guardsShown = (mark: Mark): boolean =>
    isGuard(mark) && !mark.static && (isOnClass(mark) || mark.member === undefined || shown.has(mark.member));
  const unknown = classes.slice(0, nearest).find((type) => ownMarksOf(type).some(guardsShown));
  if (unknown && shown.size > 0) {
    throw new Error(
      `${unknown.name} wraps or hides fields of its parent, but the build did not see it. Export ${unknown.name} from a module of the model.`,
    );
  }
}

function isGuard(mark: Mark): boolean {
  return hasProcess(mark) || mark.kind === 'ignore' || (mark.kind === 'entity' && mark.explicit);
}
