import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { App } from '../../examples/tracker/app.js';
import { dataOf, drain, listen, outcomeOf, received } from '../support/api.js';
import { checkout, cli, outputOf } from '../support/projects.js';

const app = await App.start();
const { schema } = app;
const [ada, ben, cy, nobody] = await Promise.all(
  ['ada-token', 'ben-token', 'cy-token', "' or ''='"].map((token) => app.contextFor(token)),
);

/** The first field's value, or its error's code. */
async function ask(caller, source) {
  const { data, errors } = await outcomeOf(schema, source, caller);
  return errors[0]?.split(': ')[1] ?? Object.values(data)[0];
}
const change = (caller, field, args, selection = 'id', organisation = 'acme') =>
  ask(caller, `mutation { ${field}(organisation: "${organisation}", ${args}) { ${selection} } }`);

test.after(() => app.stop());

test('the public folder is open, and the base folder needs a user', async () => {
  assert.equal(await outcomeOf(schema, '{ organisations { nodes { name } } me { name } }', nobody), {
    data: { organisations: { nodes: [{ name: 'Acme' }, { name: 'Globex' }] }, me: null },
    errors: ['me: FORBIDDEN'],
  });
});

test('members see their own organisation, and private tickets only if they own them or are admins', async () => {
  const ids = async (caller, organisation) => {
    const page = await ask(caller, `{ tickets(organisation: "${organisation}") { nodes { id } } }`);
    return page.nodes?.map(({ id }) => id).join() ?? page;
  };
  assert.equal(
    [await ids(ben, 'acme'), await ids(ben, 'globex'), await ids(ada, 'acme'), await ids(cy, 'acme')],
    ['1,3', '4', '1,2,3', 'FORBIDDEN'],
  );
});

test('the admin folder and the role wrapper go by the role in the organisation that is named', async () => {
  const memberships = '{ memberships(organisation: "acme") { totalCount } }';
  assert.equal([await ask(ada, memberships), await ask(cy, memberships)], [{ totalCount: 2 }, 'FORBIDDEN']);
  assert.equal(
    [
      await change(ben, 'closeTicket', 'id: 4', 'status', 'globex'),
      await change(ben, 'closeTicket', 'id: 1'),
      await change(ben, 'deleteTicket', 'id: 1'),
    ],
    [{ status: 'CLOSED' }, 'FORBIDDEN', 'FORBIDDEN'],
  );
  assert.is(
    await change(ada, 'createMembership', 'input: { organisationId: "globex", userId: "ada", role: admin }', 'role'),
    'FORBIDDEN',
  );
});

test('no caller can change a ticket that they cannot see, or attach what they cannot see', async () => {
  const answers = [
    await change(ben, 'closeTicket', 'id: 5', 'id', 'globex'),
    await change(ben, 'updateTicket', 'id: 2, input: { isPrivate: false }'),
    await change(ben, 'createComment', 'input: { ticketId: 2, body: "Hello" }'),
    await change(ada, 'deleteTicket', 'id: 4'),
    await change(ada, 'updateTicket', 'id: 1, input: { labels: { connect: [2] } }'),
  ];
  assert.equal(answers, Array(5).fill('NOT_FOUND'));
  assert.equal(await ask(cy, '{ ticket(organisation: "globex", id: 5) { status } }'), { status: 'OPEN' });
});

test('a ticket is made with its comments and labels, and its title is validated and trimmed', async () => {
  assert.is(await change(ben, 'createTicket', 'input: { title: "  " }'), 'BAD_USER_INPUT');
  const input = 'input: { title: " Tidy ", comments: { create: [{ body: "First" }] }, labels: { connect: [1] } }';
  assert.equal(
    await change(ben, 'createTicket', input, 'title comments { nodes { author { name } } } labels { nodes { name } }'),
    {
      title: 'Tidy',
      comments: { nodes: [{ author: { name: 'Ben' } }] },
      labels: { nodes: [{ name: 'bug' }] },
    },
  );
});

test("a subscriber gets what they may see, with users' text intact, until they are removed", async () => {
  const stream = await listen(
    schema,
    'subscription { ticketChanged(organisation: "acme") { kind node { title owner { name } } } }',
    ben,
  );
  const open = (input) =>
    dataOf(
      schema,
      'mutation ($input: CreateTicketInput!) { createTicket(organisation: "acme", input: $input) { id } }',
      ada,
      { input },
    );
  const title = "'); drop table ticket; --";
  await open({ title: 'Private', isPrivate: true });
  await open({ title });
  assert.equal(received((await stream.next()).value).data.ticketChanged, {
    kind: 'CREATED',
    node: { title, owner: { name: 'Ada' } },
  });
  await change(ada, 'deleteMembership', 'organisationId: "acme", userId: "ben"', 'role');
  await open({ title: 'After Ben left' });
  assert.equal(await drain(stream), ['! FORBIDDEN']);
});

test('the example without tables answers, and is strict', async () => {
  assert.equal(
    JSON.parse(await outputOf(cli(checkout, 'query', 'examples/library', '{ books { title } }', '--strict'))),
    { data: { books: [{ title: 'Emma' }] } },
  );
});

test.run();
