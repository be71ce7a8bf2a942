import { isDeepStrictEqual } from 'node:util';
import type { GraphQLResolveInfo } from 'graphql';
import type { Class } from './classes.js';

type Path = GraphQLResolveInfo['path'];

/**
 * What the fields below a root field have provided. An extension's authorizer runs for each parent, and may provide one
 * organisation's membership for one and another's for the next. Neither may decide anything for the other.
 */
export class Provisions {
  private readonly byPath = new Map<string, object[]>();
  private readonly all: object[] = [];
  /** What the scope's shared restrictions, loaders or converters have been given. */
  private readonly shared = new Map<Class<unknown>, object>();

  add(path: Path, instance: object): void {
    for (const [type, inUse] of this.shared)
      if (instance instanceof type && !areAlike(instance, inUse)) throw conflict(type);
    const key = keyOf(path);
    this.byPath.set(key, [...(this.byPath.get(key) ?? []), instance]);
    this.all.push(instance);
  }

  /** What this field and those above it have provided, the nearest last. */
  along(path: Path | undefined): readonly object[] {
    return path ? [...this.along(path.prev), ...(this.byPath.get(keyOf(path)) ?? [])] : [];
  }

  /** The instance for code that serves the whole scope. There must be no second one that differs, now or later. */
  forWholeScope<T>(type: Class<T>): T | undefined {
    const inUse = this.shared.get(type);
    if (inUse instanceof type) return inUse;
    const [first, ...others] = this.all.filter((instance): instance is object & T => instance instanceof type);
    if (!first) return undefined;
    if (!others.every((other) => areAlike(first, other))) throw conflict(type);
    this.shared.set(type, first);
    return first;
  }
}

/** An instance that shows no state may keep all of it private, so it is like itself alone. */
export function areAlike(a: object, b: object | undefined): boolean {
  return a === b || (Object.keys(a).length > 0 && isDeepStrictEqual(a, b));
}

function keyOf({ prev, key }: Path): string {
  return prev ? `${keyOf(prev)}.${key}` : String(key);
}

function conflict({ name }: Class<unknown>): Error {
  return new Error(
    `Fields have provided different instances of ${name}, while a restriction, loader or converter needs one for the whole root field. Provide it in the root field's authorizer, or let the rule look it up for each row.`,
  );
}
