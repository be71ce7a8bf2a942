import { buildSchema } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pause } from '../support/api.js';
import { answerOf, lineOf, linesOf, STREAMS, TRANSPORTS } from '../support/fair.js';
import { gather, socketClient, until, withServer } from '../support/servers.js';

const DAY_MS = 86_400_000;
const TICKS = 'subscription { ticks }';

let open = 0;
const schema = buildSchema('type Query { one: Int } type Subscription { ticks: Int! silence: Int! broken: Int! }');
const { ticks, silence, broken } = schema.getSubscriptionType().getFields();
const streamOf = (next) => () => {
  open++;
  // graphql 17 may close a stream twice.
  let isOpen = true;
  const close = async () => {
    if (isOpen) open--;
    isOpen = false;
    return { done: true };
  };
  return { [Symbol.asyncIterator]: () => ({ next, return: close }) };
};
ticks.subscribe = streamOf(() => pause(5).then(() => ({ value: { ticks: 1 } })));
silence.subscribe = streamOf(() => new Promise(() => {}));
broken.subscribe = streamOf(() => pause().then(() => Promise.reject(new Error('The source is down.'))));

/** A user's name lists in how many milliseconds their credentials end. */
function context({ headers, connectionParams, expireAt }) {
  for (const ms of (connectionParams?.user ?? headers.get('user')).split(' '))
    expireAt(new Date(Date.now() + Number(ms)));
  return {};
}

const served = (options, use) => withServer(schema, { context, ...options }, use);
/** All that a stream gave. One that never ends is left after a while, to fail the comparison. */
async function outcomeOf({ seen, ended, stop }) {
  const timer = setTimeout(stop, 20_000);
  await ended.finally(() => clearTimeout(timer));
  return seen.map(lineOf);
}

test.after.each(() => until(() => open === 0));

for (const [transport, send] of Object.entries(STREAMS)) {
  for (const options of [{}, { compile: false }, { plugins: [{}] }])
    test(`${transport}, ${JSON.stringify(options)}: a subscription ends at the earliest date, whether events come or not`, () =>
      served(options, async (url, logged) => {
        const [past, silent, busy] = await Promise.all([
          outcomeOf(send(url, TICKS, '-1')),
          outcomeOf(send(url, 'subscription { silence }', `${DAY_MS} 200 ${DAY_MS}`)),
          outcomeOf(send(url, TICKS, '400')),
        ]);
        const ending = ['! UNAUTHENTICATED'];
        assert.equal([past, silent, busy.filter((line) => line !== '1')], [ending, ending, ending]);
        assert.is(busy.at(-1), ending[0]);
        await until(() => open === 0);
        assert.equal(logged, []);
      }));

  test(`${transport}: a date months away, which no timer can hold, ends nothing`, () =>
    served({}, async (url) => {
      const warnings = [];
      const warn = ({ name }) => name === 'TimeoutOverflowWarning' && warnings.push(name);
      process.on('warning', warn);
      const client = send(url, TICKS, String(200 * DAY_MS));
      assert.equal(new Set(await linesOf(client, 10)), new Set(['1']));
      client.stop();
      process.off('warning', warn);
      assert.equal(warnings, []);
    }));

  test(`${transport}: any source that would fail again and again ends at its first failure`, () =>
    served({}, async (url, logged) => {
      assert.equal(await outcomeOf(send(url, 'subscription { broken }', '9000000')), ['! INTERNAL_SERVER_ERROR']);
      assert.equal(logged.map(String), ['Error: The source is down.']);
    }));

  test(`${transport}: an invalid date opens no subscription`, () =>
    served({}, async (url, logged) => {
      assert.is((await outcomeOf(send(url, TICKS, 'never'))).join(), '! INTERNAL_SERVER_ERROR');
      assert.match(logged[0].message, 'expireAt takes a valid Date');
    }));
}

test("one subscription's end leaves the others on its socket open", () => {
  const lives = [DAY_MS, 100];
  return served({ context: ({ expireAt }) => expireAt(new Date(Date.now() + lives.shift())) }, async (url) => {
    const client = socketClient(url);
    const lasting = gather(client, TICKS);
    await linesOf(lasting, 1);
    assert.is((await outcomeOf(gather(client, TICKS))).at(-1), '! UNAUTHENTICATED');
    assert.equal(new Set(await linesOf(lasting, lasting.seen.length + 3)), new Set(['1']));
    lasting.stop();
  });
});

test('a query is not affected', () =>
  served({}, async (url) => {
    for (const send of Object.values(TRANSPORTS))
      assert.equal(await answerOf(send(url, '{ one }', '-1')), { data: { one: null } });
  }));

test.run();
