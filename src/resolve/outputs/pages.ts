import type { AnyPage } from '../../../core/values/connections.js';
import { cursorAt, type Slicing } from '../../../core/values/connections.js';

export interface Edge {
  readonly cursor: string;
  readonly node: unknown;
  readonly more?: unknown;
}

/** Cuts a page from the nodes that the caller may see, by the algorithm of the Relay specification. */
export function slicedPage(nodes: readonly unknown[], { first, last, after, before }: Slicing<unknown>): AnyPage {
  // A cursor that no longer points at a node is ignored.
  const lower = after !== undefined && after < nodes.length ? after + 1 : 0;
  const upper = before !== undefined && before < nodes.length ? before : nodes.length;
  const end = typeof first === 'number' ? Math.min(upper, lower + first) : upper;
  const start = typeof last === 'number' ? Math.max(lower, end - last) : lower;
  const edges = nodes.slice(start, end).map((node, index) => ({ cursor: cursorAt(start + index), node }));
  return {
    edges,
    pageInfo: {
      hasNextPage: end < upper,
      hasPreviousPage: start > lower,
      startCursor: edges[0]?.cursor,
      endCursor: edges.at(-1)?.cursor,
    },
    totalCount: nodes.length,
  };
}

/**
 * A page that the database cut, less the edges that were denied. A denied edge's cursor gives way to its nearest visible
 * neighbour's. It stays only when none is left, since the client could not otherwise get past the page.
 */
export function prunedPage({ edges: given, pageInfo, totalCount, more }: AnyPage, edges: readonly Edge[]): AnyPage {
  const isDenied = (cursor: string): boolean =>
    given.some((edge) => edge.cursor === cursor) && !edges.some((edge) => edge.cursor === cursor);
  const shown = (cursor: string | null | undefined, visible: Edge | undefined): string | null | undefined =>
    typeof cursor === 'string' && visible && isDenied(cursor) ? visible.cursor : cursor;
  const { hasNextPage, hasPreviousPage, startCursor = given[0]?.cursor, endCursor = given.at(-1)?.cursor } = pageInfo;
  return {
    edges,
    pageInfo: {
      hasNextPage,
      hasPreviousPage,
      startCursor: shown(startCursor, edges[0]),
      endCursor: shown(endCursor, edges.at(-1)),
    },
    totalCount,
    more,
  };
}
