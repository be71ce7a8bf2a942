import { isObject } from '../core/language/classes.js';
import type { OnAny } from '../core/marks/decorator.js';
import { decorator } from '../core/marks/decorator.js';
import type { Mark } from '../core/marks/marks.js';
import type { DataFetchingEnvironment } from '../core/request/data-fetching-environment.js';
import type { WriteOperation } from '../core/values/where.js';
import { WRITE_OPERATIONS } from '../core/values/where.js';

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

type Factory<T, C> =
  FactoryClass<T, C> | (() => FactoryClass<T, C> | RestrictTypeFactory<T, C>) | RestrictTypeFactory<T, C>;

/** Makes a restriction a rule for writes. A write needs the read rules too. */
export interface RestrictOptions<T = Unannotated, C = unknown> {
  /** `'write'` is all three. */
  readonly on: WriteOperation | 'write' | readonly WriteOperation[];
  /** The rule that must hold after an update, in place of this one. */
  readonly after?: Factory<T, C>;
}

/**
 * Removes the entities of this class that a caller may not see, on every route. It is repeatable and inherited, and all
 * restrictions must allow. On a member, the rule judges the row, and that member is null where it does not allow.
 *
 * Write `() => Factory` for a factory that is declared later, or across an import cycle.
 */
export function Restrict<T = Unannotated, C = unknown>(
  factory: Factory<T, C>,
  ...rest: [options?: RestrictOptions<T, C>]
): OnAny {
  const [options] = rest;
  if (!isUsable(factory) || rest.length > 1 || (rest.length > 0 && !(isObject(options) && 'on' in options))) {
    throw new TypeError(
      '@Restrict needs a factory class, () => Factory or { create }, and for writes { on }. If the factory is undefined because it is declared after the entity, or across an import cycle, write @Restrict(() => Factory)',
    );
  }
  if (!options) return decorator({ kind: 'restrict', factory });
  const { on: given, after, ...unknown } = options;
  const on = given === 'write' ? WRITE_OPERATIONS : [given].flat();
  const fitsAfter = !('after' in options) || (isUsable(after) && on.includes('update'));
  if (
    on.length === 0 ||
    !on.every((each) => WRITE_OPERATIONS.includes(each)) ||
    !fitsAfter ||
    Object.keys(unknown).length > 0
  ) {
    throw new TypeError(
      "@Restrict takes { on: 'create', 'update', 'delete', a list of them or 'write' }, and for an update { after: Factory }",
    );
  }
  return decorator({ kind: 'restrict', factory, on, after });
}

function isUsable(factory: unknown): boolean {
  return typeof factory === 'function' || (isObject(factory) && typeof factory.create === 'function');
}

const ANYONE = Symbol.for('graphql-model-builder.anyone');

/** `@Restrict(Anyone)` says that a type is public on purpose, which `strict` asks for. It removes no other rule. */
export const Anyone: RestrictTypeFactory<Unannotated> = Object.freeze({
  create: () => ({ allow: () => true }),
  [ANYONE]: true,
});

/** Whether this is `Anyone`, of any copy of this package. */
export function isAnyone(factory: object): boolean {
  return ANYONE in factory;
}

/** Whether a mark is a `@Restrict` that may refuse somebody. */
export function restricts(mark: Mark): boolean {
  return (
    mark.kind === 'restrict' &&
    [mark.factory, mark.after ?? mark.factory].some((each) => !(isObject(each) && isAnyone(each)))
  );
}
