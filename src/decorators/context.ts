import type { BareOrCalled, OnClass } from '../../core/marks/decorator.js';
import { bareOrCalled } from '../../core/marks/decorator.js';
import type { DataFetchingEnvironment } from '../../core/request/data-fetching-environment.js';

/** A parameter of this type gets the context value as it is. It is for contexts that are plain objects. */
export type Context<T> = T & { readonly __graphql?: 'Context' };

export interface ContextOptions {
  /**
   * Makes the instance when there is none, at most once per scope, from the root field's environment. It is
   * synchronous. With `undefined`, there is still none.
   */
  // biome-ignore lint/suspicious/noExplicitAny: the user annotates the context, which the builder cannot know
  readonly create?: (env: DataFetchingEnvironment<any>) => object | null | undefined;
}

/** A parameter of this class is injected with `env.get(Class)`, and is never an argument. */
export const Context: BareOrCalled<OnClass, [options?: ContextOptions]> = bareOrCalled<ContextOptions>(
  (options = {}) => {
    const { create, ...unknown } = options;
    if ((create !== undefined && typeof create !== 'function') || Object.keys(unknown).length > 0)
      throw new TypeError('@Context takes { create: (env) => instance }');
    return { kind: 'context', create };
  },
);
