import { isErrorClass } from '../../../core/language/classes.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { ObjectModel } from '../../../core/model/model.js';
import type { Step } from './steps.js';

/** An error that is a member of a union. graphql reports any `Error` as a failure, so it travels in this. */
class ShownError {
  constructor(readonly error: Error) {}
}

export function unboxed(value: unknown): unknown {
  return value instanceof ShownError ? value.error : value;
}

/** The last step for a type that has error classes among its `possible` types. Any other error stays a failure. */
export function showingErrors(possible: readonly ObjectModel[], linked: LinkedModel): Step | undefined {
  const classes = possible
    .flatMap((type) => (type.class === undefined ? [] : linked.class(type.class)))
    .filter(isErrorClass);
  if (classes.length === 0) return undefined;
  const box = (value: unknown): unknown =>
    value instanceof Error && classes.some((type) => value instanceof type) ? new ShownError(value) : value;
  return {
    one: box,
    many: (items, _scope, { valueIn, withValue }) => items.map((item) => withValue(item, box(valueIn(item)))),
  };
}
