import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { adopt, firstFile, nextFile, requireMatch } from '../../database/migrations/authoring.js';
import { listed } from '../../database/migrations/diff/diff.js';
import type { MigrationFile } from '../../database/migrations/files.js';
import { filesIn } from '../../database/migrations/files.js';
import { explaining, withDatabase } from '../databases.js';
import type { Run } from '../options.js';
import { Fault, WrongCall } from '../status.js';
import { print, warn } from '../terminal.js';
import { migrationsFolder, tablesOfModel } from './migrate.js';

export const writeNext: Run = async (directories, options) => {
  const { name, shadow, allowLoss, checkMigrations } = options;
  const words =
    name
      ?.toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu)
      ?.join('-')
      .slice(0, 60) ?? (checkMigrations ? 'next' : undefined);
  if (words === undefined) throw new WrongCall('--name takes a few words that say what the change is about.');
  const folder = migrationsFolder(options);
  const tables = await tablesOfModel(directories, options);
  const { file, losses } = await explaining(
    filesOrNone(folder).then((files) => nextFile(tables, files, words, shadow)),
  );
  if (!file) print('Nothing is missing: the migrations have all that the model does.');
  else if (checkMigrations) {
    print(file.text.replace(/\n\n-- What the model gains.*/s, ''));
    warn('No migration has these statements. Run "migrate new" with --name.');
    return 1;
  } else if (losses.length > 0 && !allowLoss)
    throw new Fault(
      `${listed('This would lose data, so nothing was written.', losses)}\nIf that is meant, pass --allow-loss.`,
    );
  else write(folder, file);
  return 0;
};

export const baseline: Run = async (directories, options) => {
  const folder = migrationsFolder(options);
  const tables = await tablesOfModel(directories, options);
  if (tables.length === 0) throw new Fault('The model has no class with @Table.');
  const [known, later] = await explaining(filesOrNone(folder));
  if (later)
    throw new Fault(
      `${folder} has more than a first file, so nothing was adopted. Run this in the commit that has only ${known?.name}.`,
    );
  // A first file that is there already is that of another database of the same application.
  const file = await withDatabase(options.database, async (session) => {
    const first = known ? await requireMatch(tables, session).then(() => known) : await firstFile(tables, session);
    if (!known) write(folder, first);
    await adopt(session, first).catch((error) => {
      if (!known) rmSync(join(folder, first.name));
      throw error;
    });
    return first;
  });
  print(`Recorded ${file.name} as applied.`);
  const fault = await nextFile(tables, [file], 'next', options.shadow).then(
    (next) => next.file && `It leaves this to do:\n${next.file.text}`,
    reasonOf,
  );
  if (fault)
    warn(
      `${file.name} does not yet make the model's tables in a new database. Mend it, and run "migrate baseline" again.\n${fault}`,
    );
  return 0;
};

async function filesOrNone(folder: string): Promise<MigrationFile[]> {
  return existsSync(folder) ? filesIn(folder) : [];
}

function write(folder: string, { name, text }: MigrationFile): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), text, { flag: 'wx' });
  } catch (error) {
    throw new Fault(`${join(folder, name)} cannot be written (${reasonOf(error)}).`);
  }
  print(`Wrote ${join(folder, name)}.`);
}
