import { type GraphQLOutputType, isLeafType, isListType, isNonNullType } from 'graphql';
import { isPromise } from '../../../core/language/maybe-async.js';

/** Throws what graphql would throw for a field's own value, which it would find only after the commit. */
export function requireCompletable(type: GraphQLOutputType, value: unknown, field: string): void {
  if (value instanceof Error) throw value;
  if (value === null || value === undefined) {
    if (isNonNullType(type)) throw new Error(`Cannot return null for non-nullable field ${field}.`);
  } else if (isNonNullType(type)) requireCompletable(type.ofType, value, field);
  else if (isLeafType(type)) type.serialize(value);
  // An optional item fails alone, and leaves the field standing.
  else if (isListType(type) && isNonNullType(type.ofType) && Array.isArray(value))
    for (const item of value) if (!isPromise(item)) requireCompletable(type.ofType, item, field);
}
