import { type Class, isObject } from './classes.js';
import { after, type MaybePromise } from './maybe-async.js';

/** Makes an instance of one of the model's classes. A dependency-injection container plugs in here. */
// biome-ignore lint/suspicious/noExplicitAny: containers declare constructors with `any[]`, and nothing narrower fits them all
export type Instantiate = (type: new (...args: any[]) => object) => unknown;

/** The one instance that a build has of each authorizer, restriction factory, caller and class of root fields. */
export class Instances {
  private readonly made = new Map<Class, MaybePromise<unknown>>();

  constructor(private readonly instantiate: Instantiate = (type) => new type()) {}

  /** The instance of `type`, which must have `method`. */
  of<T extends object>(type: Class, method: keyof T & string): MaybePromise<T> {
    // Only concrete classes get here: the reader refuses abstract ones.
    if (!this.made.has(type)) this.made.set(type, this.instantiate(type as new () => object));
    return after(this.made.get(type), (instance) => {
      // The method is all that callers use of T.
      if (isObject(instance) && typeof instance[method] === 'function') return instance as T;
      throw new TypeError(`the instance of ${type.name} has no method ${method}()`);
    });
  }
}
