import type { WriteOperation } from '../../../core/values/where.js';
import type { Access } from '../access.js';
import type { Row } from '../rows.js';
import { identityOf, keyIn } from '../rows.js';
import type { Sequel } from '../sessions.js';
import type { Table } from '../table.js';
import type { RowDraft } from './drafts.js';
import { copyOf } from './drafts.js';
import { hooksOn } from './hooks.js';

/** The rows of one statement. */
export interface Written {
  readonly table: Table;
  readonly operation: WriteOperation;
  readonly drafts: readonly RowDraft[];
  /** As the statement left them. Later steps can change the rows, and their objects. */
  readonly stored: readonly Row[];
  readonly sequel: Sequel;
}

export function nameOf({ label, key }: Table, row: Row): string {
  return `${label} ${identityOf(keyIn(key, row))}`;
}

/** Plans the events and the `@AfterCommit` hooks of rows that have been judged. */
export function fillSequel(access: Access, { table, operation, drafts, sequel }: Written): void {
  const { publish } = table;
  const hooks = hooksOn(table, 'afterCommit', operation);
  if (!publish && hooks.length === 0) return;
  // Other writes may come between this one and the commit.
  if (hooks.length > 0) sequel.hooks.push({ run: access.renew });
  for (const { row, previous } of drafts) {
    // The method may go on to change the object that it is given.
    const stored = copyOf(table, row);
    const updated = operation === 'update' ? nameOf(table, row) : undefined;
    if (publish) sequel.events.push({ updated, run: () => publish(operation, stored) });
    for (const hook of hooks)
      sequel.hooks.push({ updated, run: () => access.runHook(hook, copyOf(table, stored), { operation, previous }) });
  }
}

/**
 * An updated row is told with its last values, so its later updates within the same write would tell their changes twice.
 *
 * @param overwritten For each update, the names of its rows that a later step has changed.
 */
export function foldUpdates(sequels: readonly Sequel[], overwritten: ReadonlyMap<Sequel, readonly string[]>): void {
  const told = new Set<string | undefined>();
  for (const sequel of sequels) {
    sequel.events = sequel.events.filter(({ updated }) => !told.has(updated));
    sequel.hooks = sequel.hooks.filter(({ updated }) => !told.has(updated));
    for (const name of overwritten.get(sequel) ?? []) told.add(name);
  }
}
