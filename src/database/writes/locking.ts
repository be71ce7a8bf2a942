import { zip } from '../../../core/language/invariants.js';
import { atIndex } from '../../../core/request/blame.js';
import { notFound } from '../../../core/request/request-errors.js';
import { Budget } from '../policy/budget.js';
import type { Caller } from '../policy/caller.js';
import { findVisible } from '../reads/read.js';
import { identityOf, keyValuesOf } from '../schema/keys.js';
import { cellOf, cellsOf, copyOf, isSameValue } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { LockStrength } from '../sql/tree.js';
import type { Draft, Item, RowAction } from './drafts.js';
import { eachOf, NOTHING, unfit } from './drafts.js';
import { isSoft } from './soft-delete.js';

/** A write's own reads count against its rows, and not against those that its operation may read. */
export function forLocking(caller: Caller): Caller {
  return { ...caller, budget: new Budget(caller.session.pool.settings.maxRows) };
}

export function lockFor(caller: Caller, table: Table, action: RowAction): LockStrength {
  return action === 'delete' && !isSoft(table, caller) ? 'update' : 'no key update';
}

/** Locks the row of each item. It throws for one that is missing, hidden, or not its parent's. */
export async function lockRows(
  caller: Caller,
  table: Table,
  action: RowAction,
  items: readonly Item[],
): Promise<Draft[]> {
  const found = items[0]?.locked
    ? items.map(({ locked }) => locked)
    : await findVisible(forLocking(caller), {
        table,
        by: table.key,
        keys: eachOf(items, ({ key }) => keyValuesOf(table, key)),
        lock: lockFor(caller, table, action),
        presence: action === 'restore' ? 'deleted' : caller.presence,
      });
  return zip(items, found).map(([item, row]): Draft => {
    const isTied =
      row &&
      [...(item.tie?.was ?? [])].every(([column, value]) => isSameValue(column, value, cellOf(row, column.member)));
    if (!isTied) throw atIndex(notFound(), item.index);
    return { item, row, given: NOTHING, previous: copyOf(table, row) };
  });
}

export function requireDistinct(key: readonly Column[], drafts: readonly Draft[]): void {
  const seen = new Set<unknown>();
  eachOf(drafts, ({ row }) => {
    const identity = identityOf(cellsOf(key, row));
    if (seen.has(identity)) throw unfit('The same row is named twice.', []);
    seen.add(identity);
  });
}
