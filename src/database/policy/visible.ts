import { fold } from '../../../restrict/truth.js';
import type { Column, Relation, Table } from '../schema/table.js';
import type { Expression, TableSource } from '../sql/tree.js';
import { allEqual, and, is, negated, or } from '../sql/tree.js';
import { asCompared } from '../sql/values.js';
import { columnTest } from './column-tests.js';
import type { ColumnTest, Predicate, RowsTest } from './predicate.js';
import { allTestsIn } from './predicate.js';

/** Who sees which rows, for one caller at one moment. */
export interface Policy {
  /** What a row of the table must meet to be seen. */
  rowsOf(table: Table): Predicate;
  /** What a row must meet for this column of it to be seen. */
  cellsOf(column: Column): Predicate;
  /** What the rows that a page lists must meet besides. */
  readonly listed?: Predicate;
}

/** Which rows are meant, of a table that is deleted softly. */
export type Presence = 'live' | 'deleted' | 'any';

/** What rules themselves see, and `unrestricted`. */
export const UNRESTRICTED: Policy = { rowsOf: () => true, cellsOf: () => true };

/** One row of a statement, whose columns can be named. */
export interface Cells {
  cell(column: Column): Expression;
}

export interface Visible extends Cells {
  readonly source: TableSource;
  /** The same row with its columns as they are stored, to make an instance of. A field's own rule hides those. */
  readonly stored: Cells;
  /** A stored column in its own type, for a write. */
  typed(column: Column): Expression;
}

/**
 * The only way to name a table in a statement: its rows that the policy lets the caller see, with their columns as the
 * caller may see them. Filters, counts, sorts and joins all stand on this, and so cannot forget a rule.
 */
export function visible(table: Table, policy: Policy, presence: Presence = 'live'): Visible {
  const alias = {};
  const typed = ({ quoted }: Column): Expression => ({ kind: 'column', of: alias, name: quoted });
  const stored: Cells = { cell: (column) => asCompared(column, typed(column)) };
  const meets = (rule: Predicate): Expression =>
    expressionOf(rule, stored, UNRESTRICTED, { joins: Number.POSITIVE_INFINITY, ranges: MOST_RANGES });
  const cell = (column: Column): Expression => {
    const rule = column.restricted === 'read' ? policy.cellsOf(column) : true;
    return rule === true
      ? stored.cell(column)
      : { kind: 'case', when: meets(rule), result: stored.cell(column), otherwise: null };
  };
  const { softDelete } = table;
  const isPresent =
    softDelete && presence !== 'any' ? is(stored.cell(softDelete), presence === 'live' ? 'null' : 'not null') : true;
  const where = and(isPresent, meets(policy.rowsOf(table)));
  return { source: { kind: 'table', alias, name: table.quoted, where }, cell, stored, typed };
}

/** A `Ref` that leads to a softly deleted row still does. */
export function presenceVia({ onDelete }: Relation): Presence {
  return onDelete ? 'any' : 'live';
}

/** The same policy, in which a table's rows must meet `predicate` instead. It must allow no row that is hidden. */
export function narrowed(policy: Policy, table: Table, predicate: Predicate): Policy {
  return { ...policy, rowsOf: (each) => (each === table ? predicate : policy.rowsOf(each)) };
}

/** Holds where `row` is one that the relation leads to, from the parent whose `relation.from` has these values. */
export function isRelated(
  { target, to, through }: Relation,
  row: Cells,
  parent: readonly Expression[],
  policy: Policy,
): Expression {
  if (!through) return allEqual(to.map(row.cell), parent);
  const link = visible(through.table, policy);
  const where = allEqual([...to, ...through.to].map(link.cell), [...parent, ...target.key.map(row.cell)]);
  return { kind: 'subquery', as: 'exists', query: { kind: 'select', columns: [], from: [link.source], where } };
}

/** What is left of the work that one predicate may give PostgreSQL's planner. */
interface Allowance {
  /** The relations that it may turn into joins. */
  joins: number;
  ranges: number;
}

const MOST_RANGES = 200;

/**
 * A filter as SQL, whose relations lead to visible rows only. The planner tries the orders of all joins, and plans what
 * is below an `or` twice. So the larger a filter is, the fewer of its relations are left open to that.
 */
export function filterOn(row: Cells, filter: Predicate, policy: Policy): Expression {
  if (filter === true) return true;
  const joins = Math.min(Math.max(10 - Math.ceil(Math.log2(allTestsIn(filter).length)), 2), 8);
  return expressionOf(filter, row, policy, { joins, ranges: MOST_RANGES });
}

function expressionOf(predicate: Predicate, row: Cells, policy: Policy, allowance: Allowance): Expression {
  const takeRanges = (count: number): boolean => {
    allowance.ranges -= count;
    return allowance.ranges >= 0;
  };
  return fold<ColumnTest | RowsTest, Expression>(predicate, {
    constant: (value) => value,
    junction: (kind, parts) => (kind === 'and' ? and : or)(...parts),
    not: negated,
    test(test) {
      if ('column' in test) return columnTest(test, row.cell(test.column), takeRanges);
      const { relation, quantifier, of } = test;
      // An offset keeps a subquery from being merged into the query around it.
      const offset = allowance.joins-- > 0 ? undefined : 0;
      // To a rule, a deleted row is absent wherever it is.
      const related = visible(relation.target, policy, policy === UNRESTRICTED ? 'live' : presenceVia(relation));
      const inner = expressionOf(of, related, policy, allowance);
      const where = and(
        isRelated(relation, related, relation.from.map(row.cell), policy),
        quantifier === 'every' ? is(inner, 'not true') : inner,
      );
      const found: Expression = {
        kind: 'subquery',
        as: 'exists',
        query: { kind: 'select', columns: [], from: [related.source], where, offset },
      };
      return quantifier === 'some' ? found : negated(found);
    },
  });
}
