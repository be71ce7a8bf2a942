import { once } from 'node:events';
import { request } from 'node:http';
import { buildSchema, GraphQLError } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { served } from '../support/served.js';
import { post, withServer } from '../support/servers.js';

/** The answer to an operation that has been asked before. */
const repeated = async (url, query, variables?) => (await post(url, query, variables)) && post(url, query, variables);

test('a query is compiled once it is repeated, and still answers each caller as their own', () =>
  served({}, async (url) => {
    const ask = async (token) => await post(url, '{ executor posts { path } }', {}, { token });
    const answer = (executor, saw) => ({ data: { executor, posts: [{ path: 'path' }] }, extensions: { saw } });
    assert.equal(
      [await ask('ada'), await ask('ben'), await ask('ada')],
      [answer('interpreted', 'for ada'), answer('compiled', 'for ben'), answer('compiled', 'for ada')],
    );
  }));

test('the cache is bounded', () =>
  served({}, async (url) => {
    await repeated(url, '{ executor }');
    for (let n = 0; n < 12; n++) await post(url, `{ me } # ${n} ${' '.repeat(100_000)}`);
    assert.equal(await post(url, '{ executor }'), { data: { executor: 'interpreted' } });
  }));

test('compile: false turns it off', () =>
  served({ compile: false }, async (url) =>
    assert.equal(await repeated(url, '{ executor }'), { data: { executor: 'interpreted' } }),
  ));

test('a missing variable inside an input stays omitted', () =>
  served({}, async (url) => {
    const query = 'query ($a: Int, $b: Int) { executor(input: { a: $a, b: $b }) }';
    assert.equal(await repeated(url, query, { a: 1, b: 2 }), { data: { executor: 'compiled a,b' } });
    assert.equal(await post(url, query, { a: 1 }), { data: { executor: 'compiled a' } });
  }));

test("aliases whose paths spell alike do not give one field another's info", () =>
  served({}, async (url) => {
    const { data } = await repeated(url, '{ posts { a_b: path b: self { a: other } } }');
    assert.equal(data.posts, [{ a_b: 'path', b: { a: 'other' } }]);
  }));

test('a compiled query answers an error itself, whether it nulls its own field or spreads', () =>
  served({}, async (url, logged) => {
    const { data, errors } = await repeated(url, '{ executor failing(how: "on purpose") }');
    assert.equal(
      [data, errors],
      [
        { executor: 'compiled', failing: null },
        [
          {
            message: 'Sold out',
            locations: [{ line: 1, column: 12 }],
            path: ['failing'],
            extensions: { code: 'SOLD_OUT' },
          },
        ],
      ],
    );
    const spread = await repeated(url, '{ executor fragile { name } }');
    assert.equal(
      [spread.data, spread.errors[0].path, logged.length],
      [{ executor: 'compiled', fragile: null }, ['fragile', 'name'], 2],
    );
  }));

test('@skip, @include and literals of custom scalars compile', () =>
  served({}, async (url) => {
    const query =
      'query ($on: Boolean = true) { executor me @include(if: $on) echo(value: { a: [1] }) @skip(if: $on) }';
    assert.equal(await repeated(url, query), { data: { executor: 'compiled', me: 'ada' } });
    assert.equal(await post(url, query, { on: false }), { data: { executor: 'compiled', echo: { a: [1] } } });
  }));

test("a resolver's GraphQLError is shown even in the words of a scalar's complaint", async () => {
  const schema = buildSchema('type Query { stock: Int, lie: Int }');
  const { stock, lie } = schema.getQueryType().getFields();
  stock.resolve = () => Promise.reject(new GraphQLError('Int cannot represent our stock.'));
  lie.resolve = () => 'hunter2';
  await withServer(schema, {}, async (url) => {
    for (let run = 0; run < 2; run++) {
      const { errors } = await post(url, '{ stock lie }');
      assert.equal(
        errors.map(({ message }) => message),
        ['Int cannot represent our stock.', 'Unexpected error.'],
      );
    }
  });
});

test('a client that offers to upgrade to HTTP/2 is answered in HTTP/1.1', () =>
  served({}, async (url) => {
    const headers = { 'content-type': 'application/json', connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c' };
    const [response] = await once(
      request(url, { method: 'POST', headers, agent: false }).end('{"query":"{ me }"}'),
      'response',
    );
    assert.is((await response.toArray()).join(''), '{"data":{"me":"ada"}}');
  }));

test.run();
