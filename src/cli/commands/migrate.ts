// The commands that apply migrations. They load the reader only to compare with a model.

import { changesFor, driftIn, listed } from '../../database/migrations/diff/diff.js';
import { filesIn } from '../../database/migrations/files.js';
import { progressOf, readLedger } from '../../database/migrations/ledger.js';
import { manifestIn } from '../../database/migrations/manifest.js';
import { applyFiles } from '../../database/migrations/runner.js';
import type { Table } from '../../database/schema/table.js';
import { tablesOf } from '../../database/schema/table.js';
import { withDatabase } from '../databases.js';
import type { Options, Run } from '../options.js';
import type { Status } from '../status.js';
import { print, reserveStdout } from '../terminal.js';

export function migrationsFolder({ migrations = './migrations' }: Options): string {
  return migrations;
}

export async function tablesOfModel(directories: readonly string[], options: Options): Promise<Table[]> {
  reserveStdout();
  return tablesOf((await (await import('../inspecting.js')).inspect(directories, options)).runtime.linked);
}

export const up: Run = (_, options) =>
  withDatabase(options.database, async (session): Promise<Status> => {
    const { applied } = await applyFiles(session, filesIn(migrationsFolder(options)), (name) =>
      print(`Applied ${name}.`),
    );
    if (applied.length === 0) print('Nothing is pending.');
    return 0;
  });

export const status: Run = async (directories, options) => {
  const tables = directories.length > 0 ? await tablesOfModel(directories, options) : undefined;
  return withDatabase(options.database, async (session) => {
    const { applied, pending, ahead, faults } = progressOf(
      filesIn(migrationsFolder(options)),
      (await readLedger(session)) ?? [],
    );
    for (const { name } of applied) print(`applied  ${name}`);
    for (const name of ahead) print(`applied  ${name} (not in the folder)`);
    for (const { name } of pending) print(`pending  ${name}`);
    if (faults.length > 0) print(listed('Nothing can be applied until this is mended:', faults));
    const changes = tables && (await changesFor(tables, session, manifestIn(applied)));
    const drift = changes ? driftIn(changes, changes.statements) : [];
    if (drift.length > 0) print(listed('The database differs from the model:', drift));
    if (pending.length + faults.length + drift.length > 0) return 1;
    print(`Nothing is pending${tables ? ', and the database matches the model' : ''}.`);
    return 0;
  });
};
