import { toGlobalId } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, outcomeOf, testPath } from '../support/api.js';
import { database, exec, statementsOf } from '../support/database.js';
import { cli, folderWith, outputOf } from '../support/projects.js';

const schema = await buildFixture('tables-entered', { database, federation: true, strict: true });
await database.sync();
await exec(
  `insert into entered.basket select n, case when n <= 1000 then 'a' else 'b' end, 'c' || n, n = 2 from generate_series(1, 1001) n`,
);
await exec('insert into entered.line select n, n from generate_series(1, 1001) n');

const source =
  'query ($all: [_Any!]!) { _entities(representations: $all) { ... on Basket { code lines { nodes { id } } } } }';
const basket = (shopId, key) => ({ __typename: 'Basket', shopId, ...key });
const shown = (n) => ({ code: `c${n}`, lines: { nodes: [{ id: String(n) }] } });

test("a table's rows are found by key under its rules, each in its own tenant", async () => {
  const all = [
    basket('a', { databaseId: 1 }),
    basket('a', { databaseId: 2 }),
    basket('a', { databaseId: 1001 }),
    basket('b', { databaseId: 1001 }),
    basket('a', { code: 'c3' }),
    basket('a', { code: 'a\0' }),
    basket('a', { databaseId: 2 ** 40 }),
  ];
  assert.equal(await outcomeOf(schema, source, { shops: ['a'] }, { all }), {
    data: { _entities: [shown(1), null, null, null, shown(3), null, null] },
    errors: ['_entities.3: FORBIDDEN'],
  });
});

test('1,000 representations of one tenant take one statement, and one for the relation below', async () => {
  const all = Array.from({ length: 1000 }, (_, index) => basket('a', { databaseId: index + 1 }));
  let found = [];
  const statements = await statementsOf(
    async () => ({ _entities: found } = await dataOf(schema, source, { shops: ['a'] }, { all })),
  );
  assert.equal([statements.length, found.filter(Boolean).length, found[999]], [2, 999, shown(1000)]);
});

test('a row of a generated field is fetched again by its global id', async () => {
  const context = { shops: ['a'] };
  const { id } = (await dataOf(schema, '{ basket(shop: "a", id: 3) { id } }', context)).basket;
  const ids = [
    id,
    toGlobalId('Basket', 1001, 'a'),
    toGlobalId('Basket', 1001, 'b'),
    toGlobalId('Basket', '03', 'a'),
    toGlobalId('Basket', 3),
  ];
  assert.equal(
    await outcomeOf(schema, `{ nodes(ids: ${JSON.stringify(ids)}) { id ... on Basket { code } } }`, context),
    {
      data: { nodes: [{ id, code: 'c3' }, null, null, null, null] },
      errors: ['nodes.2: FORBIDDEN'],
    },
  );
});

test('an inaccessible column is no filter', () => {
  assert.equal(
    ['shopId', 'code'].map((name) => name in schema.getType('BasketWhere').getFields()),
    [false, true],
  );
});

test('the audit shows who guards each way in, and schema prints the subgraph', async () => {
  const run = (...args) => outputOf(cli(testPath('..'), ...args, 'test/fixtures/tables-entered', '--federation'));
  const [audit, sdl] = await Promise.all([run('audit'), run('schema')]);
  assert.match(
    audit,
    '  ./  OfShop\n    Query._entities  Basket by code within shop\n    Query._entities  Basket by databaseId within shop\n',
  );
  assert.match(audit, '    Query.node  Basket by id within shop\n');
  assert.is(sdl, `${(await dataOf(schema, '{ _service { sdl } }'))._service.sdl}\n`);
});

test('schema --check calls a lost key breaking', async () => {
  const { sdl } = (await dataOf(schema, '{ _service { sdl } }'))._service;
  const file = `${folderWith({ 'old.graphql': sdl.replace('"code shopId"', '"code"') })}/old.graphql`;
  const check = (...flags) => cli(testPath('..'), 'schema', 'test/fixtures/tables-entered', '--check', file, ...flags);
  const [flagged, plain] = await Promise.all([check('--federation'), check()]);
  assert.match(flagged.stdout, /BREAKING +Basket no longer has @key\(fields: "code"\)/);
  assert.match(plain.stderr, 'Pass --federation.');
});

test("the SDL defines @oneOf, which a table's order uses and not every composer knows", async () => {
  const { sdl } = (await dataOf(schema, '{ _service { sdl } }'))._service;
  assert.match(sdl, /input \w+Order @oneOf[\s\S]*\ndirective @oneOf on INPUT_OBJECT/);
});

test.run();
