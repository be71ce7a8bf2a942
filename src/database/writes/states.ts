import { present } from '../../../core/language/invariants.js';
import type { Session } from '../connection/session.js';
import { unrestrictedCaller } from '../policy/caller.js';
import { read } from '../reads/read.js';
import type { Row } from '../schema/rows.js';
import { cellsOf, copyOf, differences } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Draft } from './drafts.js';

/** The rows with these values, whoever may see them. */
export async function storedBy(
  session: Session,
  table: Table,
  by: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<(Row | undefined)[]> {
  return keys.length === 0 ? [] : read(unrestrictedCaller(session), { kind: 'keys', table, by, keys, presence: 'any' });
}

/** The rows as they are stored now, as new objects. */
export function reread(session: Session, table: Table, rows: readonly Row[]): Promise<(Row | undefined)[]> {
  return storedBy(
    session,
    table,
    table.key,
    rows.map((row) => cellsOf(table.key, row)),
  );
}

/**
 * Brings the objects of written rows up to what is stored, whatever a hook did to either. One that has gone since keeps its
 * last values, since it has had its effects, and must still be judged.
 *
 * @param stored Copies of the rows, as their statement left them.
 * @returns Those of them that have been changed since.
 */
export async function refresh(
  session: Session,
  table: Table,
  drafts: readonly Draft[],
  stored: readonly Row[],
): Promise<Row[]> {
  const found = await reread(session, table, stored);
  return stored.filter((first, index) => {
    const now = found[index] ?? copyOf(table, first);
    const isChanged = differences(table, first, now).length > 0;
    Object.defineProperties(present(drafts[index]).row, Object.getOwnPropertyDescriptors(now));
    return isChanged;
  });
}
