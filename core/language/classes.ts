/** Any class, abstract ones included. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/**
 * A class as users may hand one over: its constructor may be private. The `prototype` of a `new () => T` is `any`, so the
 * `& {}` has `T` inferred from the constructor where there is one.
 */
export type ClassLike<T> = Class<T> | { readonly name: string; readonly prototype: T & {} };

/** A class and its parents, the most distant first. */
export function lineageOf(type: Class): Class[] {
  const lineage: Class[] = [];
  for (let next: unknown = type; isClass(next); next = Object.getPrototypeOf(next)) lineage.unshift(next);
  return lineage;
}

/** Arrow functions and methods have no prototype, which tells `() => Factory` from `Factory`. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object';
}

/** The classes that an object with this prototype is an instance of, the nearest first. */
export function classesBehind(prototype: object | null): Class[] {
  const classes: Class[] = [];
  for (let next = prototype; next !== null; next = Object.getPrototypeOf(next)) {
    if (Object.hasOwn(next, 'constructor') && isClass(next.constructor)) classes.push(next.constructor);
  }
  return classes;
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof value[Symbol.iterator] === 'function';
}

/** An array, or an object that is no instance of a class. */
export function isData(value: unknown): value is Record<string, unknown> {
  return isObject(value) && [null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value));
}

export function isErrorClass(type: Class): boolean {
  return type.prototype instanceof Error;
}
