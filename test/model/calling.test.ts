import { execute, graphqlSync, parse } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Counter, Session, Tenant } from '../fixtures/calling/calling.js';
import { buildFixture, dataOf, failureOf, received, run } from '../support/api.js';

const schema = await buildFixture('calling');
const USER = '{ user(before: "<", after: ">") }';

test('injected parameters are no arguments, in any position', () => {
  const fields = schema.getQueryType().getFields();
  const names = (field) => fields[field].args.map(({ name }) => name);
  assert.equal(['user', 'maybeUser', 'plainContext', 'described'].map(names), [['before', 'after'], [], [], ['count']]);
});

test('a @Context class is the context value, or a property of it', async () => {
  const session = new Session('ada');
  for (const context of [session, { other: 1, session }, Object.create({ session }), { session, again: session }]) {
    assert.equal(await dataOf(schema, USER, context), { user: '<ada>' });
  }
});

test('a missing context is an error that says how to supply it, or undefined if optional', async () => {
  for (const context of [undefined, null, 'text', { session: { user: 'a lookalike' } }]) {
    assert.match(
      (await run(schema, USER, context)).errors[0].message,
      /No Session is available\. Pass an instance as the context value/,
    );
    assert.equal(await dataOf(schema, '{ maybeUser }', context), { maybeUser: 'undefined' });
  }
});

test('an instance of a second copy of the class is told apart from none', async () => {
  const { errors } = await run(schema, USER, { session: new (class Session {})() });
  assert.match(errors[0].message, 'a second class with that name');
});

test('two candidates in the context are refused, not guessed between', async () => {
  const { errors } = await run(schema, USER, { real: new Session('ada'), impersonated: new Session('ben') });
  assert.match(errors[0].message, 'more than one Session');
});

test('Context<T> and the environment are injected', async () => {
  const context = { locale: 'fr', session: new Session('ada') };
  assert.equal(await dataOf(schema, '{ plainContext described(count: 3) bareRoom { sourceIsThis } self }', context), {
    plainContext: 'fr',
    described: '3 3 fr described ada',
    bareRoom: { sourceIsThis: true },
    self: 'Calls',
  });
});

test('aliased root fields have a scope each, whatever the context and the timing', async () => {
  const source = `{
    slow: room(name: "acme", delay: 15) { tenant inner { inner { tenant } } }
    __proto__: room(name: "globex") { inner { tenant } }
    bareRoom { tenant }
  }`;
  const expected =
    '{"slow":{"tenant":"acme","inner":[{"inner":[{"tenant":"acme"}]}]},"__proto__":{"inner":[{"tenant":"globex"}]},"bareRoom":{"tenant":null}}';
  for (const context of [undefined, Object.freeze({})])
    assert.is(JSON.stringify(await dataOf(schema, source, context)), expected);
});

test('what is provided wins over the context, and outlives neither the field nor the request', async () => {
  const context = { tenant: new Tenant('from context') };
  assert.equal(await dataOf(schema, '{ x: room(name: "acme") { tenant } }', context), { x: { tenant: 'acme' } });
  assert.equal(await dataOf(schema, '{ x: bareRoom { tenant } }', context), { x: { tenant: 'from context' } });
});

test('concurrent requests that share a document, a context and variables do not meet', async () => {
  const document = parse(
    'query ($name: String!, $delay: Int!) { room(name: $name, delay: $delay) { inner { tenant } } }',
  );
  const contextValue = {};
  const ask = async (name, delay) =>
    received(await execute({ schema, document, contextValue, variableValues: { name, delay } })).data.room.inner[0]
      .tenant;
  assert.equal(await Promise.all([ask('a', 20), ask('b', 0), ask('c', 10)]), ['a', 'b', 'c']);
});

test('synchronous steps make no promise, and a plain property has no resolver', () => {
  assert.equal(received(graphqlSync({ schema, source: '{ bareRoom { plain inner { tenant } } }' })), {
    data: { bareRoom: { plain: 'plain', inner: [{ tenant: null }] } },
  });
  assert.is(schema.getType('Room').getFields().plain.resolve, undefined);
});

test('a class of instance methods is made once per build, by options.instantiate', async () => {
  const made = [];
  const instantiate = async (type) => {
    made.push(type.name);
    return type === Counter ? new Counter(10) : new type();
  };
  const other = await buildFixture('calling', { instantiate });
  assert.equal(made.sort(), ['Counter', 'Open']);
  assert.equal(await dataOf(other, '{ a: counted b: counted peek }'), { a: 10, b: 20, peek: 20 });
  assert.equal(await dataOf(schema, '{ peek }'), { peek: 0 });
});

test('what instantiate cannot make fails the build, with its cause', async () => {
  const cause = new Error('no provider');
  const error = await failureOf(
    buildFixture('calling', { instantiate: (type) => (type === Counter ? Promise.reject(cause) : {}) }),
  );
  assert.equal(
    [...new Set(error.diagnostics.map(({ code, message }) => `${code} ${message.split('.')[0]}`))],
    [
      'instantiation-failed Counter could not be instantiated: no provider',
      'instantiation-failed Open could not be instantiated: the instance of Open has no method allow()',
    ],
  );
  assert.instance(error.cause, Error);
});

test.run();
