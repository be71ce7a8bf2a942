import type { Connection } from '../../core/values/connections.js';
import type { PageArgs } from '../../core/values/page-args.js';
import type { Gathered, ImpliedKeys, Referred, Where } from '../../core/values/where.js';
import type { Aggregated, AggregateRequest, Direction, Group, GroupsRequest, NoMeasures } from './aggregate-types.js';

/** One member and its direction: `{ createdAt: 'desc' }`, `{ customer: { name: 'asc' } }` or `{ lines: { count: 'desc' } }`. */
export type OrderBy<T> = {
  readonly [K in keyof T | ImpliedKeys<T>]?: K extends keyof T
    ? Direction | RelatedOrder<NonNullable<T[K]>>
    : Direction;
};

type RelatedOrder<V> = [Gathered<V>] extends [never]
  ? [Referred<V>] extends [never]
    ? never
    : OrderBy<Referred<V>>
  : { readonly count: Direction };

/** A key's value, or an object with the members of a composite key. */
export type KeyOf<T> = string | number | bigint | Date | { readonly [K in keyof T | ImpliedKeys<T>]?: unknown };

export interface Search<T> {
  /** It may name hidden members, and sees only visible rows. */
  readonly where?: Where<T>;
  /** Text to find in the members of `@Table({ search })`. */
  readonly search?: string;
  readonly orderBy?: readonly OrderBy<T>[];
}

/** Writes to the rows of a `Many`. */
export interface NestedValues<T> {
  readonly create?: readonly Values<T>[];
  readonly update?: readonly { readonly id: KeyOf<T>; readonly input: Values<T> }[];
  readonly delete?: readonly KeyOf<T>[];
  readonly connect?: readonly KeyOf<T>[];
  readonly disconnect?: readonly KeyOf<T>[];
}

type IsSettable<V> = [V] extends [CallableFunction] ? false : [Referred<V>] extends [never] ? true : false;

/** A row that is `any` has whatever columns its writer names. */
type Untyped<T> = 0 extends 1 & T ? Readonly<Record<string, unknown>> : unknown;

/** What a repository writes: any columns, hidden ones too. A member that is `undefined` is left out, and `null` clears one. */
export type Values<T> = {
  readonly [K in keyof T as IsSettable<NonNullable<T[K]>> extends true ? K : never]?: [
    Gathered<NonNullable<T[K]>>,
  ] extends [never]
    ? T[K] | (undefined extends T[K] ? null : never)
    : NestedValues<Gathered<NonNullable<T[K]>>> | T[K];
} & { readonly [K in ImpliedKeys<T>]?: string | number | bigint | null } & {
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Values';
} & Untyped<T>;

export interface Upserting<T> {
  /** A unique list of members, or what is left of one without the tenant. */
  readonly by: readonly ((keyof T & string) | ImpliedKeys<T>)[];
}

/** A table under the caller's rules. Take it as a parameter of a method. */
export interface Repository<T> {
  /** The row with this key. Undefined if it is missing or denied. With `lock`, no other transaction can change or lock it until this one ends. */
  get(key: KeyOf<T>, options?: { readonly lock?: boolean }): Promise<T | undefined>;
  /** Without `limit`, all the rows, up to the database's `maxRows`. */
  find(search?: Search<T> & { readonly limit?: number }): Promise<T[]>;
  /** A page to return from a field. It refuses an order that clients may not sort by, since cursors would show it. */
  page(page: PageArgs & { readonly offset?: number }, search?: Search<T>): Promise<Connection<T>>;
  count(where?: Where<T>): Promise<number>;
  /** The count of the visible rows that match, and what else is asked for: `{ sum: ['total'] }`. */
  aggregate<const Asked extends AggregateRequest<T> = NoMeasures>(asked?: Asked): Promise<Aggregated<T, Asked>>;
  /** The same for each group: `{ by: [{ issued: 'month' }], sum: ['total'] }`. */
  groups<const Asked extends GroupsRequest<T>>(asked: Asked): Promise<Group<T, Asked>[]>;
  /** Each write is all or nothing, and has the checks, hooks and events of a generated field. */
  create(values: Values<T>): Promise<T>;
  /** A version among the values must be the row's. A function is given the row once that is locked, so no change is lost. */
  update(key: KeyOf<T>, values: Values<T> | ((row: T) => Values<T> | PromiseLike<Values<T>>)): Promise<T>;
  delete(key: KeyOf<T>): Promise<T>;
  /** Brings back a row that was deleted softly. It needs the read and delete rules. */
  restore(key: KeyOf<T>): Promise<T>;
  createMany(values: readonly Values<T>[]): Promise<T[]>;
  /** Changes the visible rows that match, or none if a rule refuses one. For every row, pass `true`. */
  updateMany(where: Where<T>, values: Values<T> | ((row: T) => Values<T> | PromiseLike<Values<T>>)): Promise<T[]>;
  deleteMany(where: Where<T>): Promise<T[]>;
  /** Updates the visible row that has the same `by` members, or else creates one. It needs the create and update rules. */
  upsert(values: Values<T>, options: Upserting<T>): Promise<T>;
  upsertMany(values: readonly Values<T>[], options: Upserting<T>): Promise<T[]>;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Repository';
}
