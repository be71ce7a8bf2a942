import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ref } from 'graphql-model-builder';
import { Topic } from 'graphql-model-builder/pubsub';
import { RedisPubSub } from 'graphql-redis-subscriptions';
import { PubSub } from 'graphql-subscriptions';
import { Redis } from 'ioredis';
import { firstValueFrom } from 'rxjs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin, dataOf, listen, pause, testPath } from '../support/api.js';
import { freePort } from '../support/ports.js';
import { checkout, project, start } from '../support/projects.js';
import { gather, needing, post, socketClient, until } from '../support/servers.js';

class Order {
  constructor(readonly lines) {}
}
class Line {
  constructor(
    readonly cents,
    readonly at = new Date(0),
  ) {}
}
class RushOrder extends Order {}

const order = new Order([
  new Line(2n ** 70n),
  { tags: new Set(['a']), byId: new Map([[1, new Line(1n)]]), url: new URL('https://example.com/'), none: undefined },
]);

function listenTo(topic) {
  const seen = [];
  return Object.assign(seen, { subscription: topic.events.subscribe((event) => seen.push(event)) });
}

test('without an engine, each subscriber gets the very events, from when it subscribed', async () => {
  const [topic, namesake] = [new Topic('orders'), new Topic('orders')];
  await topic.publish('too early');
  const [first, second, other] = [listenTo(topic), listenTo(topic), listenTo(namesake)];
  await topic.publish(order);
  assert.equal([first.length, first[0] === order, second[0] === order, other.length], [1, true, true, 0]);
});

test('through an engine, classes and values arrive intact, and the last subscriber to leave unsubscribes', async () => {
  const engine = new PubSub();
  const topic = new Topic('orders', { engine, classes: [Order, Line] });
  const [first, second] = [listenTo(topic), listenTo(topic)];
  await topic.publish(order);
  assert.equal([first[0], first[0] === order, second.length, engine.ee.listenerCount('orders')], [order, false, 1, 1]);
  assert.instance(first[0].lines[1].byId.get(1), Line);
  for (const { subscription } of [first, second]) subscription.unsubscribe();
  await until(() => engine.ee.listenerCount('orders') === 0);
});

test('bytes arrive as they are, and a Buffer brings nothing of its pool', async () => {
  const engine = new PubSub();
  const topic = new Topic('bytes', { engine });
  const seen = listenTo(topic);
  const event = [Buffer.from('ab'), Buffer.alloc(0), new Uint8Array([1])];
  await topic.publish(event);
  assert.equal([seen[0], Buffer.isBuffer(seen[0][0])], [event, true]);
  assert.match(await topic.publish({ late: Promise.resolve() }).catch(String), 'Await it first');
});

test('cycles, references and errors arrive whole', async () => {
  class Failure extends Error {}
  const topic = new Topic('orders', { engine: new PubSub(), classes: { Order, Line, Failure } });
  const arriving = firstValueFrom(topic.events);
  const order = Object.create(Order.prototype);
  const line = Object.assign(Object.create(Line.prototype), { order, next: ref(Line, 7n) });
  await topic.publish(Object.assign(order, { lines: [line], failure: new Failure('why') }));
  const got = await arriving;
  assert.ok(got !== order && got.lines[0].order === got && got instanceof Order);
  assert.equal([got.lines[0].next.key, got.failure.message], [7n, 'why']);
  assert.ok(isDeepStrictEqual(got.lines[0].next, ref(Line, 7n)));
  await assertRejected(topic.publish(ref(class Unlisted {}, 1)), /List it/);
});

const assertRejected = (promise, pattern) =>
  promise.then(
    () => assert.unreachable(),
    (error) => assert.match(error.message, pattern),
  );

test('an instance of an unlisted class is refused, at any depth and even if its parent is listed', async () => {
  const topic = new Topic('orders', { engine: new PubSub(), classes: [Order] });
  for (const [event, name] of [
    [order, 'Line'],
    [new RushOrder([]), 'RushOrder'],
    [{ list: new (class Basket extends Array {})() }, 'Basket'],
  ]) {
    assert.match(await topic.publish(event).catch(String), `An instance of ${name} would lose its class`);
  }
  assert.throws(() => new Topic('orders', { classes: [Order, class Order {}] }), /a name of its own/);
  assert.throws(() => new Topic('orders', { classes: [undefined] }), /must be defined/);
});

test('a message of version 1 still opens whole, and one that cannot be read is dropped and reported', async () => {
  const engine = new PubSub();
  const errors = [];
  const seen = listenTo(
    new Topic('orders', { engine, classes: { Order, Line }, onError: (error) => errors.push(error.message) }),
  );
  await pause();
  const stored = JSON.parse(readFileSync(testPath('stored/topic-1.json'), 'utf8'));
  const unreadable = [
    null,
    'text',
    { version: 1 },
    { version: 1, event: '[[' },
    { ...stored, version: 2 },
    { ...stored, event: stored.event.replace('Line', 'Other') },
  ];
  for (const message of [...unreadable, stored]) await engine.publish('orders', message);
  assert.equal([[...seen], errors.length], [[order], unreadable.length]);
  assert.instance(seen[0].lines[0], Line);
  assert.is(
    errors[4],
    'A message of the topic orders was dropped: it has version 2, and this release reads version 1.',
  );
});

const [redisServer, withRedis] = needing('redis-server', test);

async function startRedis(port) {
  const redis = start(redisServer, ['--port', String(port), '--bind', '127.0.0.1', '--save', ''], checkout);
  await until(() => redis.output.stdout.includes('Ready to accept'));
  return () => redis.child.kill() && redis.ended;
}

/** Asks the Redis that a test started. */
async function askRedis(port, ...command) {
  const client = new Redis({ port, host: '127.0.0.1' });
  return client.call(...command).finally(() => client.disconnect());
}

const MODEL = `import { AllowAll, type Context, Entity, GraphQLIgnore, Mutation, Query, Restrict, Subscription } from 'graphql-model-builder';
import { Topic } from 'graphql-model-builder/pubsub';
import { RedisPubSub } from 'graphql-redis-subscriptions';
import { Redis } from 'ioredis';

export class Open extends AllowAll {}

@Entity
export class Payment {
  constructor(readonly note: string, readonly cents = 2n ** 70n, readonly at = new Date(0)) {}
  get summary(): string { return [this.constructor.name, typeof this.cents, this.at.getTime()].join(); }
}

// Only its class tells this event from one that anybody may see.
@Restrict<Private, { user: string }>({ create: (env) => ({ allow: (payment) => payment.reader === env.context.user }) })
export class Private extends Payment {
  @GraphQLIgnore reader = 'ada';
}

const connect = (options) => new Redis({ host: '127.0.0.1', port: Number(process.env.REDIS_PORT), ...options }).on('error', () => {});
const engine = new RedisPubSub({ publisher: connect({ maxRetriesPerRequest: 0 }), subscriber: connect({ maxRetriesPerRequest: 1 }) });
const payments = new Topic<Payment>('payments', { engine, classes: [Payment, Private] });

export class Calls {
  @Query static user(ctx: Context<{ user: string }>): string { return ctx.user; }
  @Mutation static pay(note: string): Promise<void> { return payments.publish(note === 'private' ? new Private(note) : new Payment(note)); }
  @Subscription static paid() { return payments.events; }
}`;

withRedis(
  'two servers share events through Redis, with restrictions, across a restart and past a malformed message',
  async () => {
    const port = await freePort();
    let stopRedis = await startRedis(port);
    const links = ['ioredis', 'graphql-redis-subscriptions'].map((name) => [
      `node_modules/${name}`,
      { link: join(checkout, 'node_modules', name) },
    ]);
    const root = project({
      ...Object.fromEntries(links),
      'model/payments.ts': MODEL,
      'context.ts': 'export default ({ connectionParams }) => ({ ...connectionParams });',
    });
    const servers = [1, 2].map(() =>
      start(process.execPath, [bin, 'serve', 'model', '--port', '0', '--context', 'context.ts'], root, {
        REDIS_PORT: port,
      }),
    );
    try {
      const [here, there] = await Promise.all(
        servers.map(({ output }) => until(() => /http:\S+/.exec(output.stdout)?.[0])),
      );
      const subscribe = (url, user) =>
        gather(socketClient(url, { user }), 'subscription { paid { note cents at summary } }');
      const [ada, ben, leaver] = [subscribe(there, 'ada'), subscribe(there, 'ben'), subscribe(here, 'cy')];
      const subscribed = (count) =>
        until(async () => (await askRedis(port, 'pubsub', 'numsub', 'payments'))[1] === count);
      const pay = (note) => post(here, `mutation { pay(note: "${note}") }`);
      const notesOf = ({ seen }) => seen.map(({ data }) => data.paid.note);
      await subscribed(2);
      await until(async () => (await pay('ready')) && ada.seen.length > 0 && ben.seen.length > 0);

      await pay('private');
      for (const message of ['not json', '{"version":1,"event":"[["}'])
        await askRedis(port, 'publish', 'payments', message);
      await pay('public');
      await until(() => notesOf(ada).includes('public') && notesOf(ben).includes('public'));
      const paid = {
        note: 'private',
        cents: '1180591620717411303424',
        at: '1970-01-01T00:00:00.000Z',
        summary: 'Private,bigint,0',
      };
      assert.equal(ada.seen.at(-2), { data: { paid } });
      assert.match(servers[1].output.stderr, 'A message of the topic payments was dropped');

      await stopRedis();
      assert.is((await pay('lost')).errors[0].message, 'Unexpected error.');
      leaver.stop();
      await pause(1000);
      stopRedis = await startRedis(port);
      await subscribed(1);
      await until(
        async () => (await pay('again')).data && notesOf(ada).includes('again') && notesOf(ben).includes('again'),
      );
      const distinct = (subscriber) => [...new Set(notesOf(subscriber))];
      assert.equal(
        [distinct(ada), distinct(ben)],
        [
          ['ready', 'private', 'public', 'again'],
          ['ready', 'public', 'again'],
        ],
      );
    } finally {
      await Promise.all([...servers.map(({ child, ended }) => child.kill() && ended), stopRedis()]);
    }
  },
);

withRedis('when Redis refuses a subscription, its subscribers fail and the process goes on', async () => {
  const port = await freePort();
  const stopRedis = await startRedis(port);
  const [publisher, subscriber] = [new Redis(port, '127.0.0.1'), new Redis(port, '127.0.0.1')];
  try {
    await publisher.acl('SETUSER', 'default', 'resetchannels', '&allowed');
    const engine = new RedisPubSub({ publisher, subscriber });
    await assertRejected(firstValueFrom(new Topic('refused', { engine }).events), /NOPERM/);
    const allowed = new Topic('allowed', { engine });
    const seen = listenTo(allowed);
    await allowed.publish(1);
    assert.equal(await until(() => seen.length > 0 && [...seen]), [1]);
  } finally {
    for (const client of [publisher, subscriber]) client.disconnect();
    await stopRedis();
  }
});

withRedis('the example uses Redis when REDIS_URL is set', async () => {
  const port = await freePort();
  const stopRedis = await startRedis(port);
  const { App } = await import('../../examples/tracker/app.js');
  const [here, there] = [
    await App.start('memory:', `redis://127.0.0.1:${port}`),
    await App.start('memory:', `redis://127.0.0.1:${port}`),
  ];
  try {
    const ada = await here.contextFor('ada-token');
    const stream = await listen(
      there.schema,
      'subscription { ticketChanged(organisation: "acme") { node { title } } }',
      ada,
    );
    await until(async () => (await askRedis(port, 'pubsub', 'channels')).includes('changes:ticket'));
    await dataOf(
      here.schema,
      'mutation { createTicket(organisation: "acme", input: { title: "Through Redis" }) { id } }',
      ada,
    );
    assert.is((await stream.next()).value.data.ticketChanged.node.title, 'Through Redis');
    await stream.return();
  } finally {
    await Promise.all([here.stop(), there.stop()]);
    await stopRedis();
  }
});

test.run();
