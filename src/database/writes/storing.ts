import { present, zip } from '../../../core/language/invariants.js';
import { notFound } from '../../../core/request/request-errors.js';
import type { Session } from '../connection/transaction.js';
import type { Cells } from '../policy/visible.js';
import { UNRESTRICTED, visible } from '../policy/visible.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { rowMaker } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import { KeyList } from '../sql/key-list.js';
import { statementOf } from '../sql/printer.js';
import type { Expression, Select, Source } from '../sql/tree.js';
import { allEqual, binary, cast, is, negated, output, unnest } from '../sql/tree.js';
import { asStored, bound, selected } from '../sql/values.js';
import { textIn } from './drafts.js';

// Values travel as one array for each column, so a statement has as many parameters for 10,000 rows as for one.

const WHEN_REFERRING = { '23503': notFound };

function givenRows(lists: readonly (readonly (string | null)[])[]): Source {
  return unnest(...lists.map((list) => bound(list, 'text')));
}

function everyColumn(table: Table, row: Cells): Expression[] {
  return table.columns.map((column) => selected(column, row.cell(column)));
}

/** Inserts rows, and fills in what the database made. False if a unique value is taken, which leaves the transaction usable. */
export async function insertRows(session: Session, table: Table, rows: readonly Row[]): Promise<boolean> {
  // Neighbours that leave the same columns to the database share a statement.
  const groups: Row[][] = [];
  const filled = table.columns.filter(({ stored }) => stored.isFilled);
  for (const row of rows) {
    const last = groups.at(-1);
    if (last && filled.every(({ member }) => (row[member] === undefined) === (last[0]?.[member] === undefined)))
      last.push(row);
    else groups.push([row]);
  }
  const fill = rowMaker(table, table.columns, 0);
  for (const group of groups) {
    const columns = table.columns.filter(({ member, stored }) => !stored.isFilled || group[0]?.[member] !== undefined);
    const lists = columns.map((column) => group.map((row) => textIn(row, column)));
    const [target, given] = [
      visible(table, UNRESTRICTED),
      givenRows(lists.length > 0 ? lists : [group.map(() => null)]),
    ];
    const values = columns.map((column, index) => asStored(column, output(given, index)));
    const stored = await session.rows(
      statementOf({
        kind: 'insert',
        table: target.source,
        columns: columns.map(({ quoted }) => quoted),
        rows: {
          kind: 'select',
          columns: values,
          from: [given],
          orderBy: [{ by: output(given, Math.max(lists.length, 1)) }],
        },
        skipsConflicts: true,
        returning: everyColumn(table, target),
      }),
      WHEN_REFERRING,
    );
    if (stored.length < group.length) return false;
    for (const [index, texts] of stored.entries()) fill(texts, group[index]);
  }
  return true;
}

export interface Edit {
  readonly row: Row;
  readonly changed: readonly Column[];
}

/** Updates rows. Gives the error if a unique value is taken or referred to, which leaves the transaction usable. */
export async function updateRows(session: Session, table: Table, edits: readonly Edit[]): Promise<Error | undefined> {
  const run = async (on: Session, groups: readonly (readonly Edit[])[]): Promise<undefined> => {
    for (const group of groups) await updateTogether(on, table, group);
  };
  if (!edits.some(({ changed }) => changed.some(({ stored }) => stored.isUnique))) return run(session, [edits]);
  const attempt = (groups: readonly (readonly Edit[])[]): Promise<Error | undefined> =>
    session
      .atomically((inside) => run(inside, groups))
      .catch((error) => {
        if (error?.extensions?.code !== 'CONFLICT') throw error;
        return error;
      });
  const clash = await attempt([edits]);
  // The planner chooses the order within a statement, and one row may take the value that an earlier one gives up.
  return clash && edits.length > 1 ? attempt(edits.map((edit) => [edit])) : clash;
}

/** Writes the changed columns of each row and no other, raises its version, and reads it back. */
async function updateTogether(session: Session, table: Table, edits: readonly Edit[]): Promise<void> {
  const { key } = table;
  const columns = [...new Set(edits.flatMap(({ changed }) => changed))];
  const lists = [...key, ...columns].map((column) =>
    edits.map(({ row, changed }) => (key.includes(column) || changed.includes(column) ? textIn(row, column) : null)),
  );
  const flags = columns.map((column) =>
    edits.every(({ changed }) => changed.includes(column))
      ? undefined
      : lists.push(edits.map(({ changed }) => (changed.includes(column) ? 'changed' : null))) - 1,
  );
  const [target, given] = [visible(table, UNRESTRICTED), givenRows(lists)];
  const all = [
    ...zip(columns, flags).map(([column, flag], index): [string, Expression] => {
      const value = asStored(column, output(given, key.length + index));
      return [
        column.quoted,
        flag === undefined
          ? value
          : { kind: 'case', when: is(output(given, flag), 'null'), result: target.cell(column), otherwise: value },
      ];
    }),
    ...table.columns
      .filter(({ version }) => version)
      .map((column): [string, Expression] => [column.quoted, binary(target.cell(column), '+', 1)]),
  ];
  if (all.length === 0) return;
  // PostgreSQL has one code for both ends of a foreign key.
  const mayBeReferredTo =
    columns.some(({ stored }) => stored.isUnique) &&
    ![...table.relations.values()].some(
      ({ onDelete, from }) => onDelete && from.some((each) => columns.includes(each)),
    );
  const stored = await session.rows(
    statementOf({
      kind: 'update',
      table: target.source,
      set: all,
      from: [given],
      where: allEqual(
        key.map(target.cell),
        key.map((column, index) => asStored(column, output(given, index))),
      ),
      returning: [cast(output(given, lists.length), 'text'), ...everyColumn(table, target)],
    }),
    mayBeReferredTo ? undefined : WHEN_REFERRING,
  );
  const fill = rowMaker(table, table.columns, 1);
  for (const texts of stored) fill(texts, edits[Number(texts[0]) - 1]?.row);
  // A hook has deleted one of them.
  if (stored.length < edits.length) throw notFound();
}

export async function deleteRows(
  session: Session,
  table: Table,
  by: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<void> {
  const [target, { from, values }] = [visible(table, UNRESTRICTED), new KeyList(by, keys).rows];
  await session.rows(
    statementOf({
      kind: 'delete',
      table: target.source,
      from,
      where: allEqual(by.map(target.cell), values),
      returning: [],
    }),
  );
}

/** Adds rows to a join table, where they are not there yet. */
export async function insertLinks(
  session: Session,
  join: Table,
  columns: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<void> {
  const { from, values } = new KeyList(columns, [...new Map(keys.map((key) => [identityOf(key), key])).values()]).rows;
  // Both sides of a tenant's join table may share a column.
  const distinct = [...new Set(columns)];
  const known = visible(join, UNRESTRICTED);
  const query: Select = {
    kind: 'select',
    columns: [],
    from: [known.source],
    where: allEqual(columns.map(known.cell), values),
  };
  await session.rows(
    statementOf({
      kind: 'insert',
      table: visible(join, UNRESTRICTED).source,
      columns: distinct.map(({ quoted }) => quoted),
      rows: {
        kind: 'select',
        columns: distinct.map((column) => present(values[columns.indexOf(column)])),
        from,
        where: negated({ kind: 'subquery', as: 'exists', query }),
      },
      skipsConflicts: true,
      returning: [],
    }),
    WHEN_REFERRING,
  );
}
