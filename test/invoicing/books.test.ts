import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { remind } from '../../examples/invoicing/nightly.js';
import { tokenFor } from '../../examples/invoicing/tokens.js';
import { gather, socketClient, until } from '../support/servers.js';
import { database, organisation, schema, server, user } from './office.js';

test.after(async () => {
  await server.close();
  await database.close();
});

const pay = (invoice, amount) => `createPayment(input: { invoiceId: "${invoice}", amount: "${amount}" })`;
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, place) => work(place)));

test('an organisation reads, counts and changes nothing of another', async () => {
  const [ours, theirs] = [await organisation(), await organisation()];
  const [invoice, draft] = [await theirs.sent(), await theirs.sales.write(theirs.draft())];
  await theirs.accountant.write(pay(invoice, 10));
  for (const list of ['invoices', 'payments', 'balances'])
    assert.equal(await ours.admin.ask(`{ ${list}Aggregate { count } }`), { count: 0 }, list);
  assert.equal((await ours.admin.ask('{ organisations { nodes { name } } }')).nodes, [{ name: ours.name }]);
  assert.is(await ours.admin.ask(`{ invoice(id: "${invoice}") { id } }`), null);
  for (const field of [
    `sendInvoice(id: "${draft}")`,
    `deleteInvoice(id: "${draft}")`,
    pay(invoice, 1),
    ours.draft('1', theirs.customer),
  ])
    assert.is(await ours.admin.attempt(field), 'NOT_FOUND', field);
  assert.is(await (await user(`admin@${ours.name}`, theirs.id)).refusal('{ invoices { totalCount } }'), 'FORBIDDEN');
});

test('only the one invited can accept, once, and only an admin invites or gives roles', async () => {
  const { admin, sales } = await organisation();
  const invite = 'createInvitation(input: { email: "guest@home", role: ADMIN })';
  assert.is(await sales.attempt(invite), 'FORBIDDEN');
  const accept = `mutation { acceptInvitation(id: "${await admin.write(invite)}") }`;
  assert.is(await sales.refusal(accept), 'NOT_FOUND');
  const guest = await user('guest@home');
  assert.equal((await times(3, () => guest.refusal(accept))).sort(), ['NOT_FOUND', 'NOT_FOUND', undefined]);
  const [{ id }] = (await sales.ask('{ members(where: { role: { equals: SALES } }) { nodes { id } } }')).nodes;
  assert.is(await sales.attempt(`updateMember(id: "${id}", input: { role: ADMIN })`), 'FORBIDDEN');
});

test('of two admins who leave at once, one stays', async () => {
  for (let round = 0; round < 5; round++) {
    const { admin, sales, join } = await organisation();
    const admins = [admin, await join('ADMIN')];
    const listed = '{ members(where: { role: { equals: ADMIN } }, orderBy: [{ email: ASC }]) { nodes { id } } }';
    const { nodes } = await sales.ask(listed);
    const outcomes = await times(2, (place) => admins[place].attempt(`deleteMember(id: "${nodes[place].id}")`));
    assert.equal([outcomes.sort(), (await sales.ask(listed)).nodes.length], [['CONFLICT', 'OK'], 1]);
  }
});

test('customers are searched, deleted softly and restored', async () => {
  const { sales, customer } = await organisation();
  const found = async () => (await sales.ask('{ customers(search: "bakery") { nodes { id } } }')).nodes;
  assert.equal(await found(), [{ id: customer }]);
  await sales.write(`deleteCustomer(id: "${customer}")`);
  assert.equal(await found(), []);
  await sales.write(`restoreCustomer(id: "${customer}")`);
  assert.equal(await found(), [{ id: customer }]);
});

test('an import adds and updates by SKU in its own organisation, and sales neither see nor set a cost', async () => {
  const [ours, theirs] = [await organisation(), await organisation()];
  const importing = (...rows) => `upsertProducts(inputs: [${rows.map((row) => `{ name: "Tile", ${row} }`)}])`;
  const products = async (who) =>
    (await who.ask('{ products(orderBy: [{ sku: ASC }]) { nodes { sku price cost } } }')).nodes
      .map(Object.values)
      .join(' ');
  for (const { accountant } of [ours, theirs]) await accountant.write(importing('sku: "A", price: "2", cost: "1"'));
  await ours.sales.write(importing('sku: "A", price: "3"', 'sku: "B", price: "4"'));
  assert.is(await ours.sales.attempt(importing('sku: "A", price: "3", cost: "0"')), 'FORBIDDEN');
  assert.equal(await Promise.all([ours.sales, ours.accountant, theirs.accountant].map(products)), [
    'A,3.00, B,4.00,',
    'A,3.00,1.00 B,4.00,',
    'A,2.00,1.00',
  ]);
  assert.equal(await ours.sales.ask('{ products(where: { cost: { gt: "0" } }) { totalCount } }'), { totalCount: 0 });
});

test('numbers have no gap in either organisation, whatever is sent at once, twice or without the right', async () => {
  const firms = [await organisation(), await organisation()];
  await times(2, async (place) => {
    const { sales, accountant, draft } = firms[place];
    const drafts = await times(6, () => sales.write(draft()));
    const outcomes = await times(18, (turn) =>
      (turn < 6 ? sales : accountant).attempt(`sendInvoice(id: "${drafts[turn % 6]}")`),
    );
    assert.equal([outcomes.slice(0, 6).includes('OK'), outcomes.filter((each) => each === 'OK').length], [false, 6]);
    const { nodes } = await sales.ask('{ invoices(orderBy: [{ number: ASC }]) { nodes { number } } }');
    assert.equal(
      nodes.map(({ number }) => number),
      [1, 2, 3, 4, 5, 6],
    );
  });
});

test('a draft adds up its lines, and nothing of a sent invoice changes', async () => {
  const { admin, draft } = await organisation();
  const id = await admin.write(draft());
  const read = () => admin.ask(`{ invoice(id: "${id}") { total lines { nodes { id } } } }`);
  const line = (await read()).lines.nodes[0].id;
  const changes = [
    'subject: "Wall"',
    'lines: { create: [{ description: "Nail", quantity: 1, unitPrice: "0.10" }] }',
    `lines: { update: [{ id: "${line}", input: { quantity: 3 } }] }`,
  ].map((input) => `updateInvoice(id: "${id}", input: { ${input} })`);
  for (const change of changes) await admin.write(change);
  await admin.write(`sendInvoice(id: "${id}")`);
  const others = [
    `updateInvoice(id: "${id}", input: { lines: { delete: ["${line}"] } })`,
    `deleteInvoice(id: "${id}")`,
  ];
  for (const change of [...changes, ...others]) assert.is(await admin.attempt(change), 'FORBIDDEN', change);
  assert.is((await read()).total, '150.10');
});

test('a line that is added while its invoice is sent is either in the total or refused', async () => {
  const { admin, draft } = await organisation();
  await times(8, async () => {
    const id = await admin.write(draft());
    const [added, sent] = await Promise.all([
      admin.attempt(
        `updateInvoice(id: "${id}", input: { lines: { create: [{ description: "Nail", quantity: 1, unitPrice: "1" }] } })`,
      ),
      admin.ask(`mutation { sendInvoice(id: "${id}") { total } }`),
    ]);
    assert.match(`${added} ${sent.total}`, /^(OK 101|FORBIDDEN 100)\.00$/);
    assert.equal(await admin.ask(`{ invoice(id: "${id}") { total } }`), sent);
  });
});

test('payments at once never exceed what is owed, and a draft takes none', async () => {
  const { accountant, sales, sent, draft } = await organisation();
  const invoice = await sent();
  const outcomes = await times(8, () => accountant.attempt(pay(invoice, 30)));
  assert.equal(outcomes.sort(), [...Array(5).fill('CONFLICT'), 'OK', 'OK', 'OK']);
  assert.equal(await sales.ask(`{ balance(id: "${invoice}") { owed } }`), { owed: '10.00' });
  assert.is(await sales.attempt(pay(invoice, 1)), 'FORBIDDEN');
  assert.is(await accountant.attempt(pay(await sales.write(draft()), 1)), 'FORBIDDEN');
});

test('a socket hears of its own invoices only, and ends with its token', async () => {
  const [ours, theirs] = [await organisation(), await organisation()];
  const token = await tokenFor(`admin@${ours.name}`, '5s');
  const client = socketClient(server.url, { authorization: `Bearer ${token}`, organisation: ours.id });
  const { seen, ended } = gather(client, 'subscription { invoiceChanged { node { customer { name } } } }');
  await until(
    async () => (await theirs.sales.write(theirs.draft())) && (await ours.sales.write(ours.draft())) && seen.length > 0,
  );
  await ended;
  assert.match(JSON.stringify(seen.pop()), 'UNAUTHENTICATED');
  assert.equal(
    [...new Set(seen.map(({ data }) => data.invoiceChanged.node.customer.name))],
    [`Harbour Bakery of ${ours.name}`],
  );
  await client.dispose();
});

test('the audit trail has what was committed, and only admins read it', async () => {
  const { admin, accountant, sales, sent, name } = await organisation();
  const invoice = await sent();
  await accountant.attempt(pay(invoice, 999));
  const trail = '{ auditEntries(orderBy: [{ at: DESC }], first: 1) { nodes { actor action rowId } } }';
  assert.equal((await admin.ask(trail)).nodes, [
    { actor: `new-ACCOUNTANT@${name}`, action: 'Invoice updated', rowId: invoice },
  ]);
  assert.equal((await sales.ask(trail)).nodes, []);
});

test('the nightly job reminds each organisation of its own overdue invoices, once', async () => {
  const [ours, theirs] = [await organisation(), await organisation()];
  await ours.accountant.write(pay(await ours.sent('1'), 2));
  await Promise.all([ours.sent('5'), theirs.sent('7')]);
  for (const day of ['2026-01-31', '2026-02-01', '2026-02-02']) await remind(schema, database, day);
  for (const [{ sales }, owed] of [
    [ours, '10.00'],
    [theirs, '14.00'],
  ])
    assert.equal((await sales.ask('{ reminders { nodes { owed remindedOn } } }')).nodes, [
      { owed, remindedOn: '2026-02-02' },
    ]);
});

test.run();
