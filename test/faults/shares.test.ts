// An operation's share of a real server's connections. A lock on the notes holds each statement for as long as a test needs.
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pause } from '../support/api.js';
import { aliased, answerOf, context, fairOn, lineOf, reset, TRANSPORTS, times } from '../support/fair.js';
import { startPostgres } from '../support/postgres.js';
import { until, withServer } from '../support/servers.js';
import { pgBouncerFor } from './programs.js';

const postgres = await startPostgres();
const bouncer = await pgBouncerFor(postgres.url);
await bouncer.start();
const admin = new pg.Pool({ connectionString: postgres.url });

/** No timeout may end a statement in place of the cancel. */
const PATIENT = { statementTimeoutMs: 600_000 };
const databases = {
  direct: await Database.open(postgres.url, PATIENT),
  pooled: await Database.open(bouncer.url, PATIENT),
  hasty: await Database.open(bouncer.url, { statementTimeoutMs: 1500 }),
};
const [direct, pooled, hasty] = [
  await fairOn(databases.direct),
  await fairOn(databases.pooled),
  await fairOn(databases.hasty),
];

const READS = ['notes { totalCount }', 'byRepository', 'bySql'];
const waiting = async () =>
  (await admin.query("select from pg_stat_activity where wait_event_type = 'Lock'")).rows.length;
const ask = async (url, query) => lineOf(await answerOf(TRANSPORTS.HTTP(url, query, 'ben')));

async function locked(work) {
  const holder = await admin.connect();
  await holder.query('begin; lock table fair.note');
  return work().finally(() => holder.query('commit').finally(() => holder.release()));
}

test.before.each(() => reset(databases.direct));

test.after(async () => {
  await Promise.all([admin.end(), ...Object.values(databases).map((each) => each.close())]);
  await bouncer.kill();
  postgres.stop();
});

for (const [transport, send] of Object.entries(TRANSPORTS)) {
  test(`${transport}: one operation holds half the pool, and another is served meanwhile`, () =>
    withServer(direct, { context }, async (url) => {
      for (const read of READS) {
        const greedy = await locked(async () => {
          const sent = send(url, aliased(20, read));
          await until(async () => (await waiting()) >= 5);
          assert.is(await ask(url, '{ folders { totalCount } }'), '2');
          assert.is(await waiting(), 5, read);
          return sent;
        });
        assert.is(lineOf(await answerOf(greedy)), times(20, () => 0).join(' '));
      }
    }));

  for (const [route, schema, compile] of [
    ['directly', direct, true],
    ['uncompiled', direct, false],
    ['behind PgBouncer', pooled, true],
  ])
    test(`${transport}, ${route}: a query whose client leaves is cancelled, and starts nothing more`, () =>
      withServer(schema, { context, compile }, (url, logged) =>
        locked(async () => {
          for (const read of READS) {
            const client = send(url, aliased(7, read));
            await until(async () => (await waiting()) === 5);
            client.stop();
            await until(async () => (await waiting()) === 0, 20_000);
            assert.is(await ask(url, '{ folders { totalCount } }'), '2');
            assert.is(await waiting(), 0, read);
          }
          assert.equal(logged, []);
        }),
      ));

  test(`${transport}: a mutation whose client leaves finishes, with all its fields`, () => {
    let signal: AbortSignal;
    const noting = (details) => {
      ({ signal } = details);
      return context(details);
    };
    return withServer(direct, { context: noting }, async (url) => {
      await locked(async () => {
        const client = send(url, 'mutation { createNote(input: { owner: "ada", text: "a" }) { id } sign(length: 1) }');
        await until(async () => (await waiting()) === 1);
        client.stop();
        await until(() => signal.aborted);
        await pause(100);
        assert.is(await waiting(), 1);
      });
      await until(async () => (await admin.query('select from fair.note')).rows.length === 2);
    });
  });
}

test('behind PgBouncer, statementTimeoutMs stops the statement on the server', () =>
  withServer(hasty, { context }, (url) =>
    locked(async () => {
      const answers = await Promise.all(READS.map((read) => answerOf(TRANSPORTS.HTTP(url, `{ ${read} }`))));
      for (const { errors } of answers)
        assert.equal(errors[0].extensions, { code: 'LIMIT_EXCEEDED', limit: 'statementTimeoutMs' });
      await until(async () => (await waiting()) === 0, 20_000);
      assert.is(await ask(url, '{ folders { totalCount } }'), '2');
    }),
  ));

test('rows count as they arrive, so a read that would never end is stopped', () =>
  withServer(direct, { context, limits: { responseBytes: 100_000 } }, async (url) => {
    await admin.query(`alter table fair.note rename to kept; create view fair.note as
      select repeat('x', 1000) || pg_sleep(case when n > 5000 then 500 else 0 end)::text as text from generate_series(1, 5001) n`);
    try {
      assert.is(await ask(url, '{ bySql }'), '! LIMIT_EXCEEDED');
    } finally {
      // This waits for the statement's end on the server.
      await admin.query('drop view fair.note; alter table fair.kept rename to note');
    }
  }));

test('readers do not queue behind a sync that waits for a long transaction', async () => {
  await admin.query('alter table fair.note drop column code');
  const holder = await admin.connect();
  await holder.query('begin; select from fair.note');
  // It may give up, or try again until it gets its turn.
  const syncing = databases.direct.sync().catch(() => {});
  await until(async () => (await waiting()) > 0);
  assert.equal((await admin.query('select id from fair.note')).rows, []);
  await holder.query('commit').finally(() => holder.release());
  await syncing;
  await databases.direct.sync();
  assert.equal((await admin.query('select code from fair.note')).rows, []);
});

test('/ready answers 503 while a column or the server is missing, and /health 200', () =>
  withServer(direct, { context }, async (url) => {
    const status = async (path) => (await fetch(new URL(path, url))).status;
    const becomes = async (wanted) => {
      await until(() => pause(100).then(async () => (await status('/ready')) === wanted));
      assert.is(await status('/health'), 200);
    };
    await admin.query('alter table fair.note drop column code');
    assert.is(await status('/ready'), 503);
    await databases.direct.sync();
    await becomes(200);
    admin.on('error', () => {});
    postgres.stop();
    await becomes(503);
    postgres.start();
    await becomes(200);
  }));

test.run();
