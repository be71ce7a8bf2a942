import { DirectiveLocation } from 'graphql';
import { bareOrCalled } from '../core/marks/decorator.js';
import type { Caller, DecoratorWith, NoOptions } from './wrapper.js';

export interface DirectiveOptions<Arguments, C = unknown> {
  /** Where it may stand. Clients apply it at `FIELD`, `QUERY`, `MUTATION` and `SUBSCRIPTION`. */
  readonly locations: readonly `${DirectiveLocation}`[];
  /** By default, the name of its export. */
  readonly name?: string;
  readonly repeatable?: boolean;
  /** Wraps the fields that the directive stands on, as a `DataFetcherWrapper` does. */
  readonly process?: Caller<Arguments, C>;
}

/** The decorator that applies a directive. */
export type DirectiveDecorator<Arguments> = DecoratorWith<Arguments> & {
  /** Never set: the reader takes the directive's arguments from it. */
  readonly __graphqlArguments?: Arguments;
};

/** The directives on a class that implements this apply to the schema itself. */
export interface SchemaConfiguration {
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'SchemaConfiguration';
}

/** Where `process` has a fetcher to wrap. */
const WRAPPABLE = [
  'OBJECT',
  'INTERFACE',
  'FIELD_DEFINITION',
  'ARGUMENT_DEFINITION',
  'FIELD',
  'QUERY',
  'MUTATION',
  'SUBSCRIPTION',
];

/**
 * Defines a directive, named after its export. Its arguments are the members of the type argument.
 *
 * @example
 * export const Cached = Directive<{ maxAge: Int }>({ locations: ['FIELD_DEFINITION', 'OBJECT'] });
 */
export function Directive<Arguments extends object = NoOptions, C = unknown>(
  options: DirectiveOptions<Arguments, C>,
): DirectiveDecorator<Arguments> {
  const definition = { ...options };
  const { locations, process } = definition;
  const known: readonly string[] = Object.values(DirectiveLocation);
  if (!Array.isArray(locations) || locations.length === 0 || !locations.every((location) => known.includes(location))) {
    throw new TypeError(`Directive needs { locations: [...] }, from: ${known.join(', ')}`);
  }
  if (process !== undefined && typeof process !== 'function') {
    throw new TypeError(
      "A directive's process is a function (args, env, fetcher), or a class that implements DirectiveCaller",
    );
  }
  const idle = locations.find((location) => /^(?:FRAGMENT|INLINE_FRAGMENT|VARIABLE)/.test(location));
  if (process && (idle || !locations.some((location) => WRAPPABLE.includes(location)))) {
    throw new TypeError(
      `A directive's process would never run at ${idle ?? locations[0]}. It runs at: ${WRAPPABLE.join(', ')}`,
    );
  }
  // The conditional type only narrows which of the two call shapes is allowed.
  return bareOrCalled<Arguments>((args) => ({
    kind: 'directive',
    definition,
    options: args,
  })) as DirectiveDecorator<Arguments>;
}
