// The first and the last page of one of ten tenants, whose rows are spread over the whole table.
import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { startPostgres } from '../../test/support/postgres.js';
import { here, interleaved, report } from '../measure.js';

const { url } = await startPostgres();
const document = parse(`query ($first: Int, $after: String, $last: Int) {
  entries(first: $first, after: $after, last: $last) { nodes { id note } pageInfo { startCursor hasNextPage } } }`);
const runs = {};
const open = [];

for (const count of [100_000, 1_000_000]) {
  const admin = new pg.Pool({ connectionString: url });
  await admin.query(`create database of_${count}`).finally(() => admin.end());
  const own = url.replace(/postgres$/, `of_${count}`);
  let latest;
  const [database, pool] = [
    await Database.open(own, { onQuery: (query) => (latest = query) }),
    new pg.Pool({ connectionString: own }),
  ];
  open.push(database);
  const schema = await SchemaBuilder.build(here('contenders/ledger'), { database });
  await database.sync();
  await pool.query(
    `insert into entry (note, tenant) select 'Note ' || n, 't' || n % 10 from generate_series(1, ${count}) n; analyze`,
  );

  const page = async (variableValues) =>
    (await execute({ schema, document, variableValues, contextValue: { tenant: 't3' } })).data.entries;
  const after = (await page({ last: 101 })).pageInfo.startCursor;
  for (const [name, variables] of Object.entries({ first: { first: 100 }, last: { first: 100, after } })) {
    const { nodes, pageInfo } = await page(variables);
    assert.deepEqual([nodes.length, pageInfo.hasNextPage], [100, name === 'first']);
    const plan = (await pool.query(`explain ${latest.sql}`, latest.values)).rows.flatMap(Object.values).join('\n');
    assert.doesNotMatch(plan, /Seq Scan/);
    console.log(`The ${name} page among ${count.toLocaleString('en')}: ${/\w*\s?Index [^(]*/.exec(plan)[0].trim()}`);
    runs[`${name} page among ${count.toLocaleString('en')}`] = () => page(variables);
  }
  await pool.end();
}

async function time(name) {
  const start = performance.now();
  for (let run = 0; run < 100; run++) await runs[name]();
  return (performance.now() - start) * 10;
}
await interleaved(Object.keys(runs), 3, time);
report("A page of 100 of a tenant's rows", await interleaved(Object.keys(runs), 11, time), 'µs');
await Promise.all(open.map((database) => database.close()));
