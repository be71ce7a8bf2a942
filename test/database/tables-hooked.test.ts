import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, listen } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { mutate } from '../support/shop.js';

const schema = await buildFixture('tables-hooked', { database, strict: true });
await database.sync();

const log = [];
const write = (field, user = 'ada') => mutate({ user, log }, field, undefined, '', schema);
const pay = (...amounts) => `payments: { create: [${amounts.map((amount) => `{ amount: ${amount} }`)}] }`;

test.before.each(async () => {
  log.length = 0;
  await exec('truncate hooked.bill, hooked.card restart identity cascade');
  await exec("insert into hooked.bill (owner, paid) values ('ada', 3)");
});

test('an update whose nested rows change its row is told once, with its last values', async () => {
  const events = await listen(schema, 'subscription { billChanged { kind node { paid } } }', { user: 'ada' });
  const told = (async () => {
    const all = [];
    for await (const { data } of events) {
      all.push(`${data.billChanged.kind} ${data.billChanged.node.paid}`);
      if (data.billChanged.node.paid === 50) return all;
    }
  })();
  await write(`updateBill(id: 1, input: { ${pay(1, 2)} }) { id }`);
  assert.equal(log.splice(0), ['3 to 6']);
  await write(`createBill(input: { owner: "ada", ${pay(7)} }) { id }`);
  assert.equal(log.splice(0), ['new to 7', '0 to 7']);
  await write('createPayments(inputs: [{ billId: 1, amount: 4 }, { billId: 1, amount: 40 }]) { id }');
  assert.equal(log, ['6 to 10', '10 to 50']);
  assert.equal(await told, ['UPDATED 6', 'CREATED 7', 'UPDATED 7', 'UPDATED 10', 'UPDATED 50']);
});

test('an @After hook sees what nested rows did to its own', async () => {
  assert.is(await write(`createBill(input: { owner: "ada", ${pay(80, 80)} }) { id }`), 'OVERPAID');
});

test("a hook's error tells nothing to a caller whom a rule refuses", async () => {
  const refund = (more = '') => `createPayment(input: { billId: 1, amount: -9 ${more} }) { id }`;
  assert.is(await write(refund()), 'ONLY_3');
  assert.is(await write(refund(), 'ben'), 'NOT_FOUND');
  assert.is(await write(refund('owner: "ben"')), 'FORBIDDEN');
  await exec("insert into hooked.bill (owner, paid) values ('ada', 0)");
  const third = 'createBill(input: { owner: "ada" }) { id }';
  assert.equal([await write(third), await write(third, 'ben')], ['QUOTA', 'FORBIDDEN']);
});

test('a hook that fails the transaction keeps its error', async () => {
  assert.is(await write('createPayment(input: { billId: 1, amount: 0 }) { id }'), 'NOTHING');
});

test('a mutation may use up the grounds of a write that it has made', async () => {
  await exec("insert into hooked.invitation (bill_id, owner) values (1, 'ada')");
  const accept = () => write('accept(billId: 1) { billId }');
  assert.equal([await accept(), await accept()], [{ billId: 1 }, 'FORBIDDEN']);
});

test('a row of a bulk update may take the unique value that an earlier one gives up', async () => {
  await exec('insert into hooked.card (place) select generate_series(1, 20)');
  await exec('analyze hooked.card');
  const ids = Array.from({ length: 20 }, (_, index) => 20 - index);
  const shift = (some) =>
    write(`updateCards(updates: [${some.map((id) => `{ id: ${id}, input: { place: ${id + 1} } }`)}]) { place }`);
  assert.is(await shift(ids.filter((id) => id !== 10)), 'CONFLICT');
  assert.equal(await exec('select from hooked.card where id <> place'), []);
  assert.equal(
    await shift(ids),
    ids.map((id) => ({ place: id + 1 })),
  );
});

test('a bulk create keeps its order, whichever rows leave a column to the database', async () => {
  const created = await write(
    'createCards(inputs: [{ place: 1 }, { place: 2, style: "bold" }, { place: 3 }]) { id style }',
  );
  assert.equal(
    created.map(({ id, style }) => `${id} ${style}`),
    ['1 plain', '2 bold', '3 plain'],
  );
});

test("a bulk delete passes over a row that an earlier one's cascade took", async () => {
  await exec('insert into hooked.card (place, parent_id) values (1, null), (2, 1), (3, null)');
  assert.equal(await write('deleteCards(ids: [1, 2, 3]) { place }'), [{ place: 1 }, { place: 2 }, { place: 3 }]);
  assert.equal([log, await exec('select from hooked.card')], [['card 1', 'card 3'], []]);
});

test.run();
