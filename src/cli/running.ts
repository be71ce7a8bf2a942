import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { isObject } from '../../core/language/classes.js';
import type { BuildOptions } from '../options.js';
import { databaseUsers } from '../schema/database-users.js';
import { explaining, openDatabase } from './databases.js';
import type { ReadModel } from './models.js';
import { assembled } from './models.js';
import type { Options } from './options.js';
import { Fault } from './status.js';
import { warn } from './terminal.js';

const LOCAL = './.data';

export interface Running {
  readonly schema: GraphQLSchema;
  readonly database: BuildOptions['database'];
  /** Lets go of a database that the command opened. */
  close(): Promise<void>;
}

/** Builds a model to run it, with the database of the flag, else of the context module, else of the environment. */
export async function startModel(
  read: ReadModel,
  given: BuildOptions,
  { database: flag, sync, migrate, migrations }: Options,
  open = openDatabase,
): Promise<Running> {
  const isNeeded = databaseUsers(read.loaded.model).length > 0;
  const url = flag ?? (given.database ? undefined : process.env.DATABASE_URL || LOCAL);
  if (!isNeeded || url === undefined) {
    const { schema } = await assembled(read, given);
    if (isNeeded && sync && given.database) await explaining(synced(given.database));
    if (migrate && given.database) await explaining(migrated(given.database, migrations));
    return { schema, database: given.database, close: async () => {} };
  }

  const isLocal = flag === undefined && !process.env.DATABASE_URL;
  if (isLocal && process.env.NODE_ENV === 'production')
    throw new Fault(
      'The model has tables. Under NODE_ENV=production, name their database with --database or DATABASE_URL.',
    );
  if (isLocal)
    warn(
      `No database was named, so the embedded one in ${LOCAL} is used${migrate ? '' : ', and kept in step with the model'}.`,
    );
  const database = await open(url);
  // The rows of a development database are nothing to commit.
  if (isLocal) writeFileSync(join(LOCAL, '.gitignore'), '*\n');
  try {
    const { schema } = await assembled(read, { ...given, database });
    if (migrate) await explaining(migrated(database, migrations));
    else if ((sync || isLocal) && read.loaded.model.tables) await explaining(synced(database));
    return { schema, database, close: () => database.close() };
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function migrated(database: unknown, folder: string | undefined): Promise<void> {
  const { applied } = await (await import('../database/database.js')).asDatabase(database).migrate(folder);
  for (const name of applied) warn(`Applied ${name}.`);
}

/** Says what the database lacks of the model. A server starts all the same, since a migration may be on its way. */
export async function tellLacks({ database }: Running): Promise<void> {
  if (!database) return;
  const [{ insideOf }, { changesFor, driftIn, listed }] = await Promise.all([
    import('../database/database.js'),
    import('../database/migrations/diff/diff.js'),
  ]);
  const { tables, session } = insideOf(database);
  const lines = await changesFor([...tables.values()], session).then(
    (changes) => driftIn(changes, changes.statements),
    (error) => [reasonOf(error)],
  );
  const shown =
    lines.length > MOST_LACKS ? [...lines.slice(0, MOST_LACKS), `And ${lines.length - MOST_LACKS} more`] : lines;
  if (lines.length > 0)
    warn(listed('The database does not have all of the model. Run "migrate up", or pass --migrate or --sync.', shown));
}

const MOST_LACKS = 10;

async function synced(database: NonNullable<BuildOptions['database']>): Promise<void> {
  const report = await database.sync();
  const { statements, unknownColumns, warnings } = isObject(report)
    ? report
    : { statements: [], unknownColumns: [], warnings: [] };
  for (const warning of Array.isArray(warnings) ? warnings : []) warn(`${warning}.`);
  if (Array.isArray(statements) && statements.length > 0)
    warn(
      `Ran ${statements.length} ${statements.length === 1 ? 'statement' : 'statements'} to bring the database up to the model.`,
    );
  if (Array.isArray(unknownColumns) && unknownColumns.length > 0)
    warn(`No class has these columns, which were left alone: ${unknownColumns.join(', ')}.`);
}
