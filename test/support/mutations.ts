import * as assert from 'uvu/assert';
import { dataOf, run } from './api.js';
import { exec } from './database.js';

/** Runs statements one after another, since `sql` takes one. */
export async function execAll(...statements) {
  for (const statement of statements) await exec(statement);
}

/** The rows of a query, each as a list. */
export const rowsOf = async (query) => (await exec(query)).map(Object.values);

/** Sends single mutation fields to a schema whose tables are in the SQL schema `namespace`. */
export function mutationsOf(schema, namespace, caller = { user: 'ada' }) {
  const tables = () =>
    rowsOf(`select format('%I.%I', schemaname, tablename) from pg_tables where schemaname = '${namespace}' order by 1`);
  async function everything() {
    const selects = (await tables()).map(([table]) => `select '${table}' || each::text from ${table} each`);
    return rowsOf(`${selects.join(' union all ')} order by 1`);
  }

  /** The error of a field that must fail, and store nothing. */
  async function errorOf(field, context = caller) {
    const before = await everything();
    const { errors } = await run(schema, `mutation { ${field} }`, context);
    assert.ok(errors, `${field} should have failed`);
    assert.equal(await everything(), before);
    return errors[0];
  }

  return {
    errorOf,
    codeOf: (field, context?) => errorOf(field, context).then(({ extensions, message }) => extensions?.code ?? message),
    mutate: async (field, context = caller) => Object.values(await dataOf(schema, `mutation { ${field} }`, context))[0],
    empty: async () => exec(`truncate ${(await tables()).join(', ')} restart identity`),
  };
}
