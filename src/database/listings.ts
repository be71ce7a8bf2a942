// From what a client or the user's code asks of a list, to the parts of a plan.

import { isData } from '../../core/language/classes.js';
import { isSortable } from '../../core/model/table-model.js';
import { badUserInput, limitExceeded } from '../../core/request/request-errors.js';
import { checkedPage, type PageArgs } from '../../core/values/page-args.js';
import { parseCondition } from '../../restrict/conditions.js';
import { bind } from './policy/predicate.js';
import { columnAt, rankOf } from './reads/derived.js';
import type { Listing, Term } from './reads/plan.js';
import type { Search } from './repository-type.js';
import type { Row } from './schema/rows.js';
import type { Relation, Table } from './schema/table.js';

export type PageRequest = PageArgs & Search<Row> & { readonly offset?: number };

/** How many relations one term may follow, and all terms together. Each is a subquery for every row. */
const LIMITS = { orderDepth: 4, orderRelations: 16 };

export function listingOf(table: Table, { first, after, last, before, offset, ...search }: PageRequest): Listing {
  const page = checkedPage({
    first: first ?? undefined,
    after: after ?? undefined,
    last: last ?? undefined,
    before: before ?? undefined,
  });
  if (!Number.isSafeInteger(offset ?? 0) || (offset ?? 0) < 0) throw badUserInput('offset must be 0 or more.');
  return { ...searchOf(table, search), ...page, offset: offset ?? undefined };
}

export function searchOf(
  table: Table,
  { where = true, orderBy = [], search, ...unknown }: Search<Row>,
): Pick<Listing, 'where' | 'order' | 'search'> {
  const [stray] = Object.keys(unknown);
  if (stray) throw new TypeError(`${stray} is no part of a search. Use where, search and orderBy.`);
  if (search !== undefined && (typeof search !== 'string' || !table.model.search))
    throw new TypeError(`search takes text, and needs @Table({ search }) on ${table.label}.`);
  // An empty search box asks for everything.
  const text = search?.trim() || undefined;
  let relations = 0;
  const termsOf = (from: Table, path: readonly Relation[], asked: object): Term[] =>
    Object.entries(asked).flatMap(([member, direction]): Term[] => {
      const [column, relation] = [from.find(member), from.relations.get(member)];
      if (column && isSortable(column) && isDirection(direction))
        return [
          { column: path.length > 0 ? columnAt(table, path, column) : column, isDescending: direction === 'desc' },
        ];
      if (relation && isData(direction)) {
        for (const [limit, amount] of [
          ['orderDepth', path.length + 1],
          ['orderRelations', ++relations],
        ] as const)
          if (amount > LIMITS[limit])
            throw limitExceeded(
              limit,
              `This order exceeds the limit of ${LIMITS[limit]} relations${limit === 'orderDepth' ? ' in a row' : ''}.`,
            );
        if (!relation.many) return termsOf(relation.target, [...path, relation], direction);
        if (isDirection(direction.count) && Object.keys(direction).length === 1)
          return [{ column: columnAt(table, [...path, relation]), isDescending: direction.count === 'desc' }];
      }
      throw new TypeError(
        `${from.label} cannot be sorted by ${member} that way. Name a column that is no list and no Json, with 'asc' or 'desc'. A Ref takes an order of its own, and a Many { count }.`,
      );
    });
  const order = orderBy.flatMap((each) => termsOf(table, [], each));
  if (text !== undefined && order.length === 0) order.push({ column: rankOf(table, text), isDescending: true });
  return { where: bind(table, parseCondition(where)), order, search: text };
}

export function isDirection(word: unknown): word is 'asc' | 'desc' {
  return word === 'asc' || word === 'desc';
}
