import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin } from '../support/api.js';
import {
  connect,
  migrate,
  migrationsWith,
  newDatabase,
  rowsOf,
  SERVERS,
  startUp,
  ticketWith,
} from '../support/migrating.js';
import { outputOf, project, start, write } from '../support/projects.js';
import { until } from '../support/servers.js';

const LOG = 'create table log (n integer); create table gate ();';
const noting = (n) => `insert into log values (${n});\n`;
const INDEX = 'create index concurrently by_n on log (n);\n';
const logOf = async (url) => (await rowsOf(url, 'select n from log order by n')).flat();
const indexesOf = (url) =>
  rowsOf(url, "select indexrelid::regclass::text, indisvalid from pg_index where indrelid = 'log'::regclass");

/** The process IDs of the sessions that meet a condition, once there are that many. */
const sessions = (url, condition, count = 1) =>
  until(async () => {
    const sql = `select pid from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid() and ${condition}`;
    const found = (await rowsOf(url, sql)).flat();
    return found.length >= count && found;
  });
const WAITING = "wait_event_type = 'Lock'";

/** An open transaction, and a way to end it. */
async function holding(url, sql) {
  const client = await connect(url);
  await client.query(`begin; ${sql}`);
  return () => client.end();
}

/** A database that has the first file, and a folder that has a second. */
async function pending(url, text) {
  const folder = migrationsWith({ '1.sql': LOG });
  assert.equal(await migrate(url, folder), ['1.sql']);
  return write(folder, { '2.sql': text });
}

async function kill({ child, ended }) {
  child.kill('SIGKILL');
  await ended;
}

for (const [where, withUrl] of Object.entries(SERVERS)) {
  test(`${where}: four runners at once apply each file once, with a concurrent index among them`, () =>
    withUrl(async (url, direct) => {
      const files = {
        '1.sql': `${LOG} lock start;`,
        '2.sql': `-- no transaction\n${noting(1)}${INDEX}${noting(2)}`,
        '3.sql': noting(3),
        '4.sql': `-- no transaction\ndrop index concurrently by_n;${INDEX}${noting(4)}`,
      };
      await rowsOf(direct, 'create table start ()');
      const [folder, release] = [migrationsWith(files), await holding(direct, 'lock start')];
      const runners = [1, 2, 3, 4].map(() => startUp(url, folder));
      await sessions(direct, WAITING);
      if (url === direct) await sessions(direct, "backend_type = 'client backend'", 5);
      await release();
      const printed = (await Promise.all(runners.map(({ ended }) => outputOf(ended)))).join('');
      assert.equal(printed.match(/\d\.sql/g).sort(), Object.keys(files));
      assert.equal([await logOf(direct), await indexesOf(direct)], [[1, 2, 3, 4], [['by_n', true]]]);
    }));

  for (const [how, mark, kept] of [
    ['in a transaction leaves nothing', '', []],
    ['without a transaction leaves the statements before', '-- no transaction\n', [1]],
  ]) {
    test(`${where}: a kill ${how}, and the next run finishes the file`, () =>
      withUrl(async (url, direct) => {
        const folder = await pending(
          url,
          `${mark}${noting(1)}insert into log select 2 + count(*) from gate;${noting(3)}`,
        );
        const release = await holding(direct, 'lock gate');
        const runner = startUp(url, folder);
        await sessions(direct, WAITING);
        await kill(runner);
        assert.equal(await logOf(direct), kept);
        const next = migrate(url, folder);
        await release();
        assert.equal([await next, await logOf(direct)], [['2.sql'], [1, 2, 3]]);
      }));
  }

  for (const [fate, isEnded] of Object.entries({ 'goes on with': false, 'gives up': true })) {
    test(`${where}: after a kill, an index that the server ${fate} ends up valid`, () =>
      withUrl(async (url, direct) => {
        const folder = await pending(url, `-- no transaction\n${noting(1)}${INDEX}${noting(3)}`);
        const release = await holding(direct, 'lock log in row exclusive mode');
        const runner = startUp(url, folder);
        const [builder] = await sessions(direct, WAITING);
        await kill(runner);
        if (isEnded) await rowsOf(direct, `select pg_terminate_backend(${builder})`);
        const next = migrate(url, folder);
        await sessions(direct, `(query like '%pg_stat_progress%' or ${WAITING}) and pid <> ${builder}`);
        await release();
        assert.equal([await next, await logOf(direct), await indexesOf(direct)], [['2.sql'], [1, 3], [['by_n', true]]]);
      }));
  }
}

test('after a kill, an index that the server had yet to begin ends up valid', async () => {
  const url = await newDatabase();
  const folder = await pending(url, `-- no transaction\n${INDEX}`);
  const release = await holding(url, 'lock log in share mode');
  const runner = startUp(url, folder);
  await sessions(url, WAITING);
  await kill(runner);
  const next = migrate(url, folder);
  // The two builds will deadlock. Once the second has looked for that in vain, the first is the one to give up.
  await sessions(url, `${WAITING} and query_start < now() - interval '1.5 s'`, 2);
  await release();
  assert.equal([await next, await indexesOf(url)], [['2.sql'], [['by_n', true]]]);
});

test('a runner that loses the connection with its lock repeats no statement of the one that takes over', async () => {
  const url = await newDatabase();
  const folder = await pending(url, `-- no transaction\ninsert into log select 1 + count(*) from gate;${noting(2)}`);
  const release = await holding(url, 'lock gate');
  const first = migrate(url, folder);
  await sessions(url, WAITING);
  const HOLDER = "query like '%idle_in_transaction%'";
  const [holder] = await sessions(url, HOLDER);
  await rowsOf(url, `select pg_terminate_backend(${holder})`);
  const second = migrate(url, folder);
  await sessions(url, `${HOLDER} and pid <> ${holder}`);
  await release();
  await Promise.all([first, second]);
  assert.equal([await migrate(url, folder), await logOf(url)], [[], [1, 2]]);
});

for (const command of [
  ['migrate', 'up'],
  ['query', 'model', '{ __typename }', '--sync'],
]) {
  test(`readers are served while "${command.join(' ')}" waits for a long transaction`, async () => {
    const url = await newDatabase();
    await rowsOf(url, 'create table ticket (id uuid primary key default gen_random_uuid())');
    const root = project({
      ...ticketWith('note?: string'),
      [join('migrations', '1.sql')]: 'alter table ticket add note text',
    });
    const release = await holding(url, 'select from ticket');
    const { ended } = start(process.execPath, [bin, ...command], root, { DATABASE_URL: url });
    try {
      for (const _ of ['the first try', 'the second']) {
        await sessions(url, `${WAITING} and query like 'alter table%'`);
        // Behind a statement that waited for good, this would be cancelled.
        assert.equal(await rowsOf(url, "set lock_timeout = '20s'; select count(*) from ticket"), [['0']]);
      }
    } finally {
      await release();
    }
    await outputOf(ended);
    assert.equal(await rowsOf(url, 'select note from ticket'), []);
  });
}

test.run();
