import { execute, parse } from 'graphql';
import { Subscription } from 'graphql-model-builder';
import { concat, finalize, from, map, Observable, range, Subject, throwError } from 'rxjs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Event } from '../fixtures/subscriptions/streams.js';
import { assertType, brief, buildFixture, drain, listen, pause, received } from '../support/api.js';

const schema = await buildFixture('subscriptions');
const events = (...numbers) => numbers.map((n) => new Event(n));
const open = (field, context) => listen(schema, `subscription { ${field} { n } }`, context);
const numbersIn = async (stream) => (await drain(stream)).map((event) => event?.n ?? event);
const emit = (subject, ...numbers) => {
  for (const event of events(...numbers)) subject.next(event);
};

async function* generate(items) {
  for (const item of items) {
    if (item instanceof Error) throw item;
    yield item;
  }
}

test("a field's type is that of its events", () => {
  assertType(
    schema,
    'Subscription',
    'type Subscription { events: Event! promised: Event iterated: Event! generated(count: Int!): [Event!]! checked: Event! small: Event! latest: Int! }',
  );
});

test('a denied event is skipped, from any kind of source, nullable or not', async () => {
  assert.equal(await numbersIn(await open('events', { stream: from(events(1, -1, 2)) })), [1, 2]);
  assert.equal(await numbersIn(await open('promised', { stream: from([...events(-1, 1), null]) })), [1, null]);
  assert.equal(await numbersIn(await open('iterated', { stream: generate(events(-1, -2, 3)) })), [3]);
});

test('lists in events, and fields below them, are restricted', async () => {
  assert.equal(await drain(await open('generated(count: 2)', {})), [[{ n: 0 }], [{ n: 1 }]]);
  const stream = await listen(schema, 'subscription { events { neighbours { n } } }', { stream: from(events(5)) });
  assert.equal(await drain(stream), [{ neighbours: [{ n: 6 }] }]);
});

test('a denied subscriber reaches neither the wrapper nor the method', async () => {
  const log = [];
  assert.equal(brief(received(await open('events', { log, admit: async () => false }))).errors, ['events: FORBIDDEN']);
  assert.equal(log, ['authorizer']);
});

test('wrappers run once, and each event is a scope that keeps what was provided on opening', async () => {
  const log = [];
  const stream = await listen(schema, 'subscription { events { badge neighbours { n } } }', {
    log,
    stream: from(events(1, 2)),
  });
  assert.equal(
    (await drain(stream)).map(({ badge }) => badge),
    ['badge 1', 'badge 1'],
  );
  assert.equal(log, ['authorizer', 'wrapper', 'method', 'create', 'create']);
});

test('reauthorize asks before each event, and ends the stream with FORBIDDEN', async () => {
  for (const answer of [(verdict) => verdict, async (verdict) => verdict]) {
    const subject = new Subject();
    const verdicts = [true, true, true, false, true];
    const stream = await listen(schema, 'subscription { checked { badge } }', {
      log: [],
      stream: subject,
      admit: () => answer(verdicts.shift()),
    });
    emit(subject, 1, 2, 3, 4);
    assert.equal(await drain(stream), [{ badge: 'badge 2' }, { badge: 'badge 4' }, '! FORBIDDEN']);
    assert.not(subject.observed);
  }
});

test('events keep their order under async rules and overlapping reads', async () => {
  const allow = ({ n }) => pause(n).then(() => n !== 5);
  const stream = await open('events', { allow, stream: from(events(20, 5, 1, 10)) });
  const reads = await Promise.all([stream.next(), stream.next(), stream.next(), stream.next()]);
  assert.equal(
    reads.map(({ value, done }) => done || value.data.events.n),
    [20, 1, 10, true],
  );
});

test('nothing is lost between subscribing and the first read', async () => {
  const subject = new Subject();
  const stream = await open('events', { stream: subject });
  emit(subject, 1, 2);
  await pause(2);
  subject.complete();
  assert.equal(await numbersIn(stream), [1, 2]);
});

test('a burst of denied events neither fills the buffer nor deepens the stack', async () => {
  const subject = new Subject();
  const stream = await open('small', { stream: subject });
  const reading = numbersIn(stream);
  for (let count = 0; count < 50_000; count++) emit(subject, -1);
  emit(subject, 7);
  subject.complete();
  assert.equal(await reading, [7]);
  assert.equal(
    await numbersIn(await open('iterated', { stream: generate(events(...Array(20_000).fill(-1), 8)) })),
    [8],
  );
});

test('a source error comes after the events before it', async () => {
  const failing = concat(
    from(events(1, 2)),
    throwError(() => new Error('source broke')),
  );
  assert.equal(await numbersIn(await open('events', { stream: failing, allow: async () => true })), [
    1,
    2,
    '! source broke',
  ]);
  assert.equal(
    await numbersIn(await open('iterated', { stream: generate([...events(1), new Error('source broke')]) })),
    [1, '! source broke'],
  );
});

test("one subscriber's error ends that subscription alone", async () => {
  const subject = new Subject();
  const fragile = subject.pipe(map((event) => (event.n === 2 ? assert.unreachable('fragile') : event)));
  const [first, second] = [await open('events', { stream: fragile }), await open('events', { stream: subject })];
  emit(subject, 1, 2, 3);
  subject.complete();
  assert.equal(
    [await numbersIn(first), await numbersIn(second)],
    [
      [1, '! fragile'],
      [1, 2, 3],
    ],
  );
});

test('a rule that throws fails that event, and shows nothing of it', async () => {
  const rule = ({ n }) => n !== 2 || assert.unreachable('rule broke');
  for (const allow of [rule, async (event) => rule(event)]) {
    assert.equal(await numbersIn(await open('events', { allow, stream: from(events(1, 2, 3)) })), [
      1,
      'events: rule broke',
      3,
    ]);
  }
});

test('closing unsubscribes at once: before any read, with a read pending, and while a rule is waiting', async () => {
  for (const [reads, emitted] of [
    [false, false],
    [true, false],
    [true, true],
  ]) {
    const subject = new Subject();
    const stream = await open('events', { stream: subject, allow: () => new Promise(() => {}) });
    const read = reads ? stream.next() : { done: true };
    if (emitted) emit(subject, 1);
    assert.ok(subject.observed);
    stream.return();
    assert.not(subject.observed);
    assert.equal([(await read).done, (await stream.next()).done], [true, true]);
  }
});

test('closing does not wait for an iterator that is stuck', async () => {
  let returned = 0;
  const never = () => new Promise(() => {});
  const iterator = { next: never, return: () => ++returned && never(), [Symbol.asyncIterator]: () => iterator };
  const stream = await open('iterated', { stream: iterator });
  const read = stream.next();
  await stream.return();
  assert.equal([(await read).done, returned], [true, 1]);
});

test('an async iterable is read no faster than its subscriber reads', async () => {
  let made = 0;
  const endless = async function* () {
    while (true) yield new Event(made++);
  };
  const stream = await open('iterated', { stream: endless() });
  await stream.next();
  await pause(5);
  assert.is(made, 1);
  await stream.return();
});

test('a full buffer lets go of the source, and ends the stream with SLOW_CONSUMER', async () => {
  const subject = new Subject();
  const stream = await open('small', { stream: subject });
  emit(subject, 1, 2, 3);
  assert.ok(subject.observed);
  emit(subject, 4);
  assert.not(subject.observed);
  assert.equal(await numbersIn(stream), [1, 2, 3, '! SLOW_CONSUMER']);
});

test('the default buffer holds 10,000 events, also from a source that emits while subscribing', async () => {
  let finalized = false;
  const burst = new Observable((subscriber) => emit(subscriber, ...Array(10_001).keys())).pipe(
    finalize(() => (finalized = true)),
  );
  const stream = await open('events', { stream: burst });
  assert.ok(finalized);
  assert.equal((await numbersIn(stream)).slice(9_999), [9_999, '! SLOW_CONSUMER']);
});

test('drop-oldest keeps the latest events', async () => {
  assert.equal(await drain(await listen(schema, 'subscription { latest }', { stream: range(1, 10) })), [8, 9, 10]);
});

test('what is no stream is refused', async () => {
  assert.match(
    (await open('events', { stream: events(1) })).errors[0].message,
    'must return an Observable or an AsyncIterable',
  );
});

test('a subscription that is run with execute shows nothing', async () => {
  const rootValue = { events: new Event(-1), value: new Event(-1) };
  const { data, errors } = await execute({
    schema,
    document: parse('subscription { events { n } }'),
    rootValue,
    contextValue: {},
  });
  assert.equal([data, errors.length], [null, 1]);
});

test('unfit options are refused', () => {
  for (const options of [{ bufferSize: 0 }, { bufferSize: 1.5 }, { overflow: 'ignore' }, { reauthorise: true }]) {
    assert.throws(() => Subscription(options), /@Subscription takes/);
  }
});

test.run();
