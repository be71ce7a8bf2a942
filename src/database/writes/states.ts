import type { Session } from '../connection/transaction.js';
import { unrestrictedCaller } from '../policy/caller.js';
import { read } from '../reads/read.js';
import { encodeWhole } from '../schema/codecs.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf } from '../schema/rows.js';
import type { Table } from '../schema/table.js';

/** The rows as they are stored now, as new objects. */
export function reread(session: Session, table: Table, rows: readonly Row[]): Promise<(Row | undefined)[]> {
  const keys = rows.map((row) => cellsOf(table.key, row));
  return read(unrestrictedCaller(session), { kind: 'keys', table, by: table.key, keys });
}

export function differ({ columns }: Table, one: Row, other: Row): boolean {
  return columns.some(
    (column) => encodeWhole(column, cellOf(one, column.member)) !== encodeWhole(column, cellOf(other, column.member)),
  );
}

/**
 * Brings the objects of written rows up to what is stored, whatever a hook did to either, and gives all that must be judged.
 * A row has had its effects, on hooks and on nested writes, even if it was then changed or deleted.
 *
 * @param stored The rows as their statement left them.
 * @returns The `last` state of each row, and the `passing` ones that were overwritten.
 */
export async function statesOf(
  session: Session,
  table: Table,
  rows: readonly Row[],
  stored: readonly Row[],
): Promise<{ last: Row[]; passing: Row[] }> {
  const found = await reread(session, table, stored);
  const passing: Row[] = [];
  const last = stored.map((first, index) => {
    const now = found[index];
    if (!now) return first;
    if (differ(table, first, now)) passing.push(first);
    return Object.defineProperties(rows[index] ?? now, Object.getOwnPropertyDescriptors(now));
  });
  return { last, passing };
}
