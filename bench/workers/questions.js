// Monthly sums and a search for one of 100 tenants, whose rows are spread over a table of 1,000,000.
import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { startPostgres } from '../../test/support/postgres.js';
import { here, interleaved, report } from '../measure.js';

const { url } = await startPostgres();
const [database, pool] = [await Database.open(url), new pg.Pool({ connectionString: url })];
const schema = await SchemaBuilder.build(here('contenders/sales'), { database });
await database.sync();
// Each tenant has two years of sales. Each item is in about 1% of the rows.
await pool.query(`insert into sale (subject, total, issued, tenant)
  select 'Order of item' || n % 101 || ' for client' || n % 4999, n % 9973 / 100.0, timestamptz '2024-01-01Z' + n * interval '1 minute', 't' || n % 100
  from generate_series(1, 1000000) n`);
await pool.query('vacuum analyze');

// The search index serves only this expression.
const DOCUMENT = "to_tsvector('simple', left(coalesce(subject, ''), 100000))";
const QUESTIONS = {
  "One tenant's monthly sums": {
    source: '{ salesGrouped(by: [{ issued: MONTH }], timeZone: "Europe/Oslo") { key { issued } sum { total } } }',
    rowsIn: ({ salesGrouped }) => salesGrouped.map(({ key, sum }) => ({ ...key, ...sum })),
    sql: "select date_trunc('month', issued, $2) as issued, sum(total) as total from sale where tenant = $1 group by 1 order by 1",
    value: 'Europe/Oslo',
  },
  "The best 20 matches among one tenant's rows": {
    source: '{ sales(search: "item7", first: 20) { nodes { id subject } } }',
    rowsIn: ({ sales }) => sales.nodes,
    sql: `select id, subject from sale where tenant = $1 and ${DOCUMENT} @@ websearch_to_tsquery('simple', $2)
      order by ts_rank(${DOCUMENT}, websearch_to_tsquery('simple', $2)) desc, id limit 20`,
    value: 'item7',
  },
};

for (const [title, { source, rowsIn, sql, value }] of Object.entries(QUESTIONS)) {
  const document = parse(source);
  const runs = {
    'pg by hand': async (tenant = 't3') => (await pool.query(sql, [tenant, value])).rows,
    ours: async (tenant = 't3') => rowsIn((await execute({ schema, document, contextValue: { tenant } })).data),
  };
  const expected = await runs['pg by hand']();
  assert.ok(expected.length >= 20);
  assert.equal(JSON.stringify(await runs.ours()), JSON.stringify(expected));

  const time = async (name) => {
    const start = performance.now();
    for (let run = 0; run < 20; run++) await runs[name]();
    return (performance.now() - start) / 20;
  };
  // V8 optimises code only after thousands of calls, which are quick for a tenant without rows.
  for (let run = 0; run < 5000; run++) for (const ask of Object.values(runs)) await ask('nobody');
  await interleaved(Object.keys(runs), 10, time);
  report(title, await interleaved(Object.keys(runs), 15, time), 'ms');
}
await Promise.all([database.close(), pool.end()]);
