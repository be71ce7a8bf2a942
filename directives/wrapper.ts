import { type BareOrCalled, bareOrCalled, type OnAny } from '../core/marks/decorator.js';
import type { DataFetchingEnvironment } from '../core/request/data-fetching-environment.js';

/** Fetches the field: the next wrapper, or the member itself. It may return a promise. */
export type DataFetcher<C = unknown> = (env: DataFetchingEnvironment<C>) => unknown;

/**
 * Runs around a fetcher. It returns the field's value, most often `fetcher(env)`. As a method's type, it lets `env` be
 * annotated with a context of the user's own.
 */
export type Process<Options, C = unknown> = DirectiveCaller<Options, C>['process'];

/** A wrapper as a class, made once per build by `options.instantiate`. */
export interface DirectiveCaller<Options = NoOptions, C = unknown> {
  process(options: Options, env: DataFetchingEnvironment<C>, fetcher: DataFetcher<C>): unknown;
}

export type Caller<Options, C> = Process<Options, C> | (new (...args: never[]) => DirectiveCaller<Options, C>);

export type NoOptions = Record<never, never>;

/** A decorator that must be called with its options, unless all of them are optional. */
export type DecoratorWith<Options> = NoOptions extends Options
  ? // A decorated method would pass for `{}`, and its bare use for a call.
    BareOrCalled<OnAny, [options?: keyof Options extends never ? Record<string, never> : Options]>
  : undefined extends Options
    ? BareOrCalled<OnAny, [options?: Options]>
    : NeedsOptions<Options>;

export interface NeedsOptions<Options> {
  (options: Options): OnAny;
  /** Never set: it lets the reader refuse a use without options. */
  readonly __graphql?: 'NeedsOptions';
}

/**
 * Makes a decorator that wraps the fetcher of a method, property or getter, or of all the fields of a class.
 *
 * @example
 * export const HasRole = DataFetcherWrapper<{ role: string }>((options, env, fetcher) => fetcher(env));
 */
export function DataFetcherWrapper<Options = NoOptions, C = unknown>(
  caller: Caller<Options, C>,
): DecoratorWith<Options> {
  if (typeof caller !== 'function') {
    throw new TypeError(
      'DataFetcherWrapper needs a function (options, env, fetcher), or a class that implements DirectiveCaller',
    );
  }
  // The conditional type only narrows which of the two call shapes is allowed.
  return bareOrCalled<Options>((options) => ({ kind: 'wrapper', caller, options })) as DecoratorWith<Options>;
}
