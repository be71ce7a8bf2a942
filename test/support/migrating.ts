import { join } from 'node:path';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { pgBouncerFor } from '../faults/programs.js';
import { bin } from './api.js';
import { startPostgres } from './postgres.js';
import { folderWith, start } from './projects.js';

// Each PgBouncer clears its folder at the exit.
process.setMaxListeners(50);

const postgres = await startPostgres();
let made = 0;

/** The rows of some SQL, as arrays, through a connection that owes nothing to the package. */
export async function rowsOf(url, text) {
  const client = await connect(url);
  return client
    .query({ text, rowMode: 'array' })
    .then((result) => [result].flat().at(-1).rows)
    .finally(() => client.end());
}

export async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  return client;
}

/** The URL of a new database on the server: an empty one, or a copy of that at `original`. */
export async function newDatabase(original?) {
  const name = `migrating_${++made}`;
  await rowsOf(postgres.url, `create database ${name} template ${original?.split('/').at(-1) ?? 'template0'}`);
  return postgres.url.replace(/postgres$/, name);
}

/** Gives `use` the URL of a new database, and its direct one. They differ behind PgBouncer. */
export const SERVERS = {
  'on a server': (use) => newDatabase().then((url) => use(url, url)),
  async 'behind PgBouncer'(use) {
    const direct = await newDatabase();
    const pooler = await pgBouncerFor(direct);
    await pooler.start();
    return use(pooler.url, direct).finally(() => pooler.kill());
  },
};

export async function opened(url, use, options = {}) {
  const database = await Database.open(url, options);
  return use(database).finally(() => database.close());
}

export const migrationsWith = (files) => folderWith(files, 'migrations');

/** The names of the files that `database.migrate` applies, or its error's message. */
export const migrate = (url, folder, options?) =>
  opened(url, (database) => outcomeOf(database.migrate(folder)), options);

export const outcomeOf = (migrating) =>
  migrating.then(
    ({ applied }) => applied,
    ({ message }) => message,
  );

export const startUp = (url, folder) =>
  start(process.execPath, [bin, 'migrate', 'up', '--migrations', folder], join(folder, '..'), { DATABASE_URL: url });

/** A model of one table. */
export const ticketWith = (members) => ({
  'model/ticket.ts': `import { AllowAll, Anyone, type ID, Restrict } from 'graphql-model-builder';
import { Column, Crud, Table } from 'graphql-model-builder/database';
export class Open extends AllowAll {}
@Table @Restrict(Anyone) @Crud({ operations: ['read'] })
export class Ticket { id!: ID; ${members} }`,
});
