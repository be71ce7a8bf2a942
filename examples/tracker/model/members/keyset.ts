import { GraphQLError } from 'graphql';
import { type Connection, connection, type PageArgs } from 'graphql-model-builder';

/** What a statement needs to fetch one page of rows that are ordered by id. */
export interface Keyset {
  readonly above: number;
  readonly below: number;
  /** Read downwards from the end. */
  readonly backwards: boolean;
  readonly limit: number;
}

/** Pages by id rather than by offset, so that a page costs the same however deep it lies. */
export async function keysetPage<Row extends { id: number }>(
  { first, last, after, before }: PageArgs,
  fetch: (keyset: Keyset) => Promise<Row[]>,
): Promise<Connection<Row>> {
  const backwards = first === undefined && last !== undefined;
  const size = first ?? last ?? 50;
  // One row more than the page tells whether there is another.
  const rows = await fetch({ above: idIn(after) ?? 0, below: idIn(before) ?? 2 ** 31 - 1, backwards, limit: size + 1 });
  const fetched = backwards ? rows.slice(0, size).reverse() : rows.slice(0, size);
  const nodes = fetched.slice(Math.max(fetched.length - (last ?? size), 0));
  return connection({
    edges: nodes.map((node) => ({ node, cursor: `id-${node.id}` })),
    pageInfo: {
      hasNextPage: !backwards && rows.length > size,
      hasPreviousPage: backwards ? rows.length > size : nodes.length < fetched.length,
    },
  });
}

function idIn(cursor: string | undefined): number | undefined {
  if (cursor === undefined) return undefined;
  if (/^id-\d{1,9}$/.test(cursor)) return Number(cursor.slice('id-'.length));
  throw new GraphQLError('This is not a cursor of this list.', { extensions: { code: 'BAD_USER_INPUT' } });
}
