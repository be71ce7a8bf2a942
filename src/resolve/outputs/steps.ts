import { after, isPromise, type MaybePromise, mapAll } from '../../../core/language/maybe-async.js';
import { asError } from '../../../core/request/request-errors.js';
import type { ScopeSource } from '../../../core/request/scope.js';
import type { Judge } from '../../../restrict/judge.js';

/** In place of a value that is denied, or of a reference that finds nothing. The two must look the same. */
export const HIDDEN = Symbol('hidden');

/** How a list holds its values: as they are, or each in an edge. */
export interface Holding<T> {
  readonly valueIn: (item: T) => unknown;
  readonly withValue: (item: T, value: unknown) => T;
}

export const BARE: Holding<unknown> = { valueIn: (item) => item, withValue: (_item, value) => value };

/** One thing that happens to a value between the code and the client. It never sees a promise. */
export interface Step {
  /** For a value that is not null. It gives the next value, `HIDDEN`, or a promise of either. */
  one(value: unknown, scope: ScopeSource): unknown;
  /** For a list. What is hidden is removed. */
  many<T>(items: readonly T[], scope: ScopeSource, holding: Holding<T>): MaybePromise<readonly T[]>;
}

export function judging(judge: Judge): Step {
  return {
    one(value, scope) {
      const verdict = judge.allows(value, scope);
      if (verdict === true) return value;
      return verdict === false ? HIDDEN : unlessDenied(verdict, value);
    },
    many: (items, scope, { valueIn }) => judge.keep(items, scope, valueIn),
  };
}

async function unlessDenied(verdict: PromiseLike<boolean>, value: unknown): Promise<unknown> {
  return (await verdict) ? value : HIDDEN;
}

/**
 * A step that takes each value on its own. Nulls and errors pass by it.
 *
 * @param failure In a list, whether a failure is that item's alone, as graphql would have it, or the whole field's.
 */
export function mapping(change: Step['one'], failure: 'item' | 'field'): Step {
  const one: Step['one'] = (value, scope) => (value instanceof Error ? value : change(value, scope));
  const each: Step['one'] = failure === 'field' ? one : (value, scope) => contained(() => one(value, scope));
  return {
    one,
    many: (items, scope, { valueIn, withValue }) =>
      after(
        mapAll(items.map(valueIn), (value) => (value === null || value === undefined ? value : each(value, scope))),
        (values) => items.flatMap((item, index) => (values[index] === HIDDEN ? [] : [withValue(item, values[index])])),
      ),
  };
}

function contained(attempt: () => unknown): unknown {
  try {
    const value = attempt();
    return isPromise(value) ? Promise.resolve(value).catch(asError) : value;
  } catch (error) {
    return asError(error);
  }
}

/** One step after another. */
export function inTurn(first: Step, second: Step): Step {
  return {
    one: (value, scope) =>
      after(first.one(value, scope), (next) =>
        next === HIDDEN || next === null || next === undefined ? next : second.one(next, scope),
      ),
    many: (items, scope, holding) =>
      after(first.many(items, scope, holding), (next) => second.many(next, scope, holding)),
  };
}

/** Waits for the promises in a list. A rejected one becomes an `Error`, which graphql reports at that position. */
export function settled<T>(items: readonly T[], { valueIn, withValue }: Holding<T>): MaybePromise<readonly T[]> {
  if (!hasPromise(items, valueIn)) return items;
  return Promise.all(
    items.map((item) =>
      Promise.resolve(valueIn(item))
        .catch(asError)
        .then((value) => withValue(item, value)),
    ),
  );
}

/** It does not call `isPromise`, which sees values of every shape, so that V8 can make it fast for rows. */
function hasPromise<T>(items: readonly T[], valueIn: (item: T) => unknown): boolean {
  for (const item of items) {
    // Any value that is not null has properties to read.
    if (typeof (valueIn(item) as { then?: unknown } | null | undefined)?.then === 'function') return true;
  }
  return false;
}
