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
const idsOf = ({ edges }) => edges.map(({ node }) => Number(node.id));
const errorsOf = async (source, caller) => (await outcomeOf(schema, source, caller)).errors;

test.after(() => app.stop());

test('the public folder is open, and the base folder needs a user', async () => {
  assert.equal(await outcomeOf(schema, '{ organisations { name } me { name } }', nobody), {
    data: { organisations: [{ name: 'Acme' }, { name: 'Globex' }], me: null },
    errors: ['me: FORBIDDEN'],
  });
});

test('members see their own organisation, and private tickets only if they own them or are admins', async () => {
  const both =
    '{ acme: tickets(organisation: "acme") { edges { node { id } } } globex: tickets(organisation: "globex") { edges { node { id } } } }';
  const { acme, globex } = await dataOf(schema, both, ben);
  assert.equal([idsOf(acme), idsOf(globex)], [[1, 3], [4]]);
  assert.equal(
    idsOf((await dataOf(schema, '{ tickets(organisation: "acme") { edges { node { id } } } }', ada)).tickets),
    [1, 2, 3],
  );
  assert.equal(await errorsOf('{ tickets(organisation: "acme") { edges { node { id } } } }', cy), [
    'tickets: FORBIDDEN',
  ]);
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

test('a title is validated and trimmed', async () => {
  const open = (title) =>
    outcomeOf(schema, `mutation { openTicket(organisation: "globex", ticket: { title: "${title}" }) { title } }`, cy);
  assert.equal((await open('  ')).errors, ['openTicket: BAD_USER_INPUT']);
  assert.equal((await open(' Tidy ')).data, { openTicket: { title: 'Tidy' } });
});

test('200 tickets with their owners, comments and authors take as many statements as 5 do', async () => {
  const { db } = app;
  await db.rows`insert into organisations values ('initech', 'Initech')`;
  await db.rows`insert into memberships values ('initech', 'cy', 'reporter')`;
  await db.rows`insert into users select 'user' || n, 'User ' || n, 'token' || n from generate_series(1, 400) n`;
  await db.rows`insert into tickets (id, organisation_id, owner_id, title)
    select 1000 + n, 'initech', 'user' || n, 'Ticket ' || n from generate_series(1, 200) n`;
  await db.rows`insert into comments (ticket_id, author_id, body)
    select 1000 + n, 'user' || (200 + n), 'Comment ' || k from generate_series(1, 200) n, generate_series(1, 2) k order by k`;

  for (const first of [5, 200]) {
    const before = db.statements;
    const source = `{ tickets(organisation: "initech", first: ${first}) { edges { node { owner { name } comments { body author { name } } } } } }`;
    const { edges } = (await dataOf(schema, source, cy)).tickets;
    // The membership, the page, the owners, the comments and the authors.
    assert.is(db.statements - before, 5);
    const author = { name: `User ${200 + first}` };
    assert.equal(
      [edges.length, edges.at(-1).node],
      [
        first,
        {
          owner: { name: `User ${first}` },
          comments: [
            { body: 'Comment 1', author },
            { body: 'Comment 2', author },
          ],
        },
      ],
    );
  }
});

test('keyset pages run forwards and backwards, and a forged cursor is refused', async () => {
  const source = (args) =>
    `{ tickets(organisation: "initech", ${args}) { edges { node { id } } pageInfo { hasNextPage hasPreviousPage endCursor } } }`;
  const page = async (args) => (await dataOf(schema, source(args), cy)).tickets;
  const start = await page('first: 2');
  assert.equal([idsOf(start), start.pageInfo.hasNextPage], [[1001, 1002], true]);
  assert.equal(idsOf(await page(`first: 2, after: "${start.pageInfo.endCursor}"`)), [1003, 1004]);
  const end = await page('last: 2');
  assert.equal([idsOf(end), end.pageInfo.hasPreviousPage], [[1199, 1200], true]);
  assert.equal(idsOf(await page(`last: 2, before: "${end.pageInfo.endCursor}"`)), [1198, 1199]);
  assert.equal(await errorsOf(source('after: "1 or true"'), cy), ['tickets: BAD_USER_INPUT']);
});

test.run();
