import { insideOf } from '../../database/database.js';
import { changesFor } from '../../database/migrations/diff/diff.js';
import { tablesOf } from '../../database/schema/table.js';
import { explaining, openDatabase } from '../databases.js';
import { inspect } from '../inspecting.js';
import type { Run } from '../options.js';
import { Fault, WrongCall } from '../status.js';
import { print, reserveStdout, warn } from '../terminal.js';

export const printSql: Run = async (directories, options) => {
  const { database: url, checkDatabase } = options;
  if (checkDatabase && url === undefined) throw new WrongCall('--check needs --database, to compare the model with.');
  reserveStdout();
  const tables = tablesOf((await inspect(directories, options)).runtime.linked);
  if (tables.length === 0) throw new Fault('The model has no class with @Table.');
  const database = url === undefined ? undefined : await openDatabase(url);
  const { statements, mismatches, drifts, unknownColumns } = await explaining(
    changesFor(tables, database && insideOf(database).session),
  ).finally(() => database?.close());

  if (statements.length > 0) print(statements.map(({ sql }) => `${sql};`).join('\n\n'));
  else if (mismatches.length + drifts.length === 0) warn('The database is up to date.');
  if (unknownColumns.length > 0)
    warn(`No class has these columns, which are left alone: ${unknownColumns.join(', ')}.`);
  for (const mismatch of [...mismatches, ...drifts]) warn(`Mismatch: ${mismatch}.`);
  return checkDatabase && statements.length + mismatches.length + drifts.length > 0 ? 1 : 0;
};
