import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { fromGlobalId, printSchema, RelayNode, toGlobalId } from 'graphql-model-builder';
import { Key, Override } from 'graphql-model-builder/federation';
import * as relay from 'graphql-relay';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loads } from '../fixtures/federation/products.js';
import { assertType, buildFixture, dataOf, outcomeOf } from '../support/api.js';

const schema = await buildFixture('federation', { federation: true });
const sdlOf = async (built) => (await dataOf(built, '{ _service { sdl } }'))._service.sdl;
const sdl = await sdlOf(schema);

const entities = (representations, selection, on = schema) =>
  outcomeOf(
    on,
    `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`,
    {},
    { all: representations },
  );
const product = (fields) => ({ __typename: 'Product', ...fields });

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])';
const OTHERS = {
  users: `type User @key(fields: "email") { email: ID! name: String totalProductsCreated: Int @shareable joinedAt: DateTime! unit: Unit }
    scalar DateTime enum Unit { Kilo } type Query { me: User }
    type PageInfo @shareable { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }`,
  inventory: `type Product @key(fields: "id") { id: ID! weight: Float } type Query { inventory: Inventory }
    interface Inventory @key(fields: "id") { id: ID! } type Depot implements Inventory @key(fields: "id") { id: ID! }`,
};

test('the SDL has each directive, and composes with other subgraphs', () => {
  const wanted = [
    'type Product @key(fields: "id") @key(fields: "sku package") @key(fields: "sku variation { id }") @custom',
    'createdBy: User @provides(fields: "totalProductsCreated")',
    'notes: String @tag(name: "internal") @tag(name: "beta")',
    'name: String @override(from: "users")',
    'postage: Float @requires(fields: "weight")',
    'weight: Float @external',
    'unit: String @inaccessible',
    'type Dimension @shareable',
    'type PageInfo @shareable',
    'type Inventory @key(fields: "id") @interfaceObject',
    'type Elsewhere @key(fields: "id", resolvable: false)',
    '@composeDirective(name: "@custom")',
  ];
  assert.equal(
    wanted.filter((text) => !sdl.includes(text)),
    [],
    sdl,
  );
  assert.not.match(sdl, /_entities|_Any|directive @key/);
  const others = Object.entries(OTHERS).map(([name, text]) => ({ name, typeDefs: parse(`${LINK} ${text}`) }));
  const { errors, supergraphSdl, publicSdl } = composeServices([{ name: 'products', typeDefs: parse(sdl) }, ...others]);
  assert.equal(
    errors?.map(({ message }) => message),
    undefined,
  );
  assert.match(supergraphSdl, /type Product[^{]*(?:\{[^}]*\}[^{]*)?@custom/);
  assert.not.match(publicSdl, 'unit: String');
  assertType(schema, '_Entity', 'union _Entity = Book | Film | Inventory | Product | User');
});

test('without the option there is no subgraph, and a warning', async () => {
  const warnings = [];
  const plain = await buildFixture('federation', { onWarning: ({ code }) => warnings.push(code) });
  assert.not.match(printSchema(plain), /_entities|@key|@tag|@shareable/);
  assert.is(warnings[0], 'no-effect');
});

test('single, compound and nested keys find their rows, one call for each key, in position', async () => {
  loads.length = 0;
  const all = [
    { id: '1' },
    { sku: 'a', package: 'box' },
    { id: 9 },
    { sku: 'a', variation: { id: 'red', more: 1 } },
    { id: '2' },
    { id: 1 },
    { id: 'abc' },
  ];
  const found = { id: '1' };
  assert.equal(await entities(all.map(product), '... on Product { id }'), {
    data: { _entities: [found, found, null, found, null, found, null] },
    errors: [],
  });
  assert.equal(loads, [[1, 9, 2], [{ sku: 'a', package: 'box' }], [{ sku: 'a', variation: { id: 'red' } }]]);
});

test('a malformed representation or a failure is an error at its own index', async () => {
  const malformed = [
    7,
    {},
    { __typename: 'Variation', id: 'red' },
    { __typename: 'Elsewhere', id: '1' },
    { __typename: 'constructor' },
    product({ sku: 'a' }),
    product({ id: { a: 1 } }),
    product({ id: null }),
    product({ sku: 'a', variation: 'red' }),
    product({ id: 1, weight: 'heavy' }),
  ];
  assert.equal(await entities([...malformed, product({ id: 13 }), product({ id: 1 })], '... on Product { id }'), {
    data: { _entities: [...malformed.map(() => null), null, { id: '1' }] },
    errors: [...malformed.map((_, index) => `_entities.${index}: BAD_USER_INPUT`), '_entities.10: unlucky'],
  });
});

test('more than 10,000 are refused', async () => {
  const many = (count) => Array(count).fill(product({ id: 1 }));
  assert.equal((await entities(many(10_001), '__typename')).errors, ['_entities: LIMIT_EXCEEDED']);
  assert.equal(
    (await outcomeOf(schema, 'query ($ids: [ID!]!) { nodes(ids: $ids) { id } }', {}, { ids: Array(10_001).fill('a') }))
      .errors,
    ['nodes: LIMIT_EXCEEDED'],
  );
});

test("required values reach their own position alone, and neither a rule nor the loader's row", async () => {
  const { data } = await entities(
    [product({ id: 1, weight: 2, notes: 'forged' }), product({ id: 1 }), product({ id: 1, weight: 4 })],
    '... on Product { postage notes }',
  );
  assert.equal(
    data._entities,
    [4, null, 8].map((postage) => ({ postage, notes: null })),
  );
});

test('a stub is its representation, of which only keys and required fields are read, through their scalars', async () => {
  const user = {
    __typename: 'User',
    email: 'a@b',
    totalProductsCreated: 3,
    joinedAt: '2020-01-01T00:00:00Z',
    unit: 'Kilo',
    isAdmin: true,
  };
  assert.equal(
    (
      await entities(
        [user, { __typename: 'Inventory', id: 5 }],
        '__typename ... on User { email summary isAdmin } ... on Inventory { shelf }',
      )
    ).data._entities,
    [
      { __typename: 'User', email: 'a@b', summary: '3 2020 kg', isAdmin: null },
      { __typename: 'Inventory', shelf: 'shelf 5' },
    ],
  );
});

test("an interface's key and loader serve its implementers, each for its own rows", async () => {
  const asked = [
    ['Media', 'b1'],
    ['Media', 'f1'],
    ['Book', 'b1'],
    ['Book', 'f1'],
  ].map(([__typename, code]) => ({ __typename, code }));
  assert.equal(
    (await entities(asked, '__typename')).data._entities.map((each) => each?.__typename),
    ['Book', 'Film', 'Book', undefined],
  );
});

test('a node is found by the id that it shows, and an id that names nothing is null', async () => {
  const id = relay.toGlobalId('Book', 'b:1/é');
  assert.equal(await dataOf(schema, `{ node(id: "${id}") { id ... on Book { code } } }`), {
    node: { id, code: 'b:1/é' },
  });
  const ids = [
    '',
    'garbage',
    `${id} `,
    toGlobalId('Product', 1),
    toGlobalId('Media', 'b'),
    toGlobalId('Book', 'b', 'acme'),
    toGlobalId('Film', 'b'),
    id,
  ];
  assert.equal((await dataOf(schema, `{ nodes(ids: ${JSON.stringify(ids)}) { id } }`)).nodes, [
    ...Array(7).fill(null),
    { id },
  ]);
  assert.equal(fromGlobalId(toGlobalId('Book', ':', 'a:/%')), { type: 'Book', id: ':', within: 'a:/%' });
  assert.is(fromGlobalId('garbage'), undefined);
});

test('an object that two loaders share has the wrappers of the type that it was asked for as', async () => {
  const source = `{ nodes(ids: ["${toGlobalId('Whisper', 1)}", "${toGlobalId('Poster', 1)}"]) { __typename ... on Poster { text } ... on Whisper { text } } }`;
  assert.equal((await dataOf(schema, source)).nodes, [
    { __typename: 'Whisper', text: '...' },
    { __typename: 'Poster', text: 'For all' },
  ]);
  assert.match(
    (await outcomeOf(schema, source, { drop: true })).errors.join(),
    /^nodes.0: A wrapper of Whisper must return one value for each key[^:]*$/,
  );
});

test('under graphql-jit, each item of _entities and nodes has its type', async () => {
  const source = `{ _entities(representations: [{ __typename: "Product", id: 1 }]) { __typename }
    nodes(ids: ["${toGlobalId('Film', 'f1')}"]) { __typename } }`;
  assert.equal(JSON.parse(JSON.stringify(await compileQuery(schema, parse(source)).query(undefined, {}, {}))), {
    data: { _entities: [{ __typename: 'Product' }], nodes: [{ __typename: 'Film' }] },
  });
});

test("under naming, field sets and representations have the clients' names", async () => {
  const rename = (name) => `x_${name}`;
  const renamed = await buildFixture('federation', {
    federation: true,
    roots: { query: 'Root' },
    naming: { type: rename, field: rename, argument: rename, enumValue: rename },
  });
  const text = await sdlOf(renamed);
  for (const part of [
    '@key(fields: "x_sku x_variation { x_id }")',
    '@provides(fields: "x_totalProductsCreated")',
    'query: Root',
  ])
    assert.match(text, part);
  const user = { __typename: 'x_User', x_email: 'a', x_joinedAt: '2020-01-01T00:00:00Z', x_unit: 'x_Kilo' };
  assert.equal(
    await entities(
      [{ __typename: 'x_Product', x_sku: 'a', x_variation: { x_id: 'red' } }, user, product({ id: 1 })],
      '... on x_Product { x_id } ... on x_User { x_summary }',
      renamed,
    ),
    {
      data: { _entities: [{ x_id: '1' }, { x_summary: 'undefined 2020 kg' }, null] },
      errors: ['_entities.2: BAD_USER_INPUT'],
    },
  );
});

test("a caching wrapper cannot hand one tenant's row to another", async () => {
  const ask = async (org) =>
    (await dataOf(schema, `{ node(id: "${toGlobalId('Tile', 1, org)}") { ... on Tile { org } } }`)).node;
  assert.equal([await ask('a'), await ask('b')], [{ org: 'a' }, null]);
});

test('a subgraph can leave node and nodes to another, and keep its global ids', async () => {
  const text = await sdlOf(await buildFixture('federation', { federation: { nodes: false } }));
  assert.equal(
    [sdl.includes('node(id'), /nodes?\(id/.test(text), text.includes('implements Node')],
    [true, false, true],
  );
});

test('unfit options throw', () => {
  assert.throws(() => Key('id', { witihn: 'a' }), /@Key takes/);
  assert.throws(() => Key('id', { within: { member: 'a' } }), /within of @Key/);
  assert.throws(() => RelayNode({ stub: true }), /takes \{ within/);
  assert.throws(() => Override({}), /takes its from/);
  assert.throws(() => toGlobalId('Book', undefined), /toGlobalId takes/);
});

test('renamed root types all reach the supergraph', async () => {
  const usual = ['query: Query', 'mutation: Mutation', 'subscription: Subscription'];
  for (const roots of [{}, { query: 'Reads' }, { mutation: 'Writes' }, { subscription: 'Events' }]) {
    const text = await sdlOf(await buildFixture('federation-roots', { federation: true, roots }));
    const { errors, supergraphSdl = '' } = composeServices([{ name: 'only', typeDefs: parse(text) }]);
    assert.equal([errors, usual.filter((root) => supergraphSdl.includes(root))], [undefined, usual], text);
  }
});

test('in a subgraph, only a root type may have the usual name of one', async () => {
  const options = { federation: true, roots: { subscription: 'Events' }, naming: { type: () => 'Subscription' } };
  const { message } = await buildFixture('federation-roots', options).catch((error) => error);
  assert.match(message, /model\.ts\S* invalid-name.*belongs to the supergraph/);
});

test.run();
