import type { Connection } from '../../core/connections.js';
import type { PageArgs } from '../../core/page-args.js';
import type { ImpliedKeys, Where } from '../../core/where.js';

/** One member and its direction: `{ createdAt: 'desc' }`. */
export type OrderBy<T> = { readonly [K in keyof T | ImpliedKeys<T>]?: 'asc' | 'desc' };

/** A key's value, or an object with the members of a composite key. */
export type KeyOf<T> = string | number | bigint | Date | { readonly [K in keyof T | ImpliedKeys<T>]?: unknown };

export interface Search<T> {
  /** It may name hidden members, and sees only visible rows. */
  readonly where?: Where<T>;
  readonly orderBy?: readonly OrderBy<T>[];
}

/** A table under the caller's rules. Take it as a parameter of a method. */
export interface Repository<T> {
  /** The row with this key. Undefined if it is missing or denied. */
  get(key: KeyOf<T>): Promise<T | undefined>;
  /** Without `limit`, all the rows, up to the database's `maxRows`. */
  find(search?: Search<T> & { readonly limit?: number }): Promise<T[]>;
  /** A page to return from a field. It refuses an order that clients may not sort by, since cursors would show it. */
  page(page: PageArgs & { readonly offset?: number }, search?: Search<T>): Promise<Connection<T>>;
  count(where?: Where<T>): Promise<number>;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Repository';
}
