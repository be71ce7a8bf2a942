import type { ValueNode } from 'graphql';
import type { ClassLike } from '../core/language/classes.js';
import { isClass, isObject } from '../core/language/classes.js';
import { decorator, holding, type OnClass } from '../core/marks/decorator.js';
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
  if (!isCoercion(coercion)) {
    throw new TypeError('@Scalar needs { serialize, parseValue }');
  }
  return decorator({ kind: 'scalar', coercion });
}

/** What `Scalar.for` makes. Export it from a module of the model. */
export interface ScalarFor<T> {
  /** Never set: the reader takes the class from it. */
  readonly __graphqlScalarFor?: T;
}

/** `NoInfer`, which TypeScript has only from 5.4. Without it, `serialize: String` would make the class `any`. */
type Given<T> = [T][T extends unknown ? 0 : never];

/**
 * Makes a library's class a scalar, in and out, wherever the model uses it.
 *
 * @example
 * export const Big = Scalar.for(BigNumber, { name: 'Big', serialize: String, parseValue: (text) => new BigNumber(text) });
 */
Scalar.for = <T>(type: ClassLike<T>, options: ScalarOptions<Given<T>> & { readonly name: string }): ScalarFor<T> => {
  if (!isClass(type) || !isCoercion(options) || typeof options.name !== 'string')
    throw new TypeError('Scalar.for needs a class, and { name, serialize, parseValue }');
  const unknown = Object.keys(options).find(
    (key) => !['name', 'serialize', 'parseValue', 'parseLiteral'].includes(key),
  );
  if (unknown)
    throw new TypeError(`${unknown} is no option of Scalar.for. Use name, serialize, parseValue or parseLiteral`);
  return holding({ kind: 'scalar', coercion: options, name: options.name });
};

function isCoercion(given: unknown): boolean {
  return isObject(given) && typeof given.serialize === 'function' && typeof given.parseValue === 'function';
}
