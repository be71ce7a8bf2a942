import { sql } from 'kysely';
import { NodePage } from '../../../core/values/connections.js';
import type { Access } from '../access.js';
import { sightOf } from '../access.js';
import type { Bound } from '../conditions/bind.js';
import { tablesIn } from '../conditions/bind.js';
import { rowsOf, toSql, visibleIn } from '../conditions/to-sql.js';
import type { Row } from '../rows.js';
import { rowMaker } from '../rows.js';
import type { Sql, Texts } from '../statements.js';
import type { Column, Relation, Table } from '../table.js';
import { asText } from '../values.js';
import { KeyList } from './by-keys.js';
import type { Term } from './order.js';
import { Order } from './order.js';

const USUAL_PAGE = 100;

/** Which rows, in which order. */
export interface Listing {
  readonly where: Bound;
  readonly order: readonly Term[];
  readonly first?: number;
  readonly after?: string;
  readonly last?: number;
  readonly before?: string;
  readonly offset?: number;
  /** By default, all. */
  readonly columns?: readonly Column[];
  /** What is not asked for is not worked out. */
  readonly needs: { readonly rows: boolean; readonly cursors: boolean; readonly count: boolean };
}

/** The parents whose rows are wanted, each by the values of `relation.from`. */
export interface Parents {
  readonly relation: Relation;
  readonly keys: readonly (readonly unknown[])[];
}

export type Page = NodePage<Row>;

/** One page of a table, or one for each parent, in one statement. The rules are in it, so pages are full and counts true. */
export async function readPages(access: Access, table: Table, listing: Listing, parents?: Parents): Promise<Page[]> {
  const { where, needs, first, last, after, before, offset = 0, columns = table.columns } = listing;
  const join = parents?.relation.through?.table;
  const sight = await sightOf(
    access,
    [table, ...(join ? [join] : []), ...tablesIn(where)],
    'a list, a count or a filter',
  );
  const keys = parents && new KeyList(parents.relation.to, parents.keys);
  const visible =
    parents && keys
      ? rowsOf(parents.relation, 't0', sight, (alias) => keys.matches(alias))
      : sql`from ${sql.raw(table.quoted)} t0 where ${visibleIn(sight, table, 't0')}`;
  const matching = where === true ? visible : sql`${visible} and ${toSql(where, 't0', sight)}`;

  const order = new Order(table, listing.order);
  const isReversed = last !== undefined && first === undefined;
  const size = first ?? last ?? USUAL_PAGE;
  const { budget } = access;
  const sorted = needs.cursors ? order.terms.map(({ column }) => column) : [];
  const texts = [...columns, ...sorted].map((column, index) => `${asText('t0', column)} c${index}`);
  const bounds = [
    after === undefined ? [] : order.beyond('t0', after, 'after'),
    before === undefined ? [] : order.beyond('t0', before, 'before'),
  ].flat();
  const page = sql`select ${sql.raw([...(needs.count ? ["'row' found"] : []), ...texts].join(', '))} ${sql.join([matching, ...bounds], sql` and `)}
    order by ${order.sorting('t0', isReversed)} limit ${sql.lit(needs.rows ? Math.min(size + 1, budget.limit) : 0)}${offset > 0 ? sql` offset ${String(offset)}::text::bigint` : sql``}`;
  const count = needs.count && sql`select count(*)::text total ${matching}`;
  const rows =
    keys?.positions.length === 0 ? [] : await access.session.rows(statementFor(page, count, keys, budget.limit));

  // A row starts with its parent's place, if it has one; and with a count, that and whether there is a row at all.
  const [total, start] = [keys ? 1 : 0, (keys ? 1 : 0) + (count ? 2 : 0)];
  const groups = (parents?.keys ?? [[]]).map((): { total: number; rows: Texts[] } => ({ total: 0, rows: [] }));
  for (const row of rows) {
    const group = groups[keys ? (keys.positions[Number(row[0]) - 1] ?? -1) : 0];
    if (group && count) group.total = Number(row[total]);
    if (!count || row[total + 1] !== null) group?.rows.push(row);
  }
  // A statement that was cut short has more rows than are allowed, even without each parent's one too many.
  budget.spend(
    'read',
    Math.max(
      groups.reduce((sum, group) => sum + Math.min(group.rows.length, size), 0),
      rows.length - groups.length,
    ),
  );

  const make = rowMaker(table, columns, start);
  return groups.map((group) => {
    const hasMore = group.rows.length > size;
    const within = hasMore ? group.rows.slice(0, size) : group.rows;
    const cut = isReversed
      ? within.reverse()
      : last === undefined
        ? within
        : within.slice(Math.max(within.length - last, 0));
    return new NodePage(
      cut.map((row) => make(row)),
      needs.cursors ? cut.map((row) => order.cursorOf(row.slice(start + columns.length))) : NO_CURSORS,
      before !== undefined || (isReversed ? offset > 0 : hasMore),
      after !== undefined || (isReversed ? hasMore : offset > 0 || cut.length < within.length),
      count ? group.total : undefined,
    );
  });
}

const NO_CURSORS: readonly string[] = [];

/** A page with its count, for each parent. A lateral join keeps the order of its rows. */
function statementFor(page: Sql, count: Sql | false, keys: KeyList | undefined, most: number): Sql {
  if (!keys) return count ? sql`select n.total, r.* from (${count}) n left join (${page}) r on true` : page;
  const limit = sql`limit ${String(Math.min(most + keys.positions.length, Number.MAX_SAFE_INTEGER))}::bigint`;
  return count
    ? sql`select k.place::text, n.total, r.* from ${keys.table} cross join lateral (${count}) n left join lateral (${page}) r on true ${limit}`
    : sql`select k.place::text, r.* from ${keys.table} cross join lateral (${page}) r ${limit}`;
}
