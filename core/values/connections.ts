import { isIterable, isObject } from '../language/classes.js';
import { badUserInput } from '../request/request-errors.js';
import type { PageArgs } from './page-args.js';
import { checkedPage } from './page-args.js';

/** A page that the database has cut. */
export interface ConnectionParts<T, More = undefined, EdgeMore = undefined> {
  readonly edges: readonly { readonly cursor: string; readonly node: T; readonly more?: EdgeMore }[];
  /** Its members are further fields of the connection, as those of an edge's `more` are of the edge. */
  readonly more?: More;
  /** The cursors default to those of the first and the last edge. */
  readonly pageInfo: {
    readonly hasNextPage: boolean;
    readonly hasPreviousPage: boolean;
    readonly startCursor?: string | null;
    readonly endCursor?: string | null;
  };
  /** A function is called only if the client selects the count. */
  readonly totalCount?: number | null | (() => number | PromiseLike<number>);
}

export type AnyPage = ConnectionParts<unknown, unknown, unknown>;

/** All the items, and which of them to show once restrictions have removed some. Offsets count from 0. */
export interface Slicing<T> {
  readonly items: Iterable<T | PromiseLike<T>>;
  readonly first?: number;
  readonly last?: number;
  readonly after?: number;
  readonly before?: number;
}

const CONTENT: unique symbol = Symbol.for('graphql-model-builder.connection');

/** A Relay connection of `T`, from `paginate` or `connection`. It is opaque, since it is cut only after restrictions. */
export interface Connection<T, More = undefined, EdgeMore = undefined> {
  readonly [CONTENT]: ConnectionParts<T, More, EdgeMore> | Slicing<T>;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Connection';
}

/** A page of `items`. Restrictions apply before it is cut, so pages are full, and counts and cursors reveal nothing. */
export function paginate<T>(items: Iterable<T | PromiseLike<T>>, page: PageArgs): Connection<T> {
  if (!isIterable(items))
    throw new TypeError('paginate needs a list of items. If it comes from a promise, await it first.');
  const { first, last, after, before } = checkedPage(page);
  // An iterator can be read only once, and a caching wrapper may show this connection again.
  return {
    [CONTENT]: {
      items: Array.from(items),
      first,
      last,
      after: offsetIn(after, 'after'),
      before: offsetIn(before, 'before'),
    },
  };
}

/** A page that the database has cut. The edge of a denied node is removed; `totalCount` is shown as it is given. */
export function connection<T, More = undefined, EdgeMore = undefined>(
  parts: ConnectionParts<T, More, EdgeMore>,
): Connection<T, More, EdgeMore> {
  if (!Array.isArray(parts?.edges) || !isObject(parts.pageInfo))
    throw new TypeError('connection needs { edges, pageInfo }.');
  return { [CONTENT]: parts };
}

export function contentOf(value: unknown): AnyPage | Slicing<unknown> {
  // Only the two functions above write this key.
  if (isObject(value) && CONTENT in value) return value[CONTENT] as AnyPage | Slicing<unknown>;
  throw new TypeError('A Connection must come from paginate(items, page) or connection({ edges, pageInfo }).');
}

export function cursorAt(offset: number): string {
  return Buffer.from(`offset:${offset}`).toString('base64url');
}

function offsetIn(cursor: string | undefined, argument: string): number | undefined {
  if (cursor === undefined || cursor === null) return undefined;
  const offset = Number(Buffer.from(cursor.slice(0, 40), 'base64url').toString().slice('offset:'.length));
  if (Number.isSafeInteger(offset) && offset >= 0 && cursorAt(offset) === cursor) return offset;
  throw badUserInput(`${argument} is not a cursor of this connection. Pass one from an earlier page, unchanged.`);
}

/** A page of a table's rows. Most clients ask for `nodes` alone, so its edges are made only when they are read. */
export class NodePage<T> implements ConnectionParts<T> {
  declare readonly more?: undefined;

  constructor(
    readonly nodes: readonly T[],
    /** None, where nobody has asked for one. */
    private readonly cursors: readonly string[],
    private readonly hasNextPage: boolean,
    private readonly hasPreviousPage: boolean,
    readonly totalCount: number | undefined,
  ) {}

  get edges(): ConnectionParts<T>['edges'] {
    return this.nodes.map((node, index) => ({ cursor: this.cursors[index] ?? '', node }));
  }

  get pageInfo(): ConnectionParts<T>['pageInfo'] {
    const { hasNextPage, hasPreviousPage, cursors } = this;
    return { hasNextPage, hasPreviousPage, startCursor: cursors[0], endCursor: cursors.at(-1) };
  }

  get connection(): Connection<T> {
    return { [CONTENT]: this };
  }
}
