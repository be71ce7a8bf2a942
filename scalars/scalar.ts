import type { ValueNode } from 'graphql';
import { decorator, type OnClass } from '../core/decorator.js';
import type { NamedScalar } from './types.js';

/** How the values of a `@Scalar` class cross the wire. */
export interface ScalarOptions<T> {
  /** From an instance to JSON. */
  serialize(value: T): unknown;
  /** From a client's value, which may be anything, to an instance. Throw to refuse it. */
  // biome-ignore lint/suspicious/noExplicitAny: lets the user annotate the value that they go on to check
  parseValue(value: any): T;
  /** From a literal in the operation. By default the literal, with its variables filled in, goes to `parseValue`. */
  parseLiteral?(node: ValueNode, variables?: Readonly<Record<string, unknown>> | null): T;
}

/** A `T` that is the scalar called `Name` in `options.scalars`: `type Email = Scalar<'EmailAddress', string>`. */
export type Scalar<Name extends string, T> = NamedScalar<Name, T>;

/** Makes a class a scalar. Restrictions do not look inside one. */
export function Scalar<T>(coercion: ScalarOptions<T>): OnClass {
  if (typeof coercion?.serialize !== 'function' || typeof coercion.parseValue !== 'function') {
    throw new TypeError('@Scalar needs { serialize, parseValue }');
  }
  return decorator({ kind: 'scalar', coercion });
}
