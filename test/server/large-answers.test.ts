// An answer of several megabytes is written in pieces, which must make no difference to the client.
import { buildSchema, GraphQLError, graphql } from 'graphql';
import { createHandler } from 'graphql-model-builder/server';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { answerOf, TRANSPORTS } from '../support/fair.js';
import { post, postRaw, withServer } from '../support/servers.js';

const schema = buildSchema(`scalar Any
  type Row { text: String any: Any } type Query { rows: [Row] wide: Any fails: Int unwritable: Any }`);
const text = 'Zoë "🌱"\n'.repeat(1000);
const RESOLVERS = {
  rows: () => [...Array(600).fill({ text, any: { at: new Date(0), gone: undefined, list: [undefined, 1] } }), null],
  wide: () => ({ gone: undefined, 'a "key"': [undefined, text.repeat(10), [], {}], at: new Date(0) }),
  fails: () => new GraphQLError('It failed.'),
  unwritable: () => 1n,
};
for (const [name, resolve] of Object.entries(RESOLVERS)) schema.getQueryType().getFields()[name].resolve = resolve;

const query = '{ rows { text __proto__: text any } wide fails }';
const { data, errors } = await graphql({ schema, source: query });
const expected = JSON.stringify([data, errors]);
const isExpected = (answer) => JSON.stringify([answer.data, answer.errors]) === expected;

for (const compile of [true, false])
  test(`compile ${compile}: every transport gives graphql's answer, and HTTP gives it in pieces`, () =>
    withServer(schema, { compile }, async (url) => {
      for (const [name, send] of Object.entries(TRANSPORTS))
        assert.ok(isExpected(await answerOf(send(url, query))), name);
      const { headers, body } = await postRaw(url, JSON.stringify({ query }));
      assert.equal(
        [headers.get('transfer-encoding'), headers.get('content-type')],
        ['chunked', 'application/json; charset=utf-8'],
      );
      await body.cancel();
    }));

test('it has the content type that a small answer has', () =>
  withServer(schema, {}, async (url) => {
    const types = ['application/json', 'application/graphql-response+json', '*/*'];
    const typeOf = async (query, accept) => {
      const { headers, body } = await postRaw(url, JSON.stringify({ query }), { accept });
      await body.cancel();
      return headers.get('content-type');
    };
    for (const accept of types.flatMap((first) => types.map((second) => `${first}, ${second}`)))
      assert.is(await typeOf(query, accept), await typeOf('{ fails }', accept), accept);
  }));

test('a handler under fetch gives the same answer', async () => {
  const handler = createHandler(schema);
  const response = await handler.fetch(new Request(`http://localhost/graphql?query=${encodeURIComponent(query)}`));
  assert.ok(isExpected(await response.json()));
  await handler.close();
});

test('a value that JSON cannot hold cuts the answer short and is logged, and the server serves on', () =>
  withServer(schema, {}, async (url, logged) => {
    assert.instance(await post(url, '{ rows { text } unwritable }').catch((error) => error), SyntaxError);
    assert.match(logged.join(), /BigInt/);
    assert.ok(isExpected(await post(url, query)));
  }));

test.run();
