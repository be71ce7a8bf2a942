import type { Class } from '../language/classes.js';
import { isClass } from '../language/classes.js';
import { isPromise } from '../language/maybe-async.js';
import { ownMarksOf } from '../marks/marks.js';
import type { Scope, ScopedEnvironment } from './scope.js';

type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** What `@Context({ create })` makes for a scope. It is asked once, and a failure is remembered like an answer. */
export function derived<T>(type: Class<T>, scope: Scope, asker?: object): T | undefined {
  // Only this function fills the slot, and `create` has checked the value.
  let outcome = scope.recall(type) as Outcome | undefined;
  if (!outcome) {
    scope.keep(type, WAITING);
    outcome = create(type, asker ? scope.root.askedBy(asker) : scope.root);
    scope.keep(type, outcome);
  }
  if (outcome === WAITING) throw new Error(`The create of ${type.name} asks for a ${type.name}, which waits for it.`);
  if ('error' in outcome) throw outcome.error;
  return outcome.value as T | undefined;
}

const WAITING: Outcome = { value: undefined };

function create(type: Class<unknown>, root: ScopedEnvironment): Outcome {
  // A parent's would make the parent.
  const mark = isClass(type) ? ownMarksOf(type).find((each) => each.kind === 'context') : undefined;
  try {
    const value: unknown = typeof mark?.create === 'function' ? mark.create(root) : undefined;
    if (value === null || value === undefined || value instanceof type) return { value: value ?? undefined };
    if (isPromise(value)) value.then(undefined, () => {});
    throw new TypeError(
      `The create of ${type.name} must return an instance of it, and no promise. For async work, call env.provide in an authorizer.`,
    );
  } catch (error) {
    return { error };
  }
}
