import { request } from 'node:http';
import { Readable } from 'node:stream';
import { getIntrospectionQuery } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { gate, Post, posted, Viewer } from '../fixtures/served/served.js';
import { pause } from '../support/api.js';
import { ASK, served } from '../support/served.js';
import { post, postRaw, rawSocket, until } from '../support/servers.js';

const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(' ');
const deep = (depth) => `{ posts { ${'self { '.repeat(depth - 2)} text ${'} '.repeat(depth - 2)} } }`;
const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`;
const chain = (count, body) =>
  `{ posts { ...F0 } } ${many(count, (n) => `fragment F${n} on Post { ${body(`...F${n + 1}`)} }`)} fragment F${count} on Post { text }`;
const pages = (size) =>
  `{ posts { related(first: ${size}) { edges { node { related(last: ${size}) { edges { node { text } } } } } } } }`;
const ECHO = 'query ($value: JSON!) { echo(value: $value) }';

const OVER = [
  ['1048576 bytes a request', ECHO, { value: 'x'.repeat(1_100_000) }],
  ['25 levels of depth', deep(26)],
  ['25 levels of depth', deep(4900)],
  ['25 levels of depth', chain(24, (next) => `self { ${next} }`)],
  ['25 levels of depth', `{ echo(value: ${nested(26)}) }`],
  ['25 levels of depth', `{ echo(value: ${nested(7000)}) }`],
  ['25 levels of depth', ECHO, { value: JSON.parse(nested(26)) }],
  ['15000 tokens', `{ echo(value: [${'1 '.repeat(15_000)}]) }`],
  ['500 aliases', `{ ${many(501, (n) => `a${n}: __typename`)} }`],
  ['500 aliases', chain(9, (next) => `a: self { ${next} } b: self { ${next} }`)],
  ['1000000 in cost', pages(1000)],
  ['1000000 in cost', `query ($n: Int) ${pages('$n')}`, { n: 1000 }],
  ['1000000 in cost', `query ($n: Int = 1000) ${pages('$n')}`],
  ['1000000 in cost', chain(60, (next) => `${next} ${next}`)],
  ['It costs 4003001.', pages(1000)],
  [
    'in cost',
    `query ($none: Int) ${pages(1000).replaceAll('related(', 'related(first: $none, ').replace('first: 1000', 'last: 1000')}`,
  ],
  ['in cost', pages(1000).replace('related(last', 'related(first: 1, last')],
  ['repeats the same fields', `{ ${'me '.repeat(14_000)} }`],
  ['repeats the same fields', `{ ${`posts { ${'text '.repeat(100)} } `.repeat(100)} }`],
  ['repeats the same fields', `{ me } fragment Unused on Query { ${'me '.repeat(14_000)} }`],
];

const WITHIN = [
  [ECHO, { value: 'x'.repeat(1_000_000) }],
  [deep(25)],
  [`{ echo(value: ${nested(25)}) }`],
  [ECHO, { value: JSON.parse(nested(25)) }],
  [`{ ${many(500, (n) => `a${n}: me`)} }`],
  [`query ($n: Int) ${pages('$n')}`, { n: 100 }],
  [getIntrospectionQuery()],
];

for (const [transport, ask] of Object.entries(ASK)) {
  test(`${transport}: each limit is refused by name, what is within them is answered, and nothing is logged`, () =>
    served({}, async (url, logged) => {
      for (const [query, variables] of WITHIN) assert.equal((await ask(url, query, variables)).errors, undefined);
      for (const [limit, query, variables] of OVER) {
        const { data, errors } = await ask(url, query, variables);
        assert.equal([data, errors[0].message.includes(limit)], [undefined, true], `${limit}: ${errors[0].message}`);
      }
      assert.equal([await ask(url, '{ me }'), logged], [{ data: { me: 'ada' } }, []]);
    }));
}

test('a body without a length, a variable nested beyond any stack, and fragments in a circle are refused', () =>
  served({ limits: { requestBytes: 300_000 } }, async (url, logged) => {
    const streamed = await postRaw(url, Readable.from(Array(31).fill(' '.repeat(10_000))));
    assert.equal(
      [streamed.status, (await streamed.json()).errors[0].message],
      [413, 'This exceeds the limit of 300000 bytes a request.'],
    );
    assert.match(
      await (await postRaw(url, `{"query": "${ECHO}", "variables": {"value": ${nested(100_000)}}}`)).text(),
      'levels of depth',
    );
    for (const body of ['...F', 'self { ...F }'])
      assert.not((await post(url, `{ posts { ...F } } fragment F on Post { ${body} }`)).data);
    assert.equal(logged, []);
  }));

const POSTED = 'subscription { posted { text } }';

test('a socket may hold 100 subscriptions, and another once one ends', () =>
  served({}, async (url) => {
    const { subscribe, send, messages } = await rawSocket(url);
    for (let id = 0; id <= 100; id++) subscribe(String(id), POSTED);
    await until(() => messages.length === 1 && posted.observers.length === 100);
    assert.equal(
      [messages[0].id, messages[0].payload[0].message],
      ['100', 'This exceeds the limit of 100 subscriptions a socket.'],
    );
    send({ id: '0', type: 'complete' });
    await until(() => posted.observers.length === 99);
    subscribe('again', POSTED);
    await until(() => posted.observers.length === 100);
  }).then(() => until(() => !posted.observed)));

function openEvents(url, token, onResponse = (_response) => {}) {
  const headers = { token, accept: 'text/event-stream', 'content-type': 'application/json' };
  return request(url, { method: 'POST', headers }, onResponse)
    .on('error', () => {})
    .end(JSON.stringify({ query: POSTED }));
}

const SUBSCRIBERS = {
  async WebSocket(url) {
    const { socket, subscribe, closed } = await rawSocket(url);
    subscribe('1', POSTED);
    socket.pause();
    return { leave: () => socket.terminate(), resume: () => socket.resume() ?? closed };
  },
  async SSE(url) {
    const response = await new Promise((resolve) => openEvents(url, 'ada', resolve));
    return {
      resume: () =>
        new Promise((resolve) =>
          response
            .on('error', resolve)
            .on('end', () => resolve('completed'))
            .resume(),
        ),
    };
  },
};

for (const [transport, subscribe] of Object.entries(SUBSCRIBERS)) {
  test(`${transport}: a client that stops reading is unsubscribed after a bounded number of events, and then cut off`, () =>
    served({ limits: { stallMs: 200 }, graceMs: 60_000 }, async (url, _logged, server) => {
      const client = await subscribe(url);
      await until(() => posted.observed);
      const text = 'x'.repeat(20_000);
      let sent = 0;
      for (; posted.observed && sent < 20_000; sent++) {
        posted.next(new Post(text, 'ada'));
        if (sent % 10 === 0) await pause();
      }
      // The subscription's buffer of 1,000, and what the kernel holds.
      assert.ok(sent < 3000, `${sent} events were taken`);
      await pause(700);
      const ending = await client.resume();
      assert.ok(ending[0] === 1006 || ending.code === 'ECONNRESET', `ended with ${ending}`);
      await server.close();
    }));
}

test('a socket that asks without reading is cut off', () =>
  served({ limits: { backlogBytes: 1_000_000 } }, async (url) => {
    const { socket, send, subscribe } = await rawSocket(url);
    subscribe('1', POSTED);
    await until(() => posted.observed);
    socket.pause();
    for (let count = 0; count < 500 && posted.observed; count++)
      await pause(send({ type: 'ping', payload: { text: 'x'.repeat(200_000) } }) ?? 1);
    assert.not(posted.observed);
    socket.terminate();
  }));

/** Holds the authorizer of `count` subscriptions while `leave` runs, then lets it admit them. */
async function leavingDuringSetUp(count, leave) {
  let release = () => {};
  Object.assign(gate, { waiting: 0, passed: 0, held: new Promise((resolve) => (release = resolve)) });
  await leave(() => until(() => gate.waiting === count));
  await pause(30);
  release();
  await until(() => gate.passed === count);
  await pause(30);
}

test('a client that disconnects during set-up leaves no subscription', () =>
  served({ context: () => new Viewer('slow') }, async (url) => {
    await leavingDuringSetUp(2, async (arrived) => {
      const { socket, subscribe } = await rawSocket(url);
      subscribe('1', POSTED);
      const events = openEvents(url, 'slow');
      await arrived();
      socket.terminate();
      events.destroy();
    });
    assert.not(posted.observed);

    const { socket, subscribe, send } = await rawSocket(url);
    await leavingDuringSetUp(2, async (arrived) => {
      subscribe('same', POSTED);
      send({ id: 'same', type: 'complete' });
      subscribe('same', POSTED);
      await arrived();
    });
    socket.terminate();
    await until(() => !posted.observed);
  }));

test('close lets requests in flight finish on every transport, and breaks off subscriptions', () =>
  served({}, async (url, _logged, server) => {
    const { subscribe, closed } = await rawSocket(url);
    subscribe('1', POSTED);
    openEvents(url, 'ada');
    await until(() => posted.observers.length === 2);
    let answers = [];
    await leavingDuringSetUp(3, async (arrived) => {
      answers = Object.values(ASK).map((ask) => ask(url, '{ me }', {}, 'slow'));
      await arrived();
      server.close();
    });
    assert.equal(await Promise.all(answers), Array(3).fill({ data: { me: 'slow' } }));
    await server.close();
    assert.equal(
      [(await closed)[0], posted.observed, await post(url, '{ me }').catch(() => 'refused')],
      [1001, false, 'refused'],
    );
  }));

test.run();
