import { isObject } from '../core/classes.js';
import type { DataFetchingEnvironment } from '../core/data-fetching-environment.js';
import { decorator, type OnClass } from '../core/decorator.js';

/** One caller's view of a type: which of its entities they may see. */
export interface RestrictType<T> {
  /** Only `true` allows. */
  allow(entity: T): boolean | PromiseLike<boolean>;
  /** Judges a whole list in one call, in place of `allow`. It returns the allowed entities, and can only remove. */
  filter?(entities: T[]): readonly T[] | PromiseLike<readonly T[]>;
}

/** Makes the restriction for one scope. */
export interface RestrictTypeFactory<T, C = unknown> {
  /** Runs at most once per scope, when first needed, with the root field's environment. */
  create(env: DataFetchingEnvironment<C>): RestrictType<T> | PromiseLike<RestrictType<T>>;
}

// biome-ignore lint/suspicious/noExplicitAny: lets an inline `{ create }` leave its entity unannotated
type Unannotated = any;

type FactoryClass<T, C> = new (...args: never[]) => RestrictTypeFactory<T, C>;

/**
 * Removes the entities of this class that a caller may not see, on every route. It is repeatable and inherited, and all
 * restrictions must allow. Write `() => Factory` for a factory that is declared later, or across an import cycle.
 */
export function Restrict<T = Unannotated, C = unknown>(
  factory: FactoryClass<T, C> | (() => FactoryClass<T, C> | RestrictTypeFactory<T, C>) | RestrictTypeFactory<T, C>,
  ...none: []
): OnClass {
  const usable = typeof factory === 'function' || (isObject(factory) && typeof factory.create === 'function');
  if (!usable || none.length > 0) {
    throw new TypeError(
      '@Restrict needs a factory class, () => Factory or { create }. If the factory is undefined because it is declared after the entity, or across an import cycle, write @Restrict(() => Factory)',
    );
  }
  return decorator({ kind: 'restrict', factory });
}

const ANYONE = Symbol.for('graphql-model-builder.anyone');

/** `@Restrict(Anyone)` says that a type is public on purpose, which `strict` asks for. It removes no other rule. */
export const Anyone: RestrictTypeFactory<unknown> = Object.freeze({
  create: () => ({ allow: () => true }),
  [ANYONE]: true,
});

/** Whether this is `Anyone`, of any copy of this package. */
export function isAnyone(factory: object): boolean {
  return ANYONE in factory;
}
