import { type Class, type ClassLike, isClass } from '../language/classes.js';

const REFERENCE: unique symbol = Symbol.for('graphql-model-builder.reference');

/** A `T` that is loaded by key, in a batch with others, when a field returns it. To clients it is just a `T`. */
export interface Ref<T> {
  readonly [REFERENCE]: ClassLike<T>;
  readonly key: unknown;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Ref';
}

/**
 * Refers to the entity of `type` with this key, which its `@Loader` will fetch. One that is not found behaves as a
 * denied one does, and so does a key that is null or undefined.
 */
export function ref<T>(type: ClassLike<T>, key: unknown): Ref<T> {
  if (!isClass(type)) throw new TypeError('ref needs a class and a key: ref(User, id).');
  return { [REFERENCE]: type, key };
}

export function isRef(value: unknown): value is Ref<object> {
  return typeof value === 'object' && value !== null && REFERENCE in value;
}

export function classOf(reference: Ref<object>): Class {
  // `ref` has checked it.
  return reference[REFERENCE] as Class;
}
