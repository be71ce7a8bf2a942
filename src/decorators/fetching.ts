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

export interface ConverterOptions {
  /** The method makes its return type from what clients send, wherever a parameter or an input's member has that type. */
  readonly input?: boolean;
}

/** Makes a static method, or a method of a service, the way to show its parameter's type, wherever a field returns that. */
export const Converter: BareOrCalled<OnMember, [options?: ConverterOptions]> = bareOrCalled<ConverterOptions>(
  (options = {}) => {
    const { input = false, ...unknown } = options;
    if (typeof input !== 'boolean' || Object.keys(unknown).length > 0)
      throw new TypeError('@Converter takes { input: boolean }');
    return { kind: 'converter', ...(input && { input }) };
  },
);
