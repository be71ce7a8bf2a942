import type { Class } from '../language/classes.js';
import { classesBehind, isIterable, isObject } from '../language/classes.js';

/** Past this many parts, an instance is taken to be like itself alone. */
const MOST_PARTS = 200;

/** `#private` members, as written and as compilers spell them for older targets, and the slots of built-in classes. */
const KEEPS_SECRETS = /#[\p{L}_$]|\.set\(this\b|\(this, ?[\w$]+[,)]|\[native code\]/u;

/** Gives the same text to instances of one class that hold the same data. Any doubt makes them differ. */
export class Likeness {
  private readonly identities = new Map<unknown, number>();
  private readonly transparent = new Map<object | null, boolean>();

  of(instance: object): string {
    let parts = 0;
    const spell = (value: unknown): string => {
      if (typeof value === 'string') return JSON.stringify(value);
      if (typeof value === 'function' || typeof value === 'symbol') return this.identity(value);
      if (!isObject(value)) return `${typeof value} ${value}`;
      const contents = parts > MOST_PARTS ? undefined : this.contentsOf(value);
      parts += contents?.length ?? 0;
      if (!contents || parts > MOST_PARTS) return this.identity(value);
      return `${this.identity(Object.getPrototypeOf(value))}(${contents.map(spell)})`;
    };
    return spell(instance);
  }

  /** Undefined for an object that may hold more than it shows. */
  private contentsOf(value: object): unknown[] | undefined {
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Date.prototype) return [Number(value)];
    if (isIterable(value) && COLLECTIONS.includes(prototype)) return [...value];
    const keys = Reflect.ownKeys(value);
    if (prototype && prototype !== Object.prototype && (keys.length === 0 || !this.isTransparent(prototype)))
      return undefined;
    return keys.flatMap((key) => {
      const member = Reflect.getOwnPropertyDescriptor(value, key);
      return [key, member?.get ? Symbol() : member?.value];
    });
  }

  private isTransparent(prototype: object): boolean {
    const showsAll = (type: Class): boolean =>
      type === Object || !KEEPS_SECRETS.test(Function.prototype.toString.call(type));
    const known =
      this.transparent.get(prototype) ??
      (Object.hasOwn(prototype, 'constructor') && classesBehind(prototype).every(showsAll));
    this.transparent.set(prototype, known);
    return known;
  }

  private identity(value: unknown): string {
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    return `#${this.identities.get(value)}`;
  }
}

const COLLECTIONS: readonly unknown[] = [Array.prototype, Set.prototype, Map.prototype];
