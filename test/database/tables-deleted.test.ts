// Soft delete and restore. Ada and Ben have seats in firm 1, whose clients Ada manages. Eve has none.
import { actAs } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Client, Memo } from '../fixtures/tables-deleted/model.js';
import { buildFixture, dataOf, listen, received, testPath } from '../support/api.js';
import { database, failureIn } from '../support/database.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';
import { cli, outputOf } from '../support/projects.js';

const schema = await buildFixture('tables-deleted', { database, strict: true });
await database.sync();

const { mutate, codeOf, errorOf, empty } = mutationsOf(schema, 'deleted');
const ask = async (field, user = 'ada') => Object.values(await dataOf(schema, `{ ${field} }`, { user }))[0];
const ids = async (field, user?) => (await ask(`${field} { nodes { id } }`, user)).nodes.map(({ id }) => id);
const remove = (id = 1) => mutate(`deleteClient(id: ${id}) { id }`);
const stored = () => rowsOf('select name, deleted_at is not null from deleted.client order by id');
const asAda = (work) =>
  actAs(schema, { context: { user: 'ada' } }, ({ repository, env }) => work(repository(Client), env));

test.before.each(async () => {
  await empty();
  await execAll(
    'insert into deleted.firm default values',
    `insert into deleted.seat ("user", firm_id) values ('ada', 1), ('ben', 1)`,
    "insert into deleted.client (name, firm_id) values ('a', 1), ('b', 1)",
    'insert into deleted.order (client_id) values (1), (2)',
    'insert into deleted.memo (client_id) values (1), (2)',
    'insert into deleted.mailing values (default), (default)',
    'insert into deleted.client_mailing (client_id, mailing_id) values (1, 1), (2, 1)',
  );
});

test('the member is in no input, and a repository cannot set it', async () => {
  for (const input of ['CreateClientInput', 'UpdateClientInput', 'UpsertClientInput'])
    assert.equal(Object.keys(schema.getType(input).getFields()).sort(), ['firmId', 'manager', 'name']);
  const error = await failureIn(asAda((clients) => clients.update(1, { deletedAt: new Date() })));
  assert.match(error.message, 'Client.deletedAt is set by delete');
});

test('a delete sets the member under the delete rules, and neither cascades nor is restricted', async () => {
  assert.is(await codeOf('deleteClient(id: 1) { id }', { user: 'ben' }), 'FORBIDDEN');
  assert.is(await codeOf('deleteClient(id: 1) { id }', { user: 'eve' }), 'NOT_FOUND');
  assert.type((await mutate('deleteClient(id: 1) { deletedAt }')).deletedAt, 'string');
  assert.equal(await stored(), [
    ['a', true],
    ['b', false],
  ]);
  assert.equal(await rowsOf('select client_id from deleted.order union all select client_id from deleted.memo'), [
    [1],
    [2],
    [1],
    [2],
  ]);
});

test('nested deletes and deleteMany are soft too', async () => {
  await mutate('updateFirm(id: 1, input: { clients: { delete: [1] } }) { id }');
  assert.equal(
    (await asAda((clients) => clients.deleteMany(true))).map(({ name }) => name),
    ['b'],
  );
  assert.equal(await stored(), [
    ['a', true],
    ['b', true],
  ]);
});

test('a deleted row is absent from lookups, lists, counts and each Many', async () => {
  await remove();
  assert.equal([await ask('client(id: 1) { id }'), await ask('clientByName(name: "a") { id }')], [null, null]);
  assert.equal(await ask('clientsById(ids: [1, 2]) { id }'), [null, { id: 2 }]);
  const page = { totalCount: 1, nodes: [{ id: 2 }] };
  assert.equal(await ask('clients { totalCount nodes { id } }'), page);
  for (const parent of ['firm', 'mailing'])
    assert.equal(await ask(`${parent}(id: 1) { clients { totalCount nodes { id } } }`), { clients: page });
  assert.equal(await ids('firms(where: { clients: { some: { name: { equals: "a" } } } })'), []);
  assert.equal(await ids('mailings(where: { clients: { some: { name: { equals: "a" } } } })'), []);
  assert.equal(
    await asAda(async (clients, env) => [await clients.get(1), await clients.count(), await env.load(Client, 1)]),
    [undefined, 1, undefined],
  );
  assert.is(await database.unrestricted(Client).count(), 1);
});

test('a deleted row cannot be updated, deleted again or newly linked', async () => {
  await remove();
  for (const field of [
    'updateClient(id: 1, input: { name: "z" })',
    'deleteClient(id: 1)',
    'createOrder(input: { clientId: 1 })',
    'updateOrder(id: 2, input: { clientId: 1 })',
    'updateMailing(id: 2, input: { clients: { connect: [1] } })',
  ])
    assert.is(await codeOf(`${field} { id }`), 'NOT_FOUND', field);
  const error = await failureIn(database.unrestricted(Memo).create({ clientId: 1 }));
  assert.is(error.extensions.code, 'NOT_FOUND');
});

test('a Ref that leads to a deleted row still does, under its read rules', async () => {
  await remove();
  const order = { client: { name: 'a' } };
  assert.equal(await ask('order(id: 1) { client { name } }'), order);
  assert.equal(await ask('loaded(id: 1) { client { name } }'), order);
  assert.equal(await mutate('updateOrder(id: 1, input: { note: "n", clientId: 1 }) { client { name } }'), order);
  assert.equal(await ids('orders(where: { client: { name: { equals: "a" } } })'), [1]);
  assert.equal(await ask('order(id: 1) { client { name } }', 'eve'), { client: null });
  assert.is(await ask('referred(id: 1) { name }'), null);
});

test("a deleted row is absent from every rule's relations", async () => {
  await remove();
  assert.equal(await ids('memos'), [2]);
  assert.is(await asAda((_, env) => env.allows(Memo, { id: 1, clientId: 1 })), false);
  await mutate('deleteSeat(id: 2) { id }');
  assert.equal([await ids('clients', 'ben'), await ids('memos', 'ben')], [[], []]);
  assert.is(await codeOf('createClient(input: { name: "c", firmId: 1 }) { id }', { user: 'ben' }), 'FORBIDDEN');
  await mutate('restoreSeat(id: 2) { id }');
  assert.equal(await ids('clients', 'ben'), [2]);
});

test('its unique values are free again, and a restore then conflicts', async () => {
  assert.is(await codeOf('createClient(input: { name: "a", firmId: 1 }) { id }'), 'CONFLICT');
  await remove();
  await mutate('upsertClient(input: { name: "a", firmId: 1 }) { id }');
  assert.equal(await stored(), [
    ['a', true],
    ['b', false],
    ['a', false],
  ]);
  assert.equal((await errorOf('restoreClient(id: 1) { id }')).extensions, { code: 'CONFLICT', members: ['name'] });
});

test('to list and restore deleted rows takes the read and delete rules', async () => {
  await remove();
  assert.equal(
    [await ids('deletedClients'), await ids('deletedClients', 'ben'), await ids('deletedClients', 'eve')],
    [[1], [], []],
  );
  assert.equal(await ask('deletedClients { totalCount }', 'ben'), { totalCount: 0 });
  assert.equal(await ask('deletedClients { nodes { firm { clients { nodes { id } } } } }'), {
    nodes: [{ firm: { clients: { nodes: [{ id: 2 }] } } }],
  });
  assert.is(await codeOf('restoreClient(id: 1) { id }', { user: 'ben' }), 'FORBIDDEN');
  assert.is(await codeOf('restoreClient(id: 1) { id }', { user: 'eve' }), 'NOT_FOUND');
  assert.is(await codeOf('restoreClient(id: 2) { id }'), 'NOT_FOUND');
  assert.equal(await mutate('restoreClient(id: 1) { deletedAt lists { totalCount } }'), {
    deletedAt: null,
    lists: { totalCount: 1 },
  });
  await remove(2);
  assert.is((await asAda((clients) => clients.restore(2))).deletedAt, undefined);
  assert.equal([await ids('clients'), await ids('deletedClients')], [[1, 2], []]);
});

test('hooks see a restore as an update, and watchers as a creation', async () => {
  const context = { user: 'ada', log: [] };
  const events = await listen(schema, 'subscription { clientChanged { kind node { name } } }', context);
  const told = [];
  for (const field of ['deleteClient', 'restoreClient']) {
    const next = events.next();
    await mutate(`${field}(id: 1) { id }`, context);
    told.push(received((await next).value).data.clientChanged);
  }
  await events.return();
  assert.equal(context.log, ['delete a: live to deleted', 'update a: deleted to live']);
  assert.equal(told, [
    { kind: 'DELETED', node: { name: 'a' } },
    { kind: 'CREATED', node: { name: 'a' } },
  ]);
});

test('unrestricted deletes softly, and with deleted sees all rows and deletes for good', async () => {
  await execAll('delete from deleted.memo');
  await database.unrestricted(Client, { hooks: false }).delete(1);
  const all = database.unrestricted(Client, { hooks: false, deleted: true });
  assert.equal([await all.count(), (await all.get(1)).name], [2, 'a']);
  await all.deleteMany({ deletedAt: { isNull: false } });
  assert.equal(await stored(), [['b', false]]);
  assert.equal(await rowsOf('select client_id from deleted.order'), [[2]]);
});

test('a second sync has nothing to do, and the audit names the member', async () => {
  assert.equal((await database.sync()).statements, []);
  assert.match(
    await outputOf(cli(testPath('..'), 'audit', testPath('fixtures/tables-deleted'))),
    '    deleted softly by  leftAt\n',
  );
});

test.run();
