import { isClass } from '../core/language/classes.js';
import type { Instances } from '../core/language/instances.js';
import { after, type MaybePromise } from '../core/language/maybe-async.js';
import type { DataFetchingEnvironment } from '../core/request/data-fetching-environment.js';
import { Environment, type Fetch } from '../core/request/environment.js';
import type { DataFetcher, DirectiveCaller, Process } from './wrapper.js';

/** Runs around a fetcher, with no options of its own. */
// biome-ignore lint/suspicious/noExplicitAny: the user annotates the context, which the builder cannot know
export type Wrap = (env: DataFetchingEnvironment<any>, fetcher: DataFetcher<any>) => unknown;

/** Puts `wraps` around `fetch`, the first outermost. */
export function wrapped(wraps: readonly Wrap[], fetch: Fetch): Fetch {
  return wraps.reduceRight((inner: Fetch, wrap): Fetch => {
    const fetcher: DataFetcher = (env) => {
      if (env instanceof Environment) return inner(env);
      throw new TypeError('A wrapper must call fetcher(env), or fetcher(env.withArgs(args)).');
    };
    return (env) => wrap(env, fetcher);
  }, fetch);
}

/** The function behind what `DataFetcherWrapper` or a directive was given. */
export function processOf(caller: unknown, instances: Instances): MaybePromise<Process<unknown>> {
  if (!isCallerClass(caller)) return caller as Process<unknown>; // Both decorators refuse anything but a function.
  return after(instances.of<DirectiveCaller<unknown>>(caller, 'process'), (instance) =>
    instance.process.bind(instance),
  );
}

/** A plain `function` has a prototype too, but a writable one, and nothing on it. */
function isCallerClass(caller: unknown): caller is new () => object {
  if (!isClass(caller)) return false;
  return 'process' in caller.prototype || Object.getOwnPropertyDescriptor(caller, 'prototype')?.writable === false;
}
