import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startPostgres } from '../support/postgres.js';
import { until } from '../support/servers.js';
import { Load, SEEDED_TENANTS } from './load.js';
import { pgBouncerFor, redisServer, tracker } from './programs.js';
import { assertEventsTrue, assertTenantsApart, assertWritesHold, statesOf, summaryOf } from './verdicts.js';

// One load runs through all these tests, and the last ones judge its record.

const postgres = await startPostgres();
const [bouncer, redis] = [await pgBouncerFor(postgres.url), await redisServer()];
const trackers = [0, 1].map(() => tracker(bouncer.url, redis.url));
const added = ['initech', 'hooli'].map((id) => ({ id, admin: `${id}-admin`, reader: `${id}-admin` }));
const load = new Load(trackers, [...SEEDED_TENANTS, ...added]);
const [acme] = SEEDED_TENANTS;
/** It goes around PgBouncer. */
const direct = await Database.open(postgres.url);
/** Writes that a fault cut off after their first statements. */
const interrupted = [];

/** Locks a label. A write that links to it then stands still in its transaction, with its tickets inserted. */
async function holdWrites(place, count) {
  const holder = new pg.Client(postgres.url).on('error', () => {});
  await holder.connect();
  await holder.query('begin; select from label where id = 1 for update');
  const writes = Array.from({ length: count }, () => load.create(place, acme, 5, { labels: { connect: [1] } }));
  const release = () => holder.end();
  const held = () =>
    direct.sql`select from pg_stat_activity where wait_event_type = 'Lock' and query like '%label_ticket%'`;
  await until(async () => (await held()).length === count).catch(async (error) => {
    await release();
    throw error;
  });
  return { writes: Promise.all(writes), release };
}

/** Tells whether a process has failed a request of the load since now. */
function failing(place) {
  const before = load.requests.length;
  return () => load.requests.slice(before).some((each) => each.place === place && !each.isAnswered);
}

const streamCounts = (watchers) => watchers.map(({ streams }) => streams.length);

test.after(async () => {
  const stopping = load.stop();
  await Promise.all([stopping, ...[...trackers, bouncer, redis].map((each) => each.kill()), direct.close()]);
  postgres.stop();
});

test('two processes start together on an empty database, and fail no request', async () => {
  await Promise.all([bouncer.start(), redis.start()]);
  await Promise.all(trackers.map((each) => each.start()));
  for (const { id, admin } of added) {
    await direct.sql`insert into organisation (id, name) values (${id}, ${id})`;
    await direct.sql`insert into "user" (id, name, token) values (${admin}, ${admin}, ${`${admin}-token`})`;
    await direct.sql`insert into membership (organisation_id, user_id, role) values (${id}, ${admin}, 'admin')`;
  }
  load.start();
  await load.served();
  assert.equal(
    load.requests.filter(({ isAnswered }) => !isAnswered),
    [],
  );
});

test('a process is killed in the middle of writes, and the other serves on', async () => {
  const elsewhere = load.watchers.filter(({ place }) => place === 1);
  const [hasFailed, otherHasFailed, streams] = [failing(0), failing(1), streamCounts(elsewhere)];
  const { writes, release } = await holdWrites(0, 2);
  await trackers[0].kill();
  await release();
  interrupted.push(...(await writes));
  assert.ok((await load.create(1, acme, 3)).ids);
  await trackers[0].start();
  await load.served();
  assert.equal([hasFailed(), otherHasFailed(), streamCounts(elsewhere)], [true, false, streams]);
});

test('PostgreSQL crashes in the middle of writes, and service returns with it', async () => {
  const { writes, release } = await holdWrites(1, 2);
  const failures = [failing(0), failing(1)];
  postgres.stop();
  interrupted.push(...(await writes));
  await release();
  for (const hasFailed of failures) await until(hasFailed);
  postgres.start();
  await load.served();
});

test('while Redis is down writes are acknowledged, and afterwards the same subscriptions get events', async () => {
  const [failures, streams] = [[failing(0), failing(1)], streamCounts(load.watchers)];
  await redis.kill();
  for (const each of trackers) await until(() => each.log().includes('Redis: connect ECONNREFUSED'));
  // If each row waited for its own attempt to reconnect, this would take a quarter of an hour.
  const answered = [];
  load.create(0, acme, 500).then((batch) => answered.push(batch));
  const unheard = await until(() => answered[0]);
  assert.is(unheard.ids?.length, 500);
  await redis.start();
  await load.served();
  assert.equal([failures.map((hasFailed) => hasFailed()), streamCounts(load.watchers)], [[false, false], streams]);
  const events = load.watchers.flatMap((watcher) => watcher.events());
  assert.not(events.some(({ kind, title }) => kind === 'CREATED' && load.batchOf(title) === unheard));
});

test('a full pool fails the requests that wait for it, and serves again once it is free', async () => {
  const [hasFailed, otherHasFailed, logged] = [failing(1), failing(0), trackers[1].log().length];
  const { writes, release } = await holdWrites(1, 10);
  try {
    await until(hasFailed);
    await until(() => trackers[1].log().slice(logged).includes('No connection came free within 10 seconds'));
  } finally {
    await release();
  }
  assert.ok((await writes).every(({ ids }) => ids));
  await load.served();
  assert.not(otherHasFailed());
});

test('every acknowledged write is there, and none is there in part', async () => {
  await load.stop();
  console.log(`\n${summaryOf(load)}`);
  const states = await statesOf(load, direct);
  assertWritesHold(load, states);
  assert.equal(
    interrupted.map((batch) => [batch.ids, states.get(batch)]),
    Array(4).fill([undefined, 'absent']),
  );
});

test("no tenant got another's row or event", () => assertTenantsApart(load));

test('each event told of a committed write, once', async () => assertEventsTrue(load, await statesOf(load, direct)));

test('only the killed process was started again, and no transaction is left open', async () => {
  assert.equal(
    [...trackers, bouncer].map((each) => each.isRunning() && each.starts),
    [2, 1, 1],
  );
  assert.equal(await direct.sql`select query from pg_stat_activity where state like 'idle in transaction%'`, []);
});

test.run();
