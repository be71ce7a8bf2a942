import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isData, isObject } from '../../../core/language/classes.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';

type Result = StandardSchemaV1.Result<unknown>;

/**
 * Runs a schema. zod first tries one synchronously, and on meeting a promise drops it and starts again. An async
 * refinement would run twice, and its first rejection, which nobody handles, would end the process.
 */
export function validateOnce(schema: StandardSchemaV1, value: unknown): MaybePromise<Result> {
  const standard = schema['~standard'];
  if (standard.vendor !== 'zod') return standard.validate(value);
  const internals: unknown = Reflect.get(schema, '_zod');
  if (isObject(internals)) return withOneRun(internals, () => standard.validate(value));
  // zod 3 keeps this flag itself, once it has met a promise.
  if (!('async' in standard)) Reflect.set(standard, 'async', hasEffects(schema, new Set()));
  return standard.validate(value);
}

/** While `validate` is being called, zod 4's first attempt may meet promises, and its second is handed the first. */
function withOneRun(
  internals: Record<PropertyKey, unknown>,
  validate: () => MaybePromise<Result>,
): MaybePromise<Result> {
  const { run } = internals;
  if (typeof run !== 'function') return validate();
  let outcome: unknown;
  const once = (payload: unknown, context: object): unknown => {
    // A recursive schema comes here again, for its parts.
    internals.run = run;
    try {
      outcome ??= run.call(internals, payload, { ...context, async: true });
    } catch (error) {
      outcome = Promise.reject(error);
    }
    internals.run = once;
    return outcome;
  };
  internals.run = once;
  try {
    return validate();
  } finally {
    internals.run = run;
  }
}

/** Whether a zod 3 schema runs code of the user's anywhere. */
function hasEffects(part: unknown, seen: Set<unknown>): boolean {
  if (!isObject(part) || seen.has(part) || seen.size > 1000) return seen.size > 1000;
  seen.add(part);
  const definition = part._def;
  if (!isObject(definition)) return isData(part) && Object.values(part).some((each) => hasEffects(each, seen));
  const { effect, shape, getter } = definition;
  const inner = [shape, getter].map((each) => (typeof each === 'function' ? each() : undefined));
  return effect !== undefined || [...inner, ...Object.values(definition)].some((each) => hasEffects(each, seen));
}
