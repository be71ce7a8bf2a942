import type { GraphQLFieldResolver } from 'graphql';
import { isPromise } from '../../../core/language/maybe-async.js';
import { findScope, type ScopeSource } from '../../../core/request/scope.js';

// When an item of a list of required items fails at once, graphql 16 forgets the items before it that are still waiting.
// If one of those then fails too, the rejection is unhandled and ends the process. Denials make that easy to provoke, so
// wherever something may be waiting, a failure that would spread upwards is handed over as a promise.

type Resolve = GraphQLFieldResolver<unknown, unknown>;

/** A root field below which no field makes a promise stays synchronous, failures included. */
export function failingLate(isRequired: boolean, resolve: Resolve): Resolve {
  return (parent, args, context, info) => {
    try {
      const value = resolve(parent, args, context, info);
      if (isPromise(value)) noteWaiting(info);
      else if (isRequired && isFailure(value) && findScope(info)?.isWaiting) return Promise.resolve(value);
      return value;
    } catch (error) {
      if (isRequired && findScope(info)?.isWaiting) return Promise.reject(error);
      throw error;
    }
  };
}

/** The same for the errors and nulls among a list's required items. */
export function withLateErrors(items: readonly unknown[], source: ScopeSource): readonly unknown[] {
  if (!items.some(isFailure)) return items;
  noteWaiting(source);
  return items.map((item) => (isFailure(item) ? Promise.resolve(item) : item));
}

function noteWaiting(source: ScopeSource): void {
  const scope = findScope(source);
  if (scope) scope.isWaiting = true;
}

function isFailure(value: unknown): boolean {
  return value === null || value === undefined || value instanceof Error;
}
