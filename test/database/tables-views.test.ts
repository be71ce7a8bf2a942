// Views, computed columns, and tables without a key.
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { Balance, Item, Visit } from '../fixtures/tables-questions/model.js';
import { database, exec, failureIn } from '../support/database.js';
import { mutationsOf } from '../support/mutations.js';
import { ask, fill, line, refusalOf, schema, walks } from '../support/questions.js';

const test = suite('views');
test.before.each(fill);

const { mutate, codeOf } = mutationsOf(schema, 'asked');
const fieldsOf = (type, pattern) => Object.keys(type.getFields()).filter((name) => pattern.test(name));

test('a view is read like a table, under its own rules alone', async () => {
  assert.equal((await ask('balances { nodes { total customer { name } } }')).nodes.map(line), [
    '0.3 Zed',
    '1010 Amy',
    '20 null',
  ]);
  assert.equal(
    [await ask('balance(id: 1) { total }'), await ask('balance(id: 4) { total }')],
    [{ total: '0.3' }, null],
  );
  assert.is(line(await ask('balancesAggregate { count sum { total } }')), '3 1030.3');
  assert.equal(await walks('balances', 'orderBy: [{ total: DESC }]', 'customerId'), ['2 3 1', '2 3 1']);
});

test('a view may stand on another, and a second sync leaves all as it is', async () => {
  assert.is(line(await ask('peaks { nodes { owner total } }')), 'ada 1010 bob 5000');
  assert.equal((await database.sync()).statements, []);
});

test('a view and a table without a key are read-only', async () => {
  assert.equal(fieldsOf(schema.getMutationType(), /Peak|Balance|Visit/), []);
  assert.equal(fieldsOf(schema.getQueryType(), /^visit/), ['visits', 'visitsAggregate', 'visitsGrouped']);
  for (const rows of [database.unrestricted(Balance), database.unrestricted(Visit)])
    for (const write of [
      () => rows.create({}),
      () => rows.deleteMany(true),
      () => rows.updateMany(true, { owner: 'x' }),
    ])
      assert.match((await failureIn(write())).message, 'read-only');
});

test('a row without a key cannot be looked up', async () => {
  await exec("insert into asked.visit (text) values ('a')");
  assert.match((await failureIn(database.unrestricted(Visit).get({}))).message, 'has no key');
});

test('rows without a key are paged by position, with their repeats', async () => {
  await exec(
    "insert into asked.visit (text, owner) values ('d', 'ada'), ('b', 'ada'), ('a', 'bob'), ('b', 'ada'), ('c', 'ada'), ('e', 'ada')",
  );
  assert.equal(await walks('visits', '', 'text'), ['b b c d e', 'b b c d e']);
  assert.equal(await walks('visits', 'orderBy: [{ text: DESC }], where: { text: { lt: "e" } }', 'text'), [
    'd c b b',
    'd c b b',
  ]);
  const cursors = (await ask('visits { edges { cursor } }')).edges.map(line);
  const texts = async (args) => line(await ask(`visits(${args}) { nodes { text } }`));
  assert.is(await texts(`after: "${cursors[1]}", before: "${cursors[4]}"`), 'c d');
  assert.is(await texts(`after: "${cursors[2]}", last: 4`), 'd e');
  assert.is(await texts(`before: "${cursors[4]}", last: 2, offset: 1`), 'b c');
  assert.is(await texts('last: 2, offset: 1'), 'c d');
  assert.is(line(await ask('visitsGrouped(by: [{ text: VALUE }], first: 2) { key { text } count }')), 'b 2 c 1');
  assert.is((await refusalOf('visits(after: "nonsense") { nodes { text } }')).code, 'BAD_USER_INPUT');
});

test('rows that differ only in JSON each come once', async () => {
  await exec("insert into asked.visit (text, details) select 'same', to_jsonb(n * 4 % 9) from generate_series(1, 9) n");
  assert.equal(await walks('visits', '', 'details'), ['0 1 2 3 4 5 6 7 8', '0 1 2 3 4 5 6 7 8']);
});

test('rows without a key are searched, here by English stems', async () => {
  await exec("insert into asked.visit (text) values ('a roof'), ('walls'), ('roofs and roofing'), ('my roofs')");
  const expected = 'roofs and roofing a roof my roofs';
  assert.equal(await walks('visits', 'search: "the roofs"', 'text'), [expected, expected]);
});

test('a computed column is in no input, and follows its row', async () => {
  const inputs = Object.values(schema.getTypeMap()).filter(
    ({ name }) => /Item/.test(name) && /Create|Update/.test(name),
  );
  assert.ok(inputs.length >= 2);
  assert.equal(
    inputs.flatMap((type) => fieldsOf(type, /amount/)),
    [],
  );
  assert.equal(await mutate('createItem(input: { quantity: 2, price: 3 }) { amount }'), { amount: 6 });
  assert.equal(await mutate('updateItem(id: 1, input: { price: 50 }) { amount }'), { amount: 100 });
  assert.is(line(await ask('items(where: { amount: { gt: 99 } }) { totalCount }')), '1');
  assert.is((await database.unrestricted(Item).update(1, { amount: 1 })).amount, 100);
});

test('a write rule judges the computed value that is stored', async () => {
  assert.is(await codeOf('createItem(input: { quantity: 2, price: 51 }) { id }'), 'FORBIDDEN');
  const { id } = await mutate('createItem(input: { quantity: 2, price: 3 }) { id }');
  assert.is(await codeOf(`updateItem(id: ${id}, input: { price: 51 }) { id }`), 'FORBIDDEN');
});

test.run();
