import type { Bucket } from '../../core/model/table-model.js';
import type { ImpliedKeys, Where } from '../../core/values/where.js';
import type { Decimal } from '../../scalars/types.js';

export type Direction = 'asc' | 'desc';

/** The members whose values are of this type. A row that is `any` has all. */
type MembersOf<T, V> = unknown extends T[keyof T]
  ? keyof T & string
  : { [K in keyof T & string]-?: NonNullable<T[K]> extends V ? K : never }[keyof T & string];

type IsDecimal<V> = '__graphqlScalar' extends keyof V
  ? NonNullable<V['__graphqlScalar' & keyof V]> extends 'Decimal'
    ? true
    : false
  : false;

type Summable<T> =
  | MembersOf<T, number | bigint>
  | { [K in keyof T & string]-?: IsDecimal<NonNullable<T[K]>> extends true ? K : never }[keyof T & string];
type Ordered<T> = MembersOf<T, number | bigint | string | Date>;
type Groupable<T> = MembersOf<T, number | bigint | string | Date | boolean> | ImpliedKeys<T>;

export interface AggregateRequest<T> {
  readonly where?: Where<T>;
  readonly sum?: readonly Summable<T>[];
  readonly avg?: readonly Summable<T>[];
  readonly min?: readonly Ordered<T>[];
  readonly max?: readonly Ordered<T>[];
}

export type NoMeasures = Record<never, never>;

type Directions<Member extends string> = { readonly [K in Member]?: Direction };

export interface GroupsRequest<T> extends AggregateRequest<T> {
  /** Each names a member, with `'value'`, or for a date also `'day'`, `'week'`, `'month'`, `'quarter'` or `'year'`. */
  readonly by: readonly { readonly [K in Groupable<T>]?: K extends MembersOf<T, Date | string> ? Bucket : 'value' }[];
  /** Where days begin, such as `'Europe/Oslo'`. By default UTC. */
  readonly timeZone?: string;
  readonly orderBy?: readonly {
    readonly count?: Direction;
    readonly sum?: Directions<Summable<T>>;
    readonly avg?: Directions<Summable<T>>;
    readonly min?: Directions<Ordered<T>>;
    readonly max?: Directions<Ordered<T>>;
  }[];
  /** Without it, more than 1,000 groups are an error. */
  readonly first?: number;
}

/** A plain `number` sums to one. An `Int` has a brand, and sums to a `Decimal`, like the other exact types. */
type Sum<V> = [V] extends [number]
  ? '__graphql' extends keyof V
    ? NonNullable<V['__graphql' & keyof V]> extends 'Int'
      ? Decimal
      : number
    : number
  : Decimal;

type Listed<List> = List extends readonly (infer Member)[] ? Member : never;

/** The count, and each aggregate that was asked for. Those are null over no rows. */
export type Aggregated<T, Asked> = { readonly count: number } & {
  readonly [A in keyof Asked & ('sum' | 'avg' | 'min' | 'max')]: {
    readonly [K in Listed<Asked[A]> & keyof T]:
      | (A extends 'sum' | 'avg' ? Sum<NonNullable<T[K]>> : NonNullable<T[K]>)
      | null;
  };
};

type Named<Terms> = Terms extends unknown ? keyof Terms : never;

export type Group<T, Asked extends { readonly by: unknown }> = Aggregated<T, Asked> & {
  readonly key: {
    readonly [K in Named<Listed<Asked['by']>>]:
      | (K extends keyof T ? NonNullable<T[K]> : string | number | bigint)
      | null;
  };
};
