import type { Ref } from './references.js';

/** The rows on the other side of a table's relation. Clients get a connection. In code it is opaque. */
export interface Many<T> {
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Many';
  readonly __graphqlOf?: T;
}

/** What is done with a row, and so which rules decide. */
export type RowOperation = 'read' | WriteOperation;
export type WriteOperation = 'create' | 'update' | 'delete';

export const WRITE_OPERATIONS: readonly WriteOperation[] = ['create', 'update', 'delete'];

type Comparable = string | number | bigint | boolean | Date;

/** Each one that is given must hold. */
export type Operators<V> = {
  readonly equals?: V;
  readonly not?: V;
  readonly in?: readonly V[];
  readonly notIn?: readonly V[];
  readonly lt?: V;
  readonly lte?: V;
  readonly gt?: V;
  readonly gte?: V;
  readonly isNull?: boolean;
} & ([V] extends [string] ? TextOperators : unknown);

interface TextOperators {
  readonly contains?: string;
  readonly startsWith?: string;
  readonly endsWith?: string;
  readonly ignoreCase?: boolean;
}

interface Quantified<T> {
  readonly some?: Where<T>;
  readonly every?: Where<T>;
  readonly none?: Where<T>;
}

type BrandOf<V> = '__graphql' extends keyof V ? NonNullable<V['__graphql' & keyof V]> : undefined;

/** `T`, for a member of the type `Ref<T>`; else `never`. */
export type Referred<V> = V extends Ref<infer T> ? T : never;

/** `T`, for a member of the type `Many<T>`; else `never`. */
export type Gathered<V> = BrandOf<V> extends 'Many' ? (V extends Many<infer T> ? T : never) : never;

interface JsonOperators {
  /** An object with at least these members, or a list with at least these items. */
  readonly contains?: string | object;
  readonly hasKey?: string;
  readonly isNull?: boolean;
}

type ScalarOf<V> = '__graphqlScalar' extends keyof V ? NonNullable<V['__graphqlScalar' & keyof V]> : undefined;

type MemberWhere<V> = [ScalarOf<V>] extends ['JSON'] ? JsonOperators | PlainWhere<V> : PlainWhere<V>;

type PlainWhere<V> = [V] extends [Comparable]
  ? V | Operators<V>
  : [V] extends [readonly (infer Item)[]]
    ? [Item] extends [Comparable | null | undefined]
      ? { readonly has?: NonNullable<Item>; readonly isNull?: boolean }
      : Quantified<Item>
    : [Gathered<V>] extends [never]
      ? Where<[Referred<V>] extends [never] ? V : Referred<V>> | { readonly isNull: boolean }
      : Quantified<Gathered<V>>;

/** `ownerId`, for `owner: Ref<User>` in a class that does not declare it. */
export type ImpliedKeys<T> = Exclude<
  { [K in keyof T & string]-?: [Referred<NonNullable<T[K]>>] extends [never] ? never : `${K}Id` }[keyof T & string],
  keyof T
>;

type Key = string | number | bigint;

interface Logic<T> {
  readonly AND?: readonly Where<T>[];
  readonly OR?: readonly Where<T>[];
  readonly NOT?: Where<T>;
  /** Never set: the reader takes the class from it. */
  readonly __graphqlWhere?: T;
}

/** A condition on a `T`, as plain data. As the type of a parameter, it is the table's filter argument. */
export type Where<T> =
  | boolean
  | (Logic<T> & {
      readonly [K in keyof T as T[K] extends CallableFunction ? never : K]?: MemberWhere<NonNullable<T[K]>>;
    } & { readonly [K in ImpliedKeys<T>]?: Key | Operators<Key> });
