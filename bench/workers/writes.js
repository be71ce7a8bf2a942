// Guarded writes, each beside the statements that one would write by hand.
import { execute, parse } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { startPostgres } from '../../test/support/postgres.js';
import { here, interleaved, report } from '../measure.js';

const { url } = await startPostgres();
const pool = new pg.Pool({ connectionString: url });
const database = await Database.open(url);
const schema = await SchemaBuilder.build(here('contenders/stock'), { database });
await database.sync();
await pool.query(
  "insert into customer (name, tenant) select 'Customer ' || n, 'acme' from generate_series(1, 60) n; analyze",
);

const contextValue = { tenant: 'acme' };
async function inTransaction(work) {
  const client = await pool.connect();
  await client.query('begin');
  await work(client);
  await client.query('commit');
  client.release();
}
async function compare(title, runs, count) {
  const time = async (name) => {
    const start = performance.now();
    for (let run = 0; run < count; run++) {
      const result = await runs[name]();
      if (result?.errors) throw result.errors[0];
    }
    return ((performance.now() - start) * 1000) / count;
  };
  await interleaved(Object.keys(runs), 3, time);
  report(title, await interleaved(Object.keys(runs), 7, time), 'µs');
}

let serial = 0;
const update = parse('mutation ($name: String!) { updateCustomer(id: 7, input: { name: $name }) { name } }');
await compare(
  'A guarded update of one row, with graphql on our side',
  {
    'pg: lock, check, update': () =>
      inTransaction(async (client) => {
        const [row] = (await client.query('select * from customer where id = $1 for update', [7])).rows;
        if (row.tenant === 'acme')
          await client.query('update customer set name = $2 where id = $1 returning *', [7, `Name ${serial++}`]);
      }),
    'this package': () =>
      execute({ schema, document: update, contextValue, variableValues: { name: `Name ${serial++}` } }),
  },
  300,
);

// The resolver is called as graphql would call it, so that its work on the variables and the result is left out.
const inputs = Array.from({ length: 10_000 }, (_, n) => ({ name: `Customer ${n}` }));
const fields = schema.getMutationType().getFields();
const call = (name, args) =>
  fields[name].resolve(undefined, args, contextValue, { variableValues: {}, path: { key: 'rows' } });
await compare(
  'Creating 10,000 rows',
  {
    'pg: one insert from arrays': () =>
      inTransaction((client) =>
        client.query('insert into customer (name, tenant) select * from unnest($1::text[], $2::text[]) returning *', [
          inputs.map(({ name }) => name),
          inputs.map(() => 'acme'),
        ]),
      ),
    'this package': () => call('createCustomers', { inputs }),
  },
  2,
);

// Each list changes 2,500 rows and adds 2,500.
let batch = 0;
const products = () => {
  const start = batch++ * 2500;
  return Array.from({ length: 5000 }, (_, n) => ({ sku: `S${start + n}`, name: `Product ${n}`, stock: n }));
};
await compare(
  'Upserting 5,000 rows, half of them new',
  {
    'pg: insert on conflict': () =>
      inTransaction((client) => {
        const rows = products();
        return client.query(
          `insert into product (sku, name, stock, tenant) select *, 'acme' from unnest($1::text[], $2::text[], $3::int[])
           on conflict (tenant, sku) do update set name = excluded.name, stock = excluded.stock returning *`,
          ['sku', 'name', 'stock'].map((member) => rows.map((row) => row[member])),
        );
      }),
    'this package': () => call('upsertProducts', { inputs: products() }),
  },
  2,
);
await Promise.all([pool.end(), database.close()]);
