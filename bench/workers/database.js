import { execute, parse } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { startPostgres } from '../../test/support/postgres.js';
import { FROM_CHINOOK, queries, ROWS, spellings } from '../contenders/shop-data.js';
import { withDataLoader, withDrizzle } from '../contenders/shop-peers.js';
import { assertAllEqual, here, interleaved, report } from '../measure.js';

const { url } = await startPostgres();
const pool = new pg.Pool({ connectionString: url });
let statements = 0;
const [plain, prepared] = [
  await Database.open(url, { onQuery: () => statements++ }),
  await Database.open(url, { prepare: true }),
];
const build = (database) => SchemaBuilder.build(here('contenders/shop'), { database });
const ours = await build(plain);
await plain.sync();
if (process.env.CHINOOK_URL) {
  const chinook = new pg.Pool({ connectionString: process.env.CHINOOK_URL });
  for (const [table, query] of Object.entries(FROM_CHINOOK)) {
    const { rows } = await chinook.query(query);
    const columns = Object.keys(rows[0]).join();
    await pool.query(
      `insert into ${table} (${columns}) select ${columns} from json_populate_recordset(null::public.${table}, $1)`,
      [JSON.stringify(rows)],
    );
    await pool.query(`select setval(pg_get_serial_sequence('${table}', 'id'), max(id)) from ${table}`);
  }
  await Promise.all([pool.query('analyze'), chinook.end()]);
} else await pool.query(ROWS);

const contenders = {
  'graphql-js with DataLoader': [withDataLoader(pool), spellings.loader],
  'drizzle-graphql': [withDrizzle(pool), spellings.drizzle],
  'this package': [ours, spellings.ours],
  'this package, prepared': [await build(prepared), spellings.ours],
};

for (const [title, spell] of Object.entries(queries)) {
  const runs = {};
  const answers = {};
  for (const [name, [schema, spelling]] of Object.entries(contenders)) {
    const document = parse(spell(spelling));
    runs[name] = () => execute({ schema, document, contextValue: { tenant: 'acme' } });
    answers[name] = JSON.stringify(await runs[name](), (_, value) => value?.nodes ?? value);
  }
  assertAllEqual(answers);
  statements = 0;
  await runs['this package']();
  const heading = `${title}, in ${statements} of our statements`;
  const time = async (name) => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < 300; count++) await runs[name]();
    return ((performance.now() - start) * 1000) / count;
  };
  await interleaved(Object.keys(runs), 3, time);
  report(heading, await interleaved(Object.keys(runs), 7, time), 'µs');
}

await Promise.all([pool.end(), plain.close(), prepared.close()]);
