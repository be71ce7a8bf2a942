// What an error of a write says to a form: which members are at fault, and in which row.

import { GraphQLError } from 'graphql';

/** A member that clients know. */
export interface Blamed {
  readonly name: string;
  /** `Type.field`, by which a naming convention finds the name that clients see. */
  readonly coordinate: string;
}

const BLAMED = Symbol.for('graphql-model-builder.blamed');

/** Gives a new error of ours its `extensions.members`. */
export function blaming(error: GraphQLError, members: readonly Blamed[]): GraphQLError {
  error.extensions.members = [...new Set(members.map(({ name }) => name))];
  return Object.defineProperty(error, BLAMED, { value: members, configurable: true });
}

/** Has `extensions.members` spell each member as `nameOf` does its coordinate. */
export function renameBlamed(error: unknown, nameOf: (coordinate: string) => string): void {
  // Only `blaming` writes this key.
  const members = error instanceof GraphQLError && (Reflect.get(error, BLAMED) as readonly Blamed[] | undefined);
  if (members) error.extensions.members = [...new Set(members.map(({ coordinate }) => nameOf(coordinate)))];
}

/** Says which row of a bulk write an error is about. It stays the same object, for code that catches its own. */
export function atIndex<T>(error: T, index: number | undefined): T {
  if (index !== undefined && error instanceof Error)
    Reflect.set(error, 'extensions', { ...Reflect.get(error, 'extensions'), index });
  return error;
}
