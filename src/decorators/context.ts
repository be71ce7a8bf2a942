import { type BareOrCalled, bareOrCalled, type OnClass } from '../../core/decorator.js';

/** A parameter of this type gets the context value as it is. It is for contexts that are plain objects. */
export type Context<T> = T & { readonly __graphql?: 'Context' };

/** A parameter of this class is injected with `env.get(Class)`, and is never an argument. */
export const Context: BareOrCalled<OnClass> = bareOrCalled(() => ({ kind: 'context' }));
