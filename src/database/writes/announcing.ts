import { present, zip } from '../../../core/language/invariants.js';
import { Commit } from '../changes/commits.js';
import type { Alteration } from '../changes/messages.js';
import type { CommitEffects } from '../connection/commit-effects.js';
import type { Transaction } from '../connection/session.js';
import type { Caller } from '../policy/caller.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellsOf, copyOf, differences } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { Draft, RowAction } from './drafts.js';
import { operationOf } from './drafts.js';
import { changeOf, hooksOn } from './hooks.js';

export function nameOf({ label, key }: Table, row: Row): string {
  return `${label} ${identityOf(cellsOf(key, row))}`;
}

/** Plans the events and the `@AfterCommit` hooks of rows that have been judged. */
export function announce(
  outer: Caller,
  table: Table,
  action: RowAction,
  drafts: readonly Draft[],
  effect: CommitEffects,
): void {
  const operation = operationOf(action);
  const { publish } = table;
  const hooks = hooksOn(table, 'afterCommit', operation);
  const [kind, alteration] = [action === 'restore' ? 'create' : action, alterationOf(table, action, drafts)];
  // The method may go on to change the objects that it is given.
  const copies = publish || hooks.length > 0 ? drafts.map(({ row }) => copyOf(table, row)) : [];
  const formers = publish ? drafts.map(({ previous }) => previous) : [];
  effect.note = (key) => {
    const commit = Commit.of(key);
    commit.noteAltered(table, alteration);
    if (publish) for (const [row, previous] of zip(copies, formers)) commit.noteRow(table, kind, row, previous);
  };
  if (copies.length === 0) return;
  // Its rules are made when they are first needed, which is after the commit.
  const caller = outer.within(outer.session.pool);
  for (const [draft, stored] of zip(drafts, copies)) {
    const updated = action === 'update' ? nameOf(table, stored) : undefined;
    if (publish)
      effect.events.push({
        updated,
        run: (commit) => publish(kind, stored, commit),
      });
    for (const hook of hooks.filter((each) => !each.static))
      effect.hooks.push({
        updated,
        run: () => caller.runHook(hook, copyOf(table, stored), changeOf(operation, draft)),
      });
  }
  for (const hook of hooks.filter((each) => each.static))
    effect.hooks.push({
      run: () =>
        caller.runHook(
          hook,
          present(table.type),
          copies.map((row) => copyOf(table, row)),
        ),
    });
}

function alterationOf(table: Table, action: RowAction, drafts: readonly Draft[]): Alteration {
  if (drafts.length === 0) return {};
  if (action !== 'update') return action === 'delete' ? { hasRemoved: true } : { hasAdded: true };
  const changed = new Set(drafts.flatMap(({ previous, row }) => differences(table, present(previous), row)));
  return { columns: [...changed].map(({ name }) => name) };
}

/** Links have no events of their own, but rules read them. */
export function announceLinks(session: Transaction, join: Table, operation: 'create' | 'delete'): void {
  const note = (key: object): void =>
    Commit.of(key).noteAltered(join, operation === 'create' ? { hasAdded: true } : { hasRemoved: true });
  session.effects.push({ events: [], hooks: [], note });
}

/**
 * An updated row is told with its last values, so its later updates within the same write would tell their changes twice.
 *
 * @param overwritten For each update, the names of its rows that a later step has changed.
 */
export function foldUpdates(
  effects: readonly CommitEffects[],
  overwritten: ReadonlyMap<CommitEffects, readonly string[]>,
): void {
  const told = new Set<string | undefined>();
  for (const effect of effects) {
    effect.events = effect.events.filter(({ updated }) => !told.has(updated));
    effect.hooks = effect.hooks.filter(({ updated }) => !told.has(updated));
    for (const name of overwritten.get(effect) ?? []) told.add(name);
  }
}
