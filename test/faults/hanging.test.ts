// Peers that stop answering with their connections open. Each answer is awaited while the peer still hangs.
import { Database } from 'graphql-model-builder/database';
import { Topic } from 'graphql-model-builder/pubsub';
import { RedisPubSub } from 'graphql-redis-subscriptions';
import { Redis } from 'ioredis';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pause } from '../support/api.js';
import { aliased, answerOf, context, fairOn, follow, lineOf, reset, TRANSPORTS } from '../support/fair.js';
import { startPostgres } from '../support/postgres.js';
import { until, withServer } from '../support/servers.js';
import { redisServer } from './programs.js';
import { proxyTo } from './proxy.js';

const postgres = await startPostgres();
const creation = (text) => `mutation { createNote(input: { owner: "ada", text: "${text}" }) { text } }`;
const ask = async (url, query, send = TRANSPORTS.HTTP) => lineOf(await answerOf(send(url, query)));
const textsIn = async (database) =>
  (await database.sql`select text from fair.note order by id`).map(({ text }) => text);
const statusOf = async (url, path) => (await fetch(new URL(path, url))).status;

/** A request that hangs fails the test, and does not hold it. */
const ending = (work) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('It never ended.')), 90_000);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });

test.after(() => postgres.stop());

test('while PostgreSQL hangs, requests fail with the cause, and afterwards the same process serves all that it acknowledged', async () => {
  const proxy = await proxyTo(postgres.url);
  const database = await Database.open(proxy.url, { statementTimeoutMs: 2000 });
  try {
    const schema = await fairOn(database);
    await reset(database);
    await withServer(schema, { context }, async (url, logged) => {
      assert.is(await ask(url, creation('before')), 'before');
      proxy.hangAfter('commit');
      const committing = ask(url, creation('unknown'));
      const direct = await Database.open(postgres.url);
      await until(async () => (await textsIn(direct)).length === 2).finally(() => direct.close());

      const requests = Object.values(TRANSPORTS).flatMap((send) =>
        ['{ notes { totalCount } }', '{ bySql }', creation('refused')].map((query) => ask(url, query, send)),
      );
      // Its fields wait for one another's turns, which must not multiply the wait.
      requests.push(ask(url, aliased(200, 'bySql')));
      assert.equal([await statusOf(url, '/ready'), await statusOf(url, '/health')], [503, 200]);
      for (const line of await ending(Promise.all(requests)))
        assert.match(line, /^! (LIMIT_EXCEEDED|INTERNAL_SERVER_ERROR)$/);
      assert.is(await ending(committing), '! OUTCOME_UNKNOWN');
      assert.ok(logged.length > 0);
      for (const { message } of logged) assert.match(message, /No connection came free|cannot be reached/);

      proxy.resume();
      await until(() => pause(100).then(async () => (await statusOf(url, '/ready')) === 200));
      assert.is(await ask(url, creation('after')), 'after');
      assert.equal(await textsIn(database), ['before', 'unknown', 'after']);
      // No connection is lost to the pool: ten transactions can be open at once.
      let open = 0;
      const hold = async (inside) => {
        await inside.sql`select 1`;
        open++;
        await until(() => open === 10);
      };
      await Promise.all(Array.from({ length: 10 }, () => database.transaction(hold)));
    });
  } finally {
    proxy.close();
    await database.close();
  }
});

test('while Redis hangs, writes are answered and kept, and afterwards the same subscription gets events', async () => {
  const redis = await redisServer();
  await redis.start();
  const proxy = await proxyTo(redis.url);
  const publisher = new Redis(proxy.url, { maxRetriesPerRequest: 0, autoResendUnfulfilledCommands: false });
  const subscriber = new Redis(proxy.url, { maxRetriesPerRequest: null });
  const engine = new RedisPubSub({ publisher, subscriber });
  const database = await Database.open(postgres.url, { engine });
  try {
    const schema = await fairOn(database);
    await reset(database);
    await withServer(schema, { context }, async (url) => {
      const ada = await follow(schema, 'noteChanged { node { text } }', 'ada');
      await until(async () => (await publisher.pubsub('CHANNELS')).length > 0);
      assert.is(await ask(url, creation('before')), 'before');
      assert.is(await ada.next(), 'before');

      proxy.hang();
      const publishing = new Topic('news', { engine }).publish('hello').catch(({ message }) => message);
      const names = Object.keys(TRANSPORTS);
      const writes = names.map((name) => ask(url, creation(name), TRANSPORTS[name]));
      assert.equal(await ending(Promise.all(writes)), names);
      assert.is(await ask(url, '{ notes { totalCount } }'), '4');
      assert.match(await ending(publishing), 'The engine did not take an event of the topic news within 10 seconds.');

      proxy.resume();
      assert.is(await ask(url, creation('after')), 'after');
      assert.equal((await ada.upTo('after')).sort(), [...names, 'after']);
      assert.equal((await textsIn(database)).sort(), [...names, 'after', 'before']);
      await until(async () => (await publisher.pubsub('CHANNELS')).length === 0);
    });
  } finally {
    proxy.resume();
    await Promise.all([publisher.quit(), subscriber.quit()]);
    proxy.close();
    await Promise.all([database.close(), redis.kill()]);
  }
});

test.run();
