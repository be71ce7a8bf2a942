import { SchemaBuilder } from 'graphql-model-builder';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { App } from '../../examples/tracker/app.js';
import { dataOf, drain, listen, outcomeOf, testPath } from '../support/api.js';

const test = suite('tracker');
const schema = await SchemaBuilder.build(testPath('../examples/tracker/model'));
const app = await App.start();
const [ada, ben, cy, nobody] = await Promise.all(
  ['ada-token', 'ben-token', 'cy-token', "' or ''='"].map((token) => app.contextFor(token)),
);
const idsOf = (tickets) => tickets.map(({ id }) => Number(id));
const errorsOf = async (source, caller) => (await outcomeOf(schema, source, caller)).errors;

test.after(() => app.stop());

test('the public folder is open, and the base folder needs a user', async () => {
  assert.equal(await outcomeOf(schema, '{ organisations { name } me { name } }', nobody), {
    data: { organisations: [{ name: 'Acme' }, { name: 'Globex' }], me: null },
    errors: ['me: FORBIDDEN'],
  });
});

test('members see their own organisation, and private tickets only if they own them or are admins', async () => {
  const both = '{ acme: tickets(organisation: "acme") { id } globex: tickets(organisation: "globex") { id } }';
  const { acme, globex } = await dataOf(schema, both, ben);
  assert.equal([idsOf(acme), idsOf(globex)], [[1, 3], [4]]);
  assert.equal(idsOf((await dataOf(schema, '{ tickets(organisation: "acme") { id } }', ada)).tickets), [1, 2, 3]);
  assert.equal(await errorsOf('{ tickets(organisation: "acme") { id } }', cy), ['tickets: FORBIDDEN']);
  assert.equal(
    await dataOf(
      schema,
      '{ hidden: ticket(organisation: "acme", id: 2) { id } foreign: ticket(organisation: "acme", id: 4) { id } }',
      ben,
    ),
    { hidden: null, foreign: null },
  );
});

test('the admin folder and the role wrapper go by the role in the organisation that is named', async () => {
  assert.equal(await errorsOf('{ members(organisation: "acme") { role } }', ada), []);
  assert.equal(await errorsOf('{ members(organisation: "acme") { role } }', cy), ['members: FORBIDDEN']);
  const close =
    'mutation { globex: closeTicket(organisation: "globex", id: 4) { status } acme: closeTicket(organisation: "acme", id: 1) { status } }';
  assert.equal(await outcomeOf(schema, close, ben), {
    data: { globex: { status: 'CLOSED' }, acme: null },
    errors: ['acme: FORBIDDEN'],
  });
});

test("a subscriber gets what they may see, with users' text intact, until they are removed", async () => {
  const stream = await listen(
    schema,
    'subscription { ticketChanged(organisation: "acme") { title owner { name } } }',
    ben,
  );
  const open = (ticket) =>
    dataOf(schema, 'mutation ($ticket: NewTicket!) { openTicket(organisation: "acme", ticket: $ticket) { id } }', ada, {
      ticket,
    });
  const title = "'); drop table tickets; --";
  await open({ title: 'Private', isPrivate: true });
  await open({ title });
  assert.is(
    JSON.stringify((await stream.next()).value.data.ticketChanged),
    JSON.stringify({ title, owner: { name: 'Ada' } }),
  );
  await dataOf(schema, 'mutation { removeMember(organisation: "acme", user: "ben") }', ada);
  await open({ title: 'After Ben left' });
  assert.equal(await drain(stream), ['! FORBIDDEN']);
});

test.run();
