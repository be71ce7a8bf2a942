// Writes of rows that are found by what they hold. Each finds and locks its rows, and is then a write like any other.

import { present, zip } from '../../../core/language/invariants.js';
import { atIndex, blaming } from '../../../core/request/blame.js';
import { conflict } from '../../../core/request/request-errors.js';
import { causeOf } from '../connection/errors.js';
import type { Caller } from '../policy/caller.js';
import type { Predicate } from '../policy/predicate.js';
import { judgedInPlace, read } from '../reads/read.js';
import { fromId, identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, isSameValue } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Item } from './drafts.js';
import { eachOf, givenIn, unfit } from './drafts.js';
import { forLocking, lockFor } from './locking.js';
import { write } from './writer.js';

/** Updates or deletes the visible rows that match. */
export function writeWhere(
  outer: Caller,
  table: Table,
  action: 'update' | 'delete',
  where: Predicate,
  values?: unknown,
): Promise<Row[]> {
  return write(outer, async (writer) => {
    const caller = writer.afresh();
    await writer.admit(caller, table, action);
    const needs = { rows: true, cursors: false, count: false };
    const [page] = await read(forLocking(caller), {
      kind: 'page',
      table,
      columns: table.key,
      where,
      order: [],
      first: Number.POSITIVE_INFINITY,
      needs,
    });
    const keys = present(page).nodes.map((row) => cellsOf(table.key, row));
    // A row may have changed while its lock was awaited, so it must match again.
    const rows = await read(forLocking(caller), {
      kind: 'keys',
      table,
      by: table.key,
      keys,
      where,
      lock: lockFor(caller, table, action),
    });
    const items = rows.filter((row) => row !== undefined).map((locked, index) => ({ locked, values, index }));
    return items.length === 0 ? [] : writer.run(table, action, items);
  });
}

const MOST_DEADLOCKS = 10;

/**
 * Updates the visible row that has each item's `by` values, or creates one. `on conflict do update` would write a row that
 * the caller cannot see. So it looks, locks and writes, and on a conflict it looks again.
 */
export async function upsert(
  outer: Caller,
  table: Table,
  by: readonly Column[],
  items: readonly Item[],
): Promise<Row[]> {
  let [matched, deadlocks, conflicted] = [-1, 0, undefined as unknown];
  for (;;) {
    try {
      return await write(outer, async (writer) => {
        const caller = writer.afresh();
        for (const operation of ['create', 'update'] as const) await writer.admit(caller, table, operation);
        const found = await matchesOf(caller, table, by, items);
        const updates = zip(items, found).flatMap(([item, locked]) => (locked ? { ...item, locked } : []));
        // Nobody has come first, so the value belongs to a hidden row, or to another column.
        if (updates.length <= matched) throw conflicted;
        matched = updates.length;
        const creates = items.filter((_, place) => !found[place]);
        const updated: Row[] = [];
        const update = async (): Promise<void> => {
          if (updates.length > 0) for (const row of await writer.run(table, 'update', updates)) updated.push(row);
        };
        // The new rows are judged first, so that no update can earn their permission.
        const created = creates.length > 0 ? await writer.run(table, 'create', creates, update) : await update();
        const [old, fresh] = [updated.values(), created?.values()];
        return found.map((row) => present((row ? old : fresh)?.next().value));
      });
    } catch (error) {
      // Two lists of the same new values, in different orders, can wait for each other.
      if (causeOf(error) === '40P01' && ++deadlocks <= MOST_DEADLOCKS) matched = -1;
      else if (error === conflicted || causeOf(error) !== '23505' || matched === items.length) throw error;
      conflicted = error;
    }
  }
}

/**
 * What `by` leaves out of its unique lists, such as the tenant. Where an item gives that too, its row must have the same, or
 * the upsert would take another tenant's row and move it.
 */
function restOfLists(table: Table, by: readonly Column[]): Column[] {
  const lists = [table.model.key, ...table.model.unique]
    .map((members) => table.all(members))
    .filter((list) => by.every((column) => list.includes(column)));
  if (lists.some((list) => list.length === by.length)) return [];
  // To be found or not would tell of a hidden value.
  return [...new Set(lists.flat())].filter((column) => !by.includes(column) && column.restricted !== 'read');
}

/** The one visible row for each item, locked. */
async function matchesOf(
  caller: Caller,
  table: Table,
  by: readonly Column[],
  items: readonly Item[],
): Promise<(Row | undefined)[]> {
  const [seen, rest] = [new Set<unknown>(), restOfLists(table, by)];
  const narrowings: [Column, unknown][][] = [];
  const keys = eachOf(items, ({ values }) => {
    const { columns } = givenIn(table, values);
    const missing = by.filter((column) => (columns.get(column) ?? null) === null);
    if (missing.length > 0) throw unfit('An upsert needs a value for each member that it finds its row by.', missing);
    const key = by.map((column) => fromId(column, columns.get(column)));
    const further = rest.map((column) => fromId(column, columns.get(column)));
    if (seen.size === seen.add(identityOf([...key, ...further])).size) throw unfit('The same row is named twice.', by);
    narrowings.push(zip(rest, further).filter(([, value]) => value !== undefined));
    return key;
  });
  const [positions, rows] = [[] as number[], [] as (Row | undefined)[]];
  const each = (position: number, row: Row): void => {
    if (
      !present(narrowings[position]).every(([column, value]) => isSameValue(column, value, cellOf(row, column.member)))
    )
      return;
    positions.push(position);
    rows.push(row);
  };
  await read(forLocking(caller), { kind: 'keys', table, by, keys, lock: 'no key update', each });
  const found: (Row | undefined)[] = items.map(() => undefined);
  for (const [position, row] of zip(positions, await judgedInPlace(caller, table, rows))) {
    if (row && found[position])
      throw atIndex(
        blaming(
          conflict('Several rows have these values.'),
          by.flatMap(({ shown }) => shown ?? []),
        ),
        items[position]?.index,
      );
    found[position] ??= row;
  }
  return found;
}
