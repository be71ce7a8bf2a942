import { type BareOrCalled, bareOrCalled, type OnMember } from '../../core/decorator.js';

/**
 * Makes a static method, or a method of a service, the way to load a class by key, for `ref` and `env.load`. It takes a list of keys, and returns a
 * list in the same order, or a `Map` by key.
 */
export const Loader: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'loader' }));

/** Makes a static method, or a method of a service, the way to show its parameter's type, wherever a field returns that. */
export const Converter: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'converter' }));
