import type { Caller } from '../policy/caller.js';
import { absenceOf } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Draft, RowAction } from './drafts.js';

/** Whether a delete sets a column. A caller who sees deleted rows deletes for good. */
export function isSoft({ softDelete }: Table, { presence }: Caller): boolean {
  return softDelete !== undefined && presence === 'live';
}

/** Sets the column for a delete, and clears it for a restore. No other write may, or it would go around the delete rules. */
export function markDeleted(caller: Caller, column: Column, action: RowAction, drafts: readonly Draft[]): void {
  const now = new Date();
  for (const { row, given } of drafts) {
    if (given.columns.has(column) && !caller.isUnrestricted && (given.columns.get(column) ?? null) !== null)
      throw new TypeError(`${column.label} is set by delete, and cleared by restore. Leave it out.`);
    if (action === 'restore') row[column.member] = absenceOf(column);
    else if (action === 'delete' && isSoft(column.owner, caller)) row[column.member] = new Date(now);
  }
}
