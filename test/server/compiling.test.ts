import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { served } from '../support/served.js';
import { post } from '../support/servers.js';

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
    assert.equal(await post(url, query, { a: 1 }), { data: { executor: 'interpreted a' } });
  }));

test("aliases that graphql-jit would confuse do not give one field another's info", () =>
  served({}, async (url) => {
    const { data } = await repeated(url, '{ posts { a_b: path b: self { a: other } } }');
    assert.equal(data.posts, [{ a_b: 'path', b: { a: 'other' } }]);
  }));

test("an error that nulls its own field is answered by the compiled query, and one that spreads by graphql's", () =>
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
      [{ executor: 'interpreted', fragile: null }, ['fragile', 'name'], 2],
    );
  }));

test.run();
