import { type BareOrCalled, bareOrCalled, type OnMember } from '../../core/marks/decorator.js';

export interface LoaderOptions {
  /** The fields of a further `@Key`, which it alone serves. */
  readonly key?: string;
}

/**
 * Makes a static method, or a method of a service, the way to load a class by key, for `ref` and `env.load`. It takes a list of keys, and returns a
 * list in the same order, or a `Map` by key.
 */
export const Loader: BareOrCalled<OnMember, [options?: LoaderOptions]> = bareOrCalled<LoaderOptions>((options = {}) => {
  const { key, ...unknown } = options;
  if ((key !== undefined && typeof key !== 'string') || Object.keys(unknown).length > 0)
    throw new TypeError("@Loader takes { key: 'sku' }");
  return { kind: 'loader', key };
});

/** Makes a static method, or a method of a service, the way to show its parameter's type, wherever a field returns that. */
export const Converter: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'converter' }));
