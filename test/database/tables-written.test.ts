import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Clerk, Club, heard } from '../fixtures/tables-written/shop.js';
import { assertType, listen, received } from '../support/api.js';
import { database, exec, failureIn, statementsOf } from '../support/database.js';
import { emptyShop, mutate, schema } from '../support/shop.js';

const [ada, ben] = [new Clerk('north', 'ada'), new Clerk('south', 'ben')];
const order = (more = '', id = 1) =>
  mutate(ada, `createOrder(input: { id: ${id}, shop: "north", clerk: "ada" ${more} }) { id }`);
const idsIn = async (table) => (await exec(`select id from shop."${table}" order by id`)).map(({ id }) => id);

test.before.each(emptyShop);

test('inputs hold what clients may write', () => {
  assertType(
    schema,
    'CreateClubInput',
    'input CreateClubInput { title: String! token: String password: String budget: Decimal }',
  );
  assertType(schema, 'UpdateItemInput', 'input UpdateItemInput { isSealed: Boolean orderId: ID }');
  assertType(schema, 'OrderItemsCreateInput', 'input OrderItemsCreateInput { id: Int! isSealed: Boolean }');
  assert.is(String(schema.getType('UpdateOrderInput').getFields().version.type), 'Int!');
});

test('hooks change the row and can make it visible, and a deleted row is judged before it goes', async () => {
  const club = await mutate(
    ada,
    'createClub(input: { title: "Chess", password: "hunter2" }) { id token seats { nodes { name } } }',
  );
  assert.equal(
    [club.token.length, club.seats.nodes, await exec('select password from shop.club')],
    [36, [{ name: 'ada' }], [{ password: '#7' }]],
  );
  assert.is(await mutate(ben, 'createClub(input: { title: "Chess" }) { id }'), 'CONFLICT');
  assert.equal(
    [
      await mutate(ben, `deleteClub(id: "${club.id}") { title }`),
      await mutate(ada, `deleteClub(id: "${club.id}") { title }`),
    ],
    ['NOT_FOUND', { title: 'Chess' }],
  );
  assert.match(
    (await failureIn(database.unrestricted(Club).create({ title: 'Go' }))).message,
    'Club.seat has a parameter',
  );
  await database.unrestricted(Club, { hooks: false }).create({ title: 'Go' });
});

test("a wrapped member's wrapper is asked when an input names it", async () => {
  const create = 'createClub(input: { title: "Rich", budget: 1.10 }) { budget }';
  assert.equal(
    [await mutate(ada, create), await mutate(new Clerk('north', 'boss', true), create)],
    ['FORBIDDEN', { budget: '1.10' }],
  );
});

test('an omitted member stays, null clears, and a value that does not fit is refused', async () => {
  await order('code: "a", total: 5');
  const update = (input) => mutate(ada, `updateOrder(id: 1, input: { ${input} }) { code total version }`);
  assert.equal(await update('version: 1, code: null'), { code: null, total: 5, version: 2 });
  for (const input of ['total: null', 'code: "too long"', 'code: "\\u0000"'])
    assert.is(await update(`version: 2, ${input}`), 'BAD_USER_INPUT', input);
  assert.is(await mutate(ada, 'createItem(input: { id: 1, orderId: "x" }) { id }'), 'NOT_FOUND');
});

test('a nested many-to-many write reaches only visible rows, and only those of its parent', async () => {
  await exec("insert into shop.tag values ('theirs', 'south'), ('loose', 'north')");
  await order('tags: { create: [{ id: "new", shop: "north" }] }');
  const tags = (nested, version = 1) =>
    mutate(ada, `updateOrder(id: 1, input: { version: ${version}, tags: { ${nested} } }) { tags { nodes { id } } }`);
  for (const nested of ['connect: ["theirs"]', 'disconnect: ["loose"]', 'delete: ["loose"]'])
    assert.is(await tags(nested), 'NOT_FOUND', nested);
  assert.is(await tags('create: [{ id: "far", shop: "south" }]'), 'FORBIDDEN');
  assert.equal(await tags('delete: ["new"], connect: ["loose", "loose"]'), { tags: { nodes: [{ id: 'loose' }] } });
  assert.equal(
    [await tags('disconnect: ["loose"]', 2), await idsIn('tag')],
    [{ tags: { nodes: [] } }, ['loose', 'theirs']],
  );
});

test('a hand-written mutation that fails has written nothing', async () => {
  assert.is(await mutate(ada, 'twoThenFail'), 'too late');
  assert.is(await mutate(ada, 'swallow'), 'BAD_USER_INPUT');
  assert.is(await mutate(ada, 'hiddenResult { id }'), 'FORBIDDEN');
  assert.equal([await idsIn('item'), await idsIn('order')], [[], []]);
  assert.is(await mutate(ada, 'withoutRule { id }'), 'FORBIDDEN');
});

test('each call of a repository is all or nothing, even if the method goes on', async () => {
  assert.equal([await mutate(ada, 'keepGoing'), await idsIn('item'), await idsIn('order')], [true, [904], []]);
});

test('10,000 rows take three statements and keep their order, and more are refused', async () => {
  const inputs = Array.from({ length: 10_001 }, (_, n) => ({ id: 20_000 - n }));
  const create = (some) =>
    mutate(ada, 'createItems(inputs: $inputs) { id }', { inputs: some }, '($inputs: [CreateItemInput!]!)');
  assert.is(await create(inputs), 'LIMIT_EXCEEDED');
  const statements = await statementsOf(async () => assert.equal(await create(inputs.slice(1)), inputs.slice(1)));
  assert.is(statements.length, 3);
});

test('changes are told after the commit, to those whose rules and filter hold', async () => {
  const watch = (clerk, args = '') =>
    listen(schema, `subscription { orderChanged${args} { kind node { total } } }`, clerk);
  const streams = [
    await watch(ada),
    await watch(ada, '(where: { total: { gt: 6 }, items: { none: {} } })'),
    await watch(ben),
  ];
  heard.length = 0;
  await order('total: 5');
  for (const total of [13, 7]) await mutate(ada, `updateOrder(id: 1, input: { version: 1, total: ${total} }) { id }`);
  await mutate(ada, 'deleteOrder(id: 1) { id }');
  await mutate(ben, 'createOrder(input: { id: 2, shop: "south", clerk: "ben", total: 9 }) { id }');
  const read = async (stream, count) => {
    const seen = [];
    while (seen.length < count) seen.push(received((await stream.next()).value).data.orderChanged);
    await stream.return();
    return seen.map(({ kind, node }) => `${kind} ${node.total}`).join();
  };
  assert.equal(
    [await read(streams[0], 3), await read(streams[1], 2), await read(streams[2], 1), heard],
    ['CREATED 5,UPDATED 7,DELETED 7', 'UPDATED 7,DELETED 7', 'CREATED 9', ['5 to 7']],
  );
});

test.run();
