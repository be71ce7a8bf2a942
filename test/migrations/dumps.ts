// Databases on a server of the tests' own, and what pg_dump says of them. It shares no code with the diff.
import { execFileSync } from 'node:child_process';
import pg from 'pg';
import { startPostgres } from '../support/postgres.js';

const server = await startPostgres();
let count = 0;

/** The rows of the last statement, as arrays. */
export async function sqlOn(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return [await client.query({ text, rowMode: 'array' })].flat().at(-1).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new database: an empty one, or a copy of that at `original`. */
export async function newDatabase(original?) {
  const name = `made_${++count}`;
  await sqlOn(server.url, `create database ${name} template ${original?.split('/').at(-1) ?? 'template0'}`);
  return server.url.replace(/postgres$/, name);
}

/** The definitions in a database, without the ledger. */
export function dumpOf(url, ...flags) {
  const args = ['--schema-only', '--no-owner', '--exclude-table=graphql_model_migrations', ...flags, url];
  return execFileSync('pg_dump', args, { encoding: 'utf8', timeout: 60_000 })
    .replace(/^(?:--|\\(?:un)?restrict ).*\n/gm, '')
    .replace(/\n+/g, '\n');
}

const NAME = /(?:"(?:[^"]|"")+"|\w+)/.source;

/** The same, whatever the order of columns and statements, and the names that are not the user's to choose. */
export function shapeOf(url) {
  return dumpOf(url)
    .replace(new RegExp(`(ADD CONSTRAINT|INDEX) (?!hand_)${NAME}`, 'g'), '$1')
    .replace(/SEQUENCE NAME .*/g, '')
    .split(';\n')
    .map((statement) => {
      const [head, ...lines] = statement
        .replace(/,$/gm, '')
        .replace(/^ SELECT /m, '    ')
        .split('\n');
      return [head, ...lines.sort()].join('\n');
    })
    .filter((statement) => !statement.startsWith('CREATE SCHEMA'))
    .sort()
    .join(';\n');
}
