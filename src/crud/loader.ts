import type { Scope } from '../../core/request/scope.js';
import type { Caller } from '../database/policy/caller.js';
import { unrestrictedCaller } from '../database/policy/caller.js';
import { read } from '../database/reads/read.js';
import { identityOf, keyValuesOf } from '../database/schema/keys.js';
import type { Row } from '../database/schema/rows.js';
import { Lookup } from '../database/schema/rows.js';
import type { Table } from '../database/schema/table.js';
import { gathered } from './gathering.js';

/** A table's loader, for `ref` and `env.load`. Like any loader it is not restricted, and it keeps its rows for the scope. */
export async function loadRow(
  table: Table,
  key: unknown,
  scope: Scope,
  { session, budget }: Caller,
): Promise<Row | undefined> {
  if (key === null || key === undefined) return undefined;
  const [by, values] = key instanceof Lookup ? [table.all(key.by), key.values] : [table.key, keyValuesOf(table, key)];
  const kind = by.map(({ member }) => member).join();
  // Only this function fills the slot.
  const cache = (scope.recall(LOADED) as Map<string, Promise<Row | undefined>> | undefined) ?? new Map();
  scope.keep(LOADED, cache);
  const identity = `${table.quoted} ${kind} ${identityOf(values)}`;
  const find = (keys: readonly (readonly unknown[])[]): Promise<(Row | undefined)[]> =>
    read({ ...unrestrictedCaller(session), budget }, { kind: 'keys', table, by, keys });
  if (!cache.has(identity)) cache.set(identity, gathered(scope, table, kind, values, find));
  return cache.get(identity);
}

export function forgetLoaded(scope: Scope): void {
  scope.keep(LOADED, undefined);
}

const LOADED = {};
