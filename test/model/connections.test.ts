import fc from 'fast-check';
import { connectionFromArray, cursorToOffset, offsetToCursor } from 'graphql-relay';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Item } from '../fixtures/connections/items.js';
import { assertType, buildFixture, dataOf, outcomeOf, run } from '../support/api.js';

const schema = await buildFixture('connections');
const FIELDS =
  '{ totalCount edges { cursor node { n } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';
const PAGE = `query ($first: Int, $after: String, $last: Int, $before: String) { items(first: $first, after: $after, last: $last, before: $before) ${FIELDS} }`;
const pageOf = async (numbers, args = {}, more = {}) =>
  (await dataOf(schema, PAGE, { value: numbers.map((n) => new Item(n)), ...more }, args)).items;
const numbersIn = ({ edges }) => edges.map(({ node }) => node.n);

test('PageArgs spreads into arguments, and a Connection is the types of the Relay specification', () => {
  const argumentsOf = (field) =>
    schema
      .getQueryType()
      .getFields()
      [field].args.map(({ name, type }) => `${name}: ${type}`);
  assert.equal(argumentsOf('items'), ['first: Int', 'after: String', 'last: Int', 'before: String']);
  assert.equal(argumentsOf('words').sort(), [
    'after: String',
    'before: String',
    'first: Int',
    'last: Int',
    'prefix: String!',
  ]);
  assertType(
    schema,
    'ItemConnection',
    'type ItemConnection { edges: [ItemEdge!]! nodes: [Item!]! pageInfo: PageInfo! totalCount: Int }',
  );
  assertType(schema, 'ItemEdge', 'type ItemEdge { cursor: String! node: Item! }');
  assertType(
    schema,
    'PageInfo',
    'type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }',
  );
});

test('paginate agrees with graphql-relay on the rows that the caller may see', async () => {
  const cursors = (await pageOf([...Array(12).keys()])).edges.map(({ cursor }) => cursor);
  const ours = (theirs) => (theirs === null ? null : cursors[cursorToOffset(theirs)]);
  const maybe = fc.option(fc.nat(13), { freq: 2 });
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: -5, max: 9 }), { maxLength: 12 }),
    maybe,
    maybe,
    maybe,
    maybe,
    async (numbers, first, last, from, to) => {
      const visible = numbers.filter((n) => n >= 0).map((n) => ({ n }));
      const [after, before] = [from, to].map((offset) =>
        offset === null || visible.length === 0 ? null : offsetToCursor(offset % visible.length),
      );
      const { edges, pageInfo } = connectionFromArray(visible, { first, last, after, before });
      assert.equal(await pageOf(numbers, { first, last, after: ours(after), before: ours(before) }), {
        totalCount: visible.length,
        edges: edges.map(({ cursor, node }) => ({ cursor: ours(cursor), node })),
        pageInfo: { ...pageInfo, startCursor: ours(pageInfo.startCursor), endCursor: ours(pageInfo.endCursor) },
      });
    },
  );
  await fc.assert(property, { seed: 2015, numRuns: 400 });
});

test('pages are full, and neither counts nor cursors show that anything is hidden', async () => {
  const calls = [];
  const page = await pageOf([-1, 1, -2, -3, 2, -4], { first: 2 }, { calls });
  assert.equal(page, await pageOf([1, 2], { first: 2 }));
  assert.equal([numbersIn(page), page.totalCount, page.pageInfo.hasNextPage, calls], [[1, 2], 2, false, [6]]);
});

test('references and converted values are paged after they are judged', async () => {
  const { referred, converted } = await dataOf(
    schema,
    `{ referred(numbers: [-1, 100, 1, 2, 3], first: 2) ${FIELDS} converted(numbers: [-1, 1, 2, 3], first: 2) ${FIELDS} }`,
    {},
  );
  const expected = await pageOf([1, 2, 3], { first: 2 });
  assert.equal([referred, converted], [expected, expected]);
});

test('an interface that extends PageArgs adds arguments, and nodes may be scalars', async () => {
  assert.equal(await dataOf(schema, '{ words(prefix: "a", last: 1) { totalCount edges { node } } }'), {
    words: { totalCount: 2, edges: [{ node: 'ape' }] },
  });
});

test("in a page that the database cut, a denied node's edge is removed, and its cursor stays only if no other is left", async () => {
  const cut = async (numbers, pageInfo = {}) => {
    const edges = numbers.map((n) => ({ cursor: `at ${n}`, node: Promise.resolve({ n }) }));
    const parts = { edges, totalCount: 7, pageInfo: { hasNextPage: true, hasPreviousPage: false, ...pageInfo } };
    return (await dataOf(schema, `{ cut ${FIELDS} }`, { parts })).cut;
  };
  assert.equal(await cut([-1, 1, -2, 2, -3], { endCursor: 'at -3' }), {
    totalCount: 7,
    edges: [
      { cursor: 'at 1', node: { n: 1 } },
      { cursor: 'at 2', node: { n: 2 } },
    ],
    pageInfo: { hasNextPage: true, hasPreviousPage: false, startCursor: 'at 1', endCursor: 'at 2' },
  });
  assert.equal([(await cut([-1])).edges, (await cut([-1])).pageInfo.endCursor], [[], 'at -1']);
  assert.is((await cut([1], { endCursor: 'a token' })).pageInfo.endCursor, 'a token');
});

test('a size below 0 or above 1,000 is BAD_USER_INPUT, before the method runs', async () => {
  for (const size of ['first: -1', 'last: -1', 'first: 1001', 'last: 1001']) {
    assert.equal((await outcomeOf(schema, `{ cut(${size}) { totalCount } }`, {})).errors, ['cut: BAD_USER_INPUT']);
  }
  assert.equal(numbersIn(await pageOf([1], { first: 1000 })), [1]);
});

test('a forged cursor is BAD_USER_INPUT', async () => {
  const [{ cursor }] = (await pageOf([1])).edges;
  const encoded = ['offset:-1', 'offset:1.5', 'offset:01', 'offset:', 'offset:1e2', 'others:1'].map((text) =>
    Buffer.from(text).toString('base64url'),
  );
  for (const forged of ['', 'nonsense', `${cursor}=`, 'A'.repeat(100_000), ...encoded]) {
    for (const name of ['after', 'before']) {
      assert.equal((await outcomeOf(schema, PAGE, { value: [] }, { [name]: forged })).errors, [
        'items: BAD_USER_INPUT',
      ]);
    }
  }
});

test('a connection that was made by hand shows nothing', async () => {
  const { data, errors } = await run(schema, '{ forged { edges { node { n } } } }', {
    value: { edges: [{ cursor: '', node: new Item(-1) }] },
  });
  assert.equal(data, { forged: null });
  assert.match(errors[0].message, 'must come from paginate');
});

test.run();
