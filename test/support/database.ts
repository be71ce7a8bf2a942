import { Database } from 'graphql-model-builder/database';
import { startPostgres } from './postgres.js';

/** The tests of test/database run on PGlite, and in the slow group on a server. */
export const server = process.env.ON_POSTGRES ? await startPostgres() : undefined;

const log = [];

/** One for all the tests of a run, since PGlite takes seconds to make one. */
export const database = await Database.open(server?.url ?? 'memory:', {
  maxRows: 30_000,
  onQuery: ({ sql }) => log.push(sql),
});

/** The statements that `work` runs. */
export async function statementsOf(work) {
  log.length = 0;
  await work();
  return [...log];
}

/** Runs SQL that a test has put together itself. */
export const exec = (text, on = database) => on.sql(Object.assign([text], { raw: [text] }));

export const failureIn = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It should have failed.')),
    (error) => error,
  );
