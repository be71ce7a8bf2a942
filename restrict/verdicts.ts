import { after, isPromise, type MaybePromise, mapAll } from '../core/language/maybe-async.js';
import type { Scope } from '../core/request/scope.js';
import type { Restriction } from './rule.js';
import type { Check } from './rule-book.js';

/** Asks the checks from `start` on about one value, and stops at the first that does not answer `true`. */
export function passes(value: unknown, checks: readonly Check[], start: number, scope: Scope): MaybePromise<boolean> {
  for (let index = start; index < checks.length; index++) {
    // The index is in range.
    const { rule, standIn } = checks[index] as Check;
    const restriction = rule.within(scope);
    // Every promise of a restriction is one of ours, and this test is the cheaper.
    if (restriction instanceof Promise)
      return passesAfter(verdictOf(restriction, standIn ? standIn(value) : value), value, checks, index + 1, scope);
    // It is no promise.
    const verdict = (restriction as Restriction).allow(standIn ? standIn(value) : value);
    if (verdict !== true) return isPromise(verdict) && passesAfter(verdict, value, checks, index + 1, scope);
  }
  return true;
}

// These two are apart so that `passes` makes no closure, which would cost each row an allocation.
async function verdictOf(restriction: Promise<Restriction>, subject: unknown): Promise<unknown> {
  return (await restriction).allow(subject);
}

async function passesAfter(
  verdict: PromiseLike<unknown>,
  value: unknown,
  checks: readonly Check[],
  next: number,
  scope: Scope,
): Promise<boolean> {
  return (await verdict) === true && passes(value, checks, next, scope);
}

/** The items whose values one check allows, in their order. */
export function allowedAmong<T>(
  items: readonly T[],
  valueIn: (item: T) => unknown,
  { rule, standIn }: Check,
  scope: Scope,
): MaybePromise<readonly T[]> {
  if (items.length === 0) return items;
  const subjectOf = standIn ? (item: T): unknown => standIn(valueIn(item)) : valueIn;
  return after(rule.within(scope), (restriction) =>
    (restriction.filter ? filtered : oneByOne)(items, subjectOf, restriction),
  );
}

function oneByOne<T>(
  items: readonly T[],
  subjectOf: (item: T) => unknown,
  restriction: Restriction,
): MaybePromise<readonly T[]> {
  const kept: T[] = [];
  for (let index = 0; index < items.length; index++) {
    // The index is in range.
    const item = items[index] as T;
    const verdict = restriction.allow(subjectOf(item));
    if (verdict === true) kept.push(item);
    else if (verdict !== false && isPromise(verdict))
      return withRest(kept, items.slice(index), verdict, subjectOf, restriction);
  }
  return kept;
}

/** The rest are asked without waiting for the first one's verdict, so that their own loads can be batched. */
function withRest<T>(
  kept: readonly T[],
  rest: readonly T[],
  first: PromiseLike<unknown>,
  subjectOf: (item: T) => unknown,
  restriction: Restriction,
): MaybePromise<readonly T[]> {
  const verdicts = mapAll(rest, (each, offset) => (offset === 0 ? first : restriction.allow(subjectOf(each))));
  return after(verdicts, (settled) => [...kept, ...rest.filter((_, offset) => settled[offset] === true)]);
}

/** The filter gets a copy, and its answer only selects: it cannot add, repeat or reorder. */
function filtered<T>(
  items: readonly T[],
  subjectOf: (item: T) => unknown,
  restriction: Restriction,
): MaybePromise<readonly T[]> {
  const subjects = items.map(subjectOf);
  return after(restriction.filter?.([...subjects]), (answer) => {
    if (!Array.isArray(answer))
      throw new TypeError("A restriction's filter must return an array of the allowed entities.");
    const allowed = new Set(answer);
    return items.filter((_, index) => allowed.has(subjects[index]));
  });
}
