// The statement for one page, which should touch no more rows than the page holds.

import { present } from '../../../core/language/invariants.js';
import { allOf } from '../../../restrict/conditions.js';
import { allTestsIn } from '../policy/predicate.js';
import { alternativesOf } from '../policy/rewriting.js';
import type { Cells, Policy, Visible } from '../policy/visible.js';
import { filterOn, isRelated, narrowed, visible } from '../policy/visible.js';
import type { Column } from '../schema/table.js';
import { documentOf, textQueryOf } from '../sql/search.js';
import type { Expression, Select, Sorting, Source } from '../sql/tree.js';
import { allEqual, and, binary, call, cast, isAmong, or, output, subselect } from '../sql/tree.js';
import { bound, selected } from '../sql/values.js';
import { withDerived } from './derived.js';
import type { IndexRange, Order } from './order.js';
import type { PagePlan, Term } from './plan.js';
import { policyVia, projected } from './projection.js';

/** Where a page's rows come from. */
export interface Paging {
  readonly plan: PagePlan;
  readonly policy: Policy;
  readonly order: Order;
  /** The values of the parent's `relation.from`. */
  readonly parent: readonly Expression[];
  /** Whether the query runs once for each of several parents. */
  readonly isRepeated: boolean;
}

/** Some of the rows that the plan lists, which an index may serve. Together the parts have them all, and may overlap. */
interface Part {
  readonly row: Visible;
  readonly where: Expression;
  /** Sorts by this first, though all the rows are equal in it. */
  readonly pinned?: Column;
}

/** Beyond this many, the planning would cost more than the indexes save. */
const MOST = { branches: 12, tests: 32 };

/** The last column of the foreign key, if an index has the page's order right after it. */
export function pinnedIn({ plan: { table, parents }, order }: Paging): Column | undefined {
  if (!parents || parents.relation.through) return undefined;
  const { to } = parents.relation;
  const [last, next] = [present(to.at(-1)), order.terms.find(({ column }) => !to.includes(column))];
  return next && table.isIndexed(last, next.column) ? last : undefined;
}

function partsOf(paging: Paging): Part[] {
  const { plan, policy, parent, isRepeated } = paging;
  const pinned = pinnedIn(paging);
  const { table, where, search, parents, via } = plan;
  const rule = allOf([policyVia(policy, via).rowsOf(table), policy.listed ?? true]);
  // Only a key tells which rows the parts share.
  const isSplit = !isRepeated && table.key.length > 0 && allTestsIn(where).length <= MOST.tests;
  return (isSplit ? alternativesOf(rule) : [rule]).map((alternative) => {
    const row = withDerived(visible(table, narrowed(policy, table, alternative), plan.presence), policy);
    const filter = and(
      filterOn(row, where, policy),
      search === undefined || binary(documentOf(table, row.cell), '@@', textQueryOf(table, search)),
    );
    if (!parents) return { row, where: filter };
    if (!pinned) return { row, where: and(isRelated(parents.relation, row, parent, policy), filter) };
    const { to } = parents.relation;
    // Given an equality, the planner may walk the key's index past the rows of all other parents. Spelt like this, only
    // the index that starts with the foreign key has the order. A list keeps the order only in an index's first column.
    const [cell, value] = [row.cell(pinned), present(parent.at(-1))];
    const link =
      to.length === 1
        ? isAmong(cell, { kind: 'array', parts: [value] })
        : and(
            allEqual(to.slice(0, -1).map(row.cell), parent.slice(0, -1)),
            binary(cell, '>=', value),
            binary(cell, '<=', value),
          );
    return { row, where: and(link, filter), pinned };
  });
}

/** Selects the number of rows, as text. */
export function countQuery(paging: Paging): Select {
  const { key } = paging.plan.table;
  const parts = partsOf(paging).map(
    ({ row, where }): Select => ({ kind: 'select', columns: key.map(row.cell), from: [row.source], where }),
  );
  const columns = [cast(call('count'), 'text')];
  return parts.length === 1
    ? { ...present(parts[0]), columns }
    : { kind: 'select', columns, from: [subselect({ kind: 'union', parts })] };
}

/** Selects the plan's projection, and then the texts of the cursor. The first rows of each range of each part are merged. */
export function pageQuery(paging: Paging, limit: number, isReversed: boolean): Select {
  const { plan, policy, order } = paging;
  const { table, columns = table.columns, joins = [], offset = 0 } = plan;
  const sorting = (row: Cells, terms: readonly Term[]): Sorting[] =>
    terms.map(({ column, isDescending }) => ({ by: row.cell(column), isDescending: isDescending !== isReversed }));
  const answerFrom = (stored: Cells, row: Cells, source: Source, terms: readonly Term[]): Select => {
    const { columns: texts, from } = projected(plan, stored, policy);
    const cursor = plan.needs.cursors ? order.terms.map(({ column }) => selected(column, row.cell(column))) : [];
    return { kind: 'select', columns: [...texts, ...cursor], from: [source, ...from], orderBy: sorting(row, terms) };
  };
  const window = { limit, offset: offset > 0 ? bound(String(offset), 'bigint') : undefined };

  const parts = partsOf(paging);
  const branches = parts.flatMap(({ row, where, pinned }) =>
    rangesOf(paging, row, MOST.branches / parts.length).map(({ where: within, terms }) => {
      const own = pinned ? terms.filter(({ column }) => !plan.parents?.relation.to.includes(column)) : terms;
      const first = pinned ? [{ column: pinned, isDescending: own[0]?.isDescending === true }] : [];
      return {
        row,
        isPinned: pinned !== undefined,
        where: and(where, within),
        terms: [...first, ...own],
      };
    }),
  );
  const only = branches.length === 1 ? branches[0] : undefined;
  if (only && !only.isPinned && joins.length === 0)
    return { ...answerFrom(only.row.stored, only.row, only.row.source, only.terms), where: only.where, ...window };

  // Joins come after the limit, so that they are made for the page's rows alone.
  const kept = [...new Set([...columns, ...joins.flatMap(({ relation }) => relation.from)])];
  const sorted = [...new Set([...order.terms, ...(only?.terms ?? [])].map(({ column }) => column))];
  const reach = offset > 0 ? bound(String(limit + offset), 'bigint') : limit;
  const selects = branches.map(
    ({ row, where, terms, isPinned }): Select => ({
      kind: 'select',
      columns: [...kept.map(row.stored.cell), ...sorted.map(row.cell)],
      from: [row.source],
      where,
      orderBy: sorting(row, terms),
      // The planner expects an average parent, whose rows it would all fetch and sort. For a limit that it cannot read, it
      // takes the plan that starts quickest, and that stops early for a huge parent too.
      limit: isPinned
        ? { kind: 'subquery', as: 'value', query: { kind: 'select', columns: [reach], from: [] } }
        : reach,
    }),
  );
  const merged = subselect(only ? present(selects[0]) : { kind: 'union all', parts: selects });
  const answer = answerFrom(
    { cell: (column) => output(merged, kept.indexOf(column)) },
    { cell: (column) => output(merged, kept.length + sorted.indexOf(column)) },
    merged,
    only?.terms ?? order.terms,
  );
  return { ...answer, isDistinct: parts.length > 1, ...window };
}

/** The rows between the plan's cursors. Without an index, each range would read the whole table, so they are then one. */
function rangesOf({ plan: { table, after, before }, order }: Paging, row: Cells, most: number): IndexRange[] {
  const [first, second] = [
    ...(after === undefined ? [] : [order.beyond(row, after, 'after')]),
    ...(before === undefined ? [] : [order.beyond(row, before, 'before')]),
  ];
  const anyOf = (ranges: readonly IndexRange[] | undefined): Expression =>
    ranges ? or(...ranges.map(({ where }) => where)) : true;
  if (first?.length && first.length <= most && table.isIndexed(present(order.terms[0]).column))
    return first.map(({ where, terms }) => ({ where: and(where, anyOf(second)), terms }));
  return [{ where: and(anyOf(first), anyOf(second)), terms: order.terms }];
}
