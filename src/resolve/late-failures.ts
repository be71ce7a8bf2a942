import type { GraphQLFieldResolver } from 'graphql';
import { isPromise } from '../../core/maybe-async.js';

// When an item of a list of required items fails at once, graphql 16 forgets the items before it that are still waiting.
// If one of those then fails too, the rejection is unhandled and ends the process. Denials make that easy to provoke, so
// wherever something may be waiting, a failure that would spread upwards is handed over as a promise.

type Resolve = GraphQLFieldResolver<unknown, unknown>;

const IS_WAITING = Symbol('a field has made a promise');
type Operation = { [IS_WAITING]?: true };

/** An operation in which no field makes a promise stays synchronous, failures included. */
export function failingLate(isRequired: boolean, resolve: Resolve): Resolve {
  return (parent, args, context, info) => {
    // The slot is ours, so graphql's type does not know it.
    const operation = info.variableValues as Operation;
    try {
      const value = resolve(parent, args, context, info);
      if (isPromise(value)) operation[IS_WAITING] = true;
      else if (isRequired && operation[IS_WAITING] && isFailure(value)) return Promise.resolve(value);
      return value;
    } catch (error) {
      if (isRequired && operation[IS_WAITING]) return Promise.reject(error);
      throw error;
    }
  };
}

/** The same for the errors among a list's required items. */
export function withLateErrors(items: readonly unknown[]): readonly unknown[] {
  return items.some(isError) ? items.map((item) => (isError(item) ? Promise.resolve(item) : item)) : items;
}

function isFailure(value: unknown): boolean {
  return value === null || value === undefined || isError(value);
}

function isError(value: unknown): boolean {
  return value instanceof Error;
}
