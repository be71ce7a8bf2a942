import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import type { Database } from '../database/database.js';
import type { BuildOptions } from '../options.js';
import { databaseUsers } from '../schema/database-users.js';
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
  { database: flag, sync }: Options,
  open = openDatabase,
): Promise<Running> {
  const isNeeded = databaseUsers(read.loaded.model).length > 0;
  const url = flag ?? (given.database ? undefined : process.env.DATABASE_URL || LOCAL);
  if (!isNeeded || url === undefined) {
    const { schema } = await assembled(read, given);
    if (isNeeded && sync && given.database) await explaining(synced(given.database));
    return { schema, database: given.database, close: async () => {} };
  }

  const isLocal = flag === undefined && !process.env.DATABASE_URL;
  if (isLocal && process.env.NODE_ENV === 'production')
    throw new Fault(
      'The model has tables. Under NODE_ENV=production, name their database with --database or DATABASE_URL.',
    );
  if (isLocal) warn(`No database was named, so the embedded one in ${LOCAL} is used, and kept in step with the model.`);
  const database = await open(url);
  // The rows of a development database are nothing to commit.
  if (isLocal) writeFileSync(join(LOCAL, '.gitignore'), '*\n');
  try {
    const { schema } = await assembled(read, { ...given, database });
    if ((sync || isLocal) && read.loaded.model.tables) await explaining(synced(database));
    return { schema, database, close: () => database.close() };
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function synced(database: NonNullable<BuildOptions['database']>): Promise<void> {
  const report = await database.sync();
  const { statements, unknownColumns } = isObject(report) ? report : { statements: [], unknownColumns: [] };
  if (Array.isArray(statements) && statements.length > 0)
    warn(
      `Ran ${statements.length} ${statements.length === 1 ? 'statement' : 'statements'} to bring the database up to the model.`,
    );
  if (Array.isArray(unknownColumns) && unknownColumns.length > 0)
    warn(`No class has these columns, which were left alone: ${unknownColumns.join(', ')}.`);
}

export async function openDatabase(url: string): Promise<Database> {
  return explaining((await import('../database/database.js')).Database.open(url));
}

/** A database's own faults need no stack. */
export function explaining<T>(work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof Error && error.name === 'DatabaseError' ? new Fault(error.message) : error;
  });
}
