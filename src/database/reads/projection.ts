// What a statement selects for each row, and how that becomes an object again.

import { present } from '../../../core/language/invariants.js';
import type { Texts } from '../connection/driver.js';
import type { Budget } from '../policy/budget.js';
import { givenParent } from '../policy/rewriting.js';
import type { Cells, Policy } from '../policy/visible.js';
import { isRelated, narrowed, presenceVia, visible } from '../policy/visible.js';
import type { Row } from '../schema/rows.js';
import { RowNotes, rowMaker } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { Expression, Source } from '../sql/tree.js';
import { selected } from '../sql/values.js';
import type { Projection, Via } from './plan.js';

/** The tables that are joined, at any depth. */
export function joinedIn({ joins = [] }: Projection): Table[] {
  return joins.flatMap((join) => [join.table, ...joinedIn(join)]);
}

/** The policy for the rows that are reached from parents which are known to be visible. */
export function policyVia(policy: Policy, via: Via | undefined): Policy {
  if (!via) return policy;
  const { target } = via.relation;
  return narrowed(policy, target, givenParent(policy.rowsOf(target), via.relation, via.rule));
}

/** The texts of a row's columns, and then for each join a column that is null if it found nothing, and its own projection. */
export function projected(
  { table, columns = table.columns, joins = [] }: Projection,
  row: Cells,
  policy: Policy,
): { columns: Expression[]; from: Source[] } {
  const all = { columns: columns.map((column) => selected(column, row.cell(column))), from: [] as Source[] };
  for (const join of joins) {
    const { relation } = join;
    const related = visible(
      join.table,
      policyVia(policy, { relation, rule: policy.rowsOf(table) }),
      presenceVia(relation),
    );
    const [marker, below] = [present(relation.to[0]), projected(join, related.stored, policy)];
    all.columns.push(selected(marker, related.cell(marker)), ...below.columns);
    all.from.push(
      { ...related.source, on: isRelated(relation, related, relation.from.map(row.cell), policy) },
      ...below.from,
    );
  }
  return all;
}

export interface RowReader {
  /** The position after the projection's last column. */
  readonly end: number;
  read(texts: Texts): Row;
}

/** Reads a projection that starts at `offset`. Joined rows go into the row's notes, and each is counted once. */
export function readerOf(
  { table, columns = table.columns, joins = [] }: Projection,
  offset: number,
  budget: Budget,
): RowReader {
  const make = rowMaker(table, columns, offset);
  let end = offset + columns.length;
  if (joins.length === 0) return { end, read: (texts) => make(texts) };
  const readers = joins.map((join) => {
    const [marker, reader] = [end, readerOf(join, end + 1, budget)];
    end = reader.end;
    // Parents share the row that they both refer to.
    const known = join.relation.to.length === 1 ? new Map<unknown, Row>() : undefined;
    return (texts: Texts): Row | undefined => {
      if (texts[marker] === null) return undefined;
      let row = known?.get(texts[marker]);
      if (!row) {
        budget.spend('read', 1);
        row = reader.read(texts);
        known?.set(texts[marker], row);
      }
      return row;
    };
  });
  return {
    end,
    read(texts) {
      const row = make(texts);
      RowNotes.set(
        row,
        undefined,
        readers.map((read) => read(texts)),
      );
      return row;
    },
  };
}
