import { sql } from 'kysely';
import { notFound } from '../../../core/request/request-errors.js';
import { namesIn } from '../ddl/definitions.js';
import { KeyList } from '../reading/by-keys.js';
import type { Row } from '../rows.js';
import { rowMaker } from '../rows.js';
import type { Session } from '../sessions.js';
import type { Sql } from '../statements.js';
import type { Column, Table } from '../table.js';
import { asText } from '../values.js';
import { textIn } from './drafts.js';

// Values travel as one array for each column, so a statement has as many parameters for 10,000 rows as for one.

const WHEN_REFERRING = { '23503': notFound };

function asGiven(lists: readonly (readonly (string | null)[])[], count: number): Sql {
  const names = lists.map((_, index) => `v${index}`);
  if (lists.length === 0) return sql`generate_series(1, ${sql.lit(count)}) given(place)`;
  return sql`unnest(${sql.join(lists.map((list) => sql`${list}::text[]`))}) with ordinality given(${sql.raw([...names, 'place'].join(', '))})`;
}

function typed(index: number, { stored, list }: Column): string {
  return `given.v${index}::${stored.cast}${list ? '[]' : ''}`;
}

function returning({ columns }: Table): string {
  return columns.map((column) => asText('t0', column)).join(', ');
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
    const stored = await session.rows(
      sql`insert into ${sql.raw(`${table.quoted} as t0 ${columns.length > 0 ? `(${namesIn(columns)})` : ''}`)}
        select ${sql.raw(columns.map((column, index) => typed(index, column)).join(', '))} from ${asGiven(lists, group.length)} order by given.place
        on conflict do nothing returning ${sql.raw(returning(table))}`,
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
  const settings = columns.map((column, index) => {
    const value = typed(key.length + index, column);
    if (edits.every(({ changed }) => changed.includes(column))) return `${column.quoted} = ${value}`;
    const flag = lists.push(edits.map(({ changed }) => (changed.includes(column) ? 'changed' : null))) - 1;
    return `${column.quoted} = case when given.v${flag} is null then t0.${column.quoted} else ${value} end`;
  });
  const all = [
    ...settings,
    ...table.columns.flatMap(({ version, quoted }) => (version ? `${quoted} = t0.${quoted} + 1` : [])),
  ];
  if (all.length === 0) return;
  // PostgreSQL has one code for both ends of a foreign key.
  const mayBeReferredTo =
    columns.some(({ stored }) => stored.isUnique) &&
    ![...table.relations.values()].some(
      ({ onDelete, from }) => onDelete && from.some((each) => columns.includes(each)),
    );
  const stored = await session.rows(
    sql`${sql.raw(`update ${table.quoted} t0 set ${all.join(', ')}`)} from ${asGiven(lists, edits.length)}
      ${sql.raw(`where ${key.map((column, index) => `t0.${column.quoted} = ${typed(index, column)}`).join(' and ')} returning given.place::text, ${returning(table)}`)}`,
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
  const list = new KeyList(by, keys);
  await session.rows(sql`delete from ${sql.raw(table.quoted)} t0 using ${list.table} where ${list.matches('t0')}`);
}

/** Adds rows to a join table, where they are not there yet. */
export async function insertLinks(
  session: Session,
  join: Table,
  columns: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<void> {
  const list = new KeyList(columns, keys);
  // Both sides of a tenant's join table may share a column.
  const distinct = [...new Set(columns)];
  await session.rows(
    sql`${sql.raw(`insert into ${join.quoted} (${namesIn(distinct)}) select distinct ${distinct.map((column) => `k.k${columns.indexOf(column)}`).join(', ')}`)} from ${list.table}
      where not exists (select from ${sql.raw(join.quoted)} t0 where ${list.matches('t0')}) on conflict do nothing`,
    WHEN_REFERRING,
  );
}
