import type { GraphQLResolveInfo } from 'graphql';
import type { ClassLike } from '../language/classes.js';
import type { RowOperation, Where } from '../values/where.js';

/** What an authorizer, wrapper, restriction or method knows about the field being fetched. */
export interface DataFetchingEnvironment<C = unknown> {
  /** The object whose field is fetched; for a root field, the executor's root value. */
  readonly source: unknown;
  /** The arguments by GraphQL name, as graphql coerced them: input classes are not constructed yet. */
  readonly args: Readonly<Record<string, unknown>>;
  /** The context value, as the server passed it. */
  readonly context: C;
  readonly info: GraphQLResolveInfo;
  /**
   * An instance of `type`: one provided in this scope, else the context value, else a property of the context value, else
   * what its `@Context({ create })` makes. Throws when there is none.
   */
  get<T>(type: ClassLike<T>): T;
  /** Makes `instance` injectable in this field and all below it. From a root field, that is the whole scope. */
  provide(instance: object): void;
  /** The same environment with `args` in place of all the arguments, for a wrapper to pass to its fetcher. */
  withArgs(args: Readonly<Record<string, unknown>>): DataFetchingEnvironment<C>;
  /**
   * The entity with this key, or undefined, from the `@Loader` of `type`: batched and cached within the scope. Like a
   * database call it is not restricted, so that rules can use it. Restrictions apply when a field returns it.
   */
  load<T>(type: ClassLike<T>, key: unknown): Promise<T | undefined>;
  /** All the rules of `type` for an operation, as plain data. It rejects, naming the rule, if one is no condition. */
  condition<T>(type: ClassLike<T>, operation?: RowOperation): Promise<Where<T>>;
  /** Rejects with `FORBIDDEN` unless the rules of `type` allow the operation on this row. */
  check(type: ClassLike<unknown>, row: object, operation?: RowOperation): Promise<void>;
  /** Whether `check` would pass, for fields such as `canEdit`. The calls of one list share a statement. */
  allows(type: ClassLike<unknown>, row: object, operation?: RowOperation): Promise<boolean>;
  /** Adds to the response's `extensions`, under this package's `execute` or server. Elsewhere it does nothing. */
  addExtension(key: string, value: unknown): void;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Environment';
}
