import assert from 'node:assert/strict';
import pg from 'pg';
import { node24 } from '../../scripts/node-24.js';
import { startPostgres } from '../../test/support/postgres.js';
import { queries, ROWS, spellings } from '../contenders/shop-data.js';
import { POST, requestsPerSecond } from '../http.js';
import { assertAllEqual, interleaved, report, worker } from '../measure.js';

const { url } = await startPostgres();
// Both run on the Node that PostGraphile needs.
const start = (script, ...args) => worker(script, [url, ...args], { execPath: node24() });
const ours = {
  'this package': await start('workers/shop.js'),
  'this package, prepared': await start('workers/shop.js', 'prepare'),
};

const pool = new pg.Pool({ connectionString: url });
await pool.query(`${ROWS}; create role visitor; grant select on all tables in schema public to visitor`);
// PostGraphile has a type Line of its own.
await pool.query("comment on table line is '@name item'");
for (const table of ['artist', 'album', 'track', 'customer', 'invoice', 'line'])
  await pool.query(`alter table ${table} enable row level security;
    create policy own on ${table} using (tenant = (select current_setting('app.tenant')))`);
const servers = { PostGraphile: await start('postgraphile/server.js'), ...ours };
const names = Object.keys(servers);

try {
  const bodyFor = (spell, name) =>
    JSON.stringify({ query: spell(name in ours ? spellings.ours : spellings.postgraphile) });
  const ask = async (spell, name) => (await fetch(servers[name].ready, { ...POST, body: bodyFor(spell, name) })).text();
  for (const [title, spell] of Object.entries(queries)) {
    assertAllEqual(Object.fromEntries(await Promise.all(names.map(async (name) => [name, await ask(spell, name)]))));
    const load = (ms) => (name) => requestsPerSecond(servers[name].ready, ms, bodyFor(spell, name));
    await interleaved(names, 1, load(2000));
    report(`${title}, over HTTP with rules`, await interleaved(names, 7, load(600)), 'req/s');
  }
  // Each side's rule must really be on.
  await pool.query("update track set tenant = 'other' where id = 7");
  for (const name of names)
    assert.deepEqual(JSON.parse(await ask(queries['A row by key'], name)), { data: { track: null } });
} finally {
  for (const each of Object.values(servers)) each.stop();
  await pool.end();
}
