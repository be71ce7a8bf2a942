import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Member, Ticket } from '../fixtures/tables/desk.js';
import { assertType, buildFixture, dataOf, failureOf, outcomeOf } from '../support/api.js';
import { database, exec, statementsOf } from '../support/database.js';

await exec("create view open_ticket as select * from (values (1, 'acme'), (4, 'globex')) rows(id, organisation)");
const schema = await buildFixture('tables', { database, strict: true });
await database.sync();
for (const statement of [
  'insert into salary values (1, 99.50)',
  "insert into people (id, name, organisation, boss_id, salary_id) values (1, 'ada', 'acme', null, 1), (2, 'ben', 'acme', 1, null), (3, 'cy', 'globex', 1, null)",
  'insert into profile (user_id) values (1)',
  `insert into ticket (id, title, is_private, organisation, owner_id, cost, opened, due) values
    (1, '100% a', false, 'acme', 1, 5, '2030-01-01T00:00:00.000100Z', null), (2, 'b_b', true, 'acme', 1, 20, '2030-01-01T00:00:00.000200Z', '2030-02-01'),
    (3, 'secret', true, 'acme', 2, 30, '2030-01-01T00:00:00.000300Z', null), (4, 'theirs', false, 'globex', 3, 40, '2030-01-02Z', null),
    (5, 'Bob', false, 'acme', 3, 50, '2030-01-01T00:00:00.000050Z', '2030-01-01')`,
  "insert into comment (id, body, ticket_id) values (1, 'one', 1), (2, 'two', 1), (3, 'hush', 3), (4, 'far', 4), (5, 'five', 5)",
  "insert into label values ('bug'), ('rare')",
  "insert into label_ticket (label_id, ticket_id) values ('bug', 1), ('bug', 3), ('bug', 4), ('rare', 3)",
  "insert into seat values ('A', 1), ('A', 2), ('B', 1)",
  "insert into booking values (1, 'A', 2), (2, 'B', null)",
  'insert into news values (1), (2)',
])
  await exec(statement);

const ada = new Member('acme', 1);
const ask = async (source, as = ada, variables?) => Object.values(await dataOf(schema, source, as, variables))[0];
const errorOf = async (source, as = ada, variables?) => (await outcomeOf(schema, source, as, variables)).errors[0];
const idsOf = ({ nodes }) => nodes.map(({ id }) => id).join();
const tickets = async (args) => idsOf(await ask(`{ tickets(organisation: "acme", ${args}) { nodes { id } } }`));

test('a class gives its fields, filters and order, without what is hidden or wrapped', () => {
  const fieldsOf = (name) => Object.keys(schema.getType(name).getFields()).join(' ');
  assert.match(fieldsOf('Query'), 'user usersById userByLogin users ticket ticketsById tickets');
  assert.match(fieldsOf('Query'), 'news newsListById newsList htmlSample');
  assert.is(fieldsOf('TicketWhere'), 'id title isPrivate status opened due owner comments labels AND OR NOT isNull');
  assert.is(fieldsOf('UserWhere'), 'id login boss reports profile tickets AND OR NOT isNull');
  assertType(
    schema,
    'UserOrder',
    'input UserOrder @oneOf { id: SortDirection login: SortDirection boss: UserOrder reports: RelationCountOrder profile: ProfileOrder tickets: RelationCountOrder }',
  );
  assertType(schema, 'SeatKey', 'input SeatKey { row: String! number: Int! }');
  assert.is(
    schema
      .getQueryType()
      .getFields()
      .tickets.args.map(({ name }) => name)
      .join(' '),
    'where orderBy first after last before offset organisation',
  );
});

test('tables need a database', async () => {
  assert.equal(
    (await failureOf(buildFixture('tables'))).diagnostics.map(({ line, code }) => `:${Math.min(line, 0)} ${code}`),
    [':0 missing-database'],
  );
});

test("generated fields answer to their folder's authorizer", async () => {
  assert.is(await errorOf('{ tickets(organisation: "globex") { totalCount } }'), 'tickets: FORBIDDEN');
});

test('a row is found by key, by keys and by a unique column, unless it is denied', async () => {
  const one = (id) => ask(`{ ticket(organisation: "acme", id: ${JSON.stringify(id)}) { title } }`);
  assert.equal(await one('2'), { title: 'b_b' });
  for (const id of ['3', '4', '9', '02', 'x', "1' or true --", '9'.repeat(30), '\0'])
    assert.is(await one(id), null, id);
  assert.equal(await ask('{ ticketsById(organisation: "acme", ids: [5, 4, "x", 1, 5]) { id } }'), [
    { id: '5' },
    null,
    null,
    { id: '1' },
    { id: '5' },
  ]);
  assert.equal(
    [await ask('{ userByLogin(login: "ben") { id } }'), await ask('{ userByLogin(login: "cy") { id } }')],
    [{ id: '2' }, null],
  );
  assert.equal(await ask('{ seatsById(ids: [{ row: "B", number: 1 }, { row: "B", number: 2 }]) { row } }'), [
    { row: 'B' },
    null,
  ]);
  assert.is(await ask('{ htmlSample(id: "no uuid") { id } }'), null);
});

test('pages are full and counts are true, for a view too', async () => {
  assert.equal(
    await ask(
      '{ tickets(organisation: "acme", first: 2, offset: 1) { totalCount nodes { id } pageInfo { hasNextPage hasPreviousPage } } }',
    ),
    {
      totalCount: 3,
      nodes: [{ id: '2' }, { id: '5' }],
      pageInfo: { hasNextPage: false, hasPreviousPage: true },
    },
  );
  assert.equal(await ask('{ comments(offset: 9) { totalCount nodes { id } } }'), { totalCount: 3, nodes: [] });
  assert.is(idsOf(await ask('{ openTickets { nodes { id } } }')), '1');
});

test('a filter takes text literally, and sees only visible rows at every hop', async () => {
  const cases = {
    '{ title: { contains: "%" } }': '1',
    '{ title: { startsWith: "b_" } }': '2',
    '{ title: { startsWith: "B", ignoreCase: true } }': '2,5',
    '{ title: { equals: "\'; drop table ticket; --" } }': '',
    '{ NOT: { due: { gt: "2030-01-15" } } }': '5',
    '{ opened: { equals: "2030-01-01T00:00:00Z" }, status: { in: [OPEN] } }': '1,2,5',
    '{ owner: { login: { equals: "cy" } } }': '',
    '{ owner: { isNull: true } }': '5',
    '{ labels: { some: { tickets: { some: { title: { equals: "secret" } } } } } }': '',
    '{ comments: { every: { body: { startsWith: "f" } } } }': '2,5',
    '{ title: {}, owner: {}, comments: {}, AND: [{}] }': '1,2,5',
    '{ OR: [] }': '',
    null: '1,2,5',
  };
  for (const [filter, ids] of Object.entries(cases)) assert.is(await tickets(`where: ${filter}`), ids, filter);
});

test('cursors walk both ways over nulls and microseconds', async () => {
  const orders = {
    '{ opened: ASC }': '5,1,2',
    '{ opened: DESC }': '2,1,5',
    '{ due: ASC }': '5,2,1',
    '{ due: DESC }': '1,2,5',
    '{ isPrivate: DESC }, { due: ASC }': '2,5,1',
  };
  for (const [order, expected] of Object.entries(orders)) {
    for (const [size, side, more, add] of [
      ['first', 'after', 'hasNextPage', 'push'],
      ['last', 'before', 'hasPreviousPage', 'unshift'],
    ]) {
      const seen = [];
      for (let cursor = null, goesOn = true; goesOn && seen.length < 9; ) {
        const page = await ask(
          `query ($at: String) { tickets(organisation: "acme", orderBy: [${order}], ${size}: 1, ${side}: $at) { edges { cursor node { id } } pageInfo { ${more} } } }`,
          ada,
          { at: cursor },
        );
        seen[add](page.edges[0].node.id);
        [cursor, goesOn] = [page.edges[0].cursor, page.pageInfo[more]];
      }
      assert.is(seen.join(), expected, `${order} ${side}`);
    }
  }
});

test('bad arguments are refused by name', async () => {
  const { pageInfo } = await ask('{ tickets(organisation: "acme", first: 1) { pageInfo { endCursor } } }');
  const forged = Buffer.from(Buffer.from(pageInfo.endCursor, 'base64url').toString().replace('"1"', '"x"')).toString(
    'base64url',
  );
  for (const args of [
    'first: 1001',
    'offset: -1',
    'after: "x"',
    `after: "${forged}"`,
    `orderBy: [{ title: ASC }], after: "${pageInfo.endCursor}"`,
    'where: { title: { equals: null } }',
    'where: { id: { gt: "x" } }',
  ])
    assert.is(
      await errorOf(`{ tickets(organisation: "acme", ${args}) { nodes { id } } }`),
      'tickets: BAD_USER_INPUT',
      args,
    );
  const deep = `${'{ NOT: '.repeat(20)}{}${' }'.repeat(20)}`;
  assert.is(await errorOf(`{ comments(where: ${deep}) { totalCount } }`), 'comments: LIMIT_EXCEEDED');
  assert.is(
    await errorOf('query ($ids: [ID!]!) { commentsById(ids: $ids) { id } }', ada, { ids: Array(10_001).fill('1') }),
    'commentsById: LIMIT_EXCEEDED',
  );
  const doubling = `${'ticket { comments { nodes { '.repeat(15)} id ${' } } }'.repeat(15)}`;
  assert.match(await errorOf(`{ comment(id: 1) { ${doubling} } }`), 'LIMIT_EXCEEDED');
});

test('every kind of relation leads to visible rows, in one statement each', async () => {
  const source = `{ users { nodes { login boss { login } reports { nodes { login } } profile { bio }
    tickets(first: 1) { totalCount nodes { comments(last: 1) { nodes { body } } labels { nodes { id tickets { totalCount } } } } } } } }`;
  assert.equal((await ask(source)).nodes, [
    {
      login: 'ada',
      boss: null,
      reports: { nodes: [{ login: 'ben' }] },
      profile: { bio: "it's \\ mine" },
      tickets: {
        totalCount: 2,
        nodes: [
          { comments: { nodes: [{ body: 'two' }] }, labels: { nodes: [{ id: 'bug', tickets: { totalCount: 1 } }] } },
        ],
      },
    },
    {
      login: 'ben',
      boss: { login: 'ada' },
      reports: { nodes: [] },
      profile: null,
      tickets: { totalCount: 0, nodes: [] },
    },
  ]);
  assert.is((await statementsOf(() => ask(source))).length, 8);
  assert.equal(await ask('{ seat(row: "A", number: 2) { bookings { nodes { seat { number } } } } }'), {
    bookings: { nodes: [{ seat: { number: 2 } }] },
  });
});

test('a statement reads what is selected, and every column where code can see the row', async () => {
  const [bare, ...more] = await statementsOf(() => ask('{ tickets(organisation: "acme") { nodes { title } } }'));
  assert.equal([more, /count\(|"cost"/.test(bare)], [[], false]);
  assert.equal(await ask('{ ticket(organisation: "acme", id: 2) { loud ownerName } }'), {
    loud: 'B_B of acme',
    ownerName: 'ada',
  });
});

test("a member's wrapper guards it, and a table's wrapper each relation that leads there", async () => {
  const source = '{ ticket(organisation: "acme", id: 1) { cost owner { salary { amount } } } }';
  assert.equal(await ask(source), { cost: null, owner: { salary: null } });
  assert.equal(await ask(source, new Member('acme', 1, true)), { cost: 5, owner: { salary: { amount: '99.50' } } });
});

test('a rule that is no condition holds by key, and fails a list by name', async () => {
  assert.equal(
    [await ask('{ news(id: 1) { id } }'), await ask('{ newsListById(ids: [1, 2]) { id } }')],
    [null, [null, { id: '2' }]],
  );
  assert.match(await errorOf('{ newsList { totalCount } }'), /EvenOnly.*where\(/);
});

test('a missing user matches no row without an owner', async () => {
  assert.match(await errorOf('{ comments { totalCount } }', new Member('acme')), 'ownerId is compared with undefined');
});

test('a row from anywhere else is judged by its own values and the stored related rows', async () => {
  const source = '{ allComments { body ticket { id } } }';
  assert.equal(
    (await ask(source)).map(({ body, ticket }) => `${body} ${ticket.id}`),
    ['one 1', 'two 1', 'five 5'],
  );
  assert.is((await statementsOf(() => ask(source))).length, 3);
  assert.equal(
    [await ask('{ referred(key: 2) { id } }'), await ask('{ referred(key: 3) { id } }')],
    [{ id: '2' }, null],
  );
});

test("a repository has the caller's rules, and an unrestricted one none", async () => {
  assert.equal([await ask('{ summary(key: 2) }'), await ask('{ summary(key: 3) }')], ['3 5,2 b_b', '3 5,2 undefined']);
  assert.equal(
    await ask('{ search(first: 1, filter: { isPrivate: { equals: false } }) { totalCount nodes { id } } }'),
    { totalCount: 2, nodes: [{ id: '5' }] },
  );
  assert.match(await errorOf('{ search(by: cost) { totalCount } }'), 'cursors would show it');
  const all = await database.unrestricted(Ticket).find();
  assert.equal([all.length, all[0] instanceof Ticket, all[0].ownerId], [5, true, 1]);
});

test('env.check and env.condition add the rules of a write to those of reading', async () => {
  assert.equal(
    [await ask('{ mayChange(key: 1) }'), await errorOf('{ mayChange(key: 5) }')],
    [true, 'mayChange: FORBIDDEN'],
  );
  assert.equal(await ask('{ rules }'), {
    AND: [{ organisation: 'acme', OR: [{ isPrivate: false }, { ownerId: 1 }] }, { ownerId: 1 }],
  });
});

test('every type of column arrives exactly', async () => {
  await exec(`insert into html_sample (ratio, huge, price, moment, day, data, line2, tags, moments, sizes) values
    (0.1, 9007199254740993, 12345678901234567890.10, '1900-01-01T00:00:00.123456Z', '2030-12-31', '{"a": [1]}', 'ü', '{"a,b", "\\""}', '{2030-01-01T00:00:00Z}', '{s}')`);
  const filter =
    '{ huge: { gt: "9007199254740992" }, price: { equals: 12345678901234567890.1 }, tags: { has: "a,b" }, moments: { has: "2030-01-01T00:00:00Z" } }';
  assert.equal(
    (
      await ask(
        `{ htmlSamples(where: ${filter}) { nodes { ratio huge price moment day data line2 tags moments sizes note } } }`,
      )
    ).nodes,
    [
      {
        ratio: 0.1,
        huge: '9007199254740993',
        price: '12345678901234567890.10',
        moment: '1900-01-01T00:00:00.123Z',
        day: '2030-12-31',
        data: { a: [1] },
        line2: 'ü',
        tags: ['a,b', '"'],
        moments: ['2030-01-01T00:00:00.000Z'],
        sizes: ['s'],
        note: null,
      },
    ],
  );
});

test('a second sync has nothing to do', async () => {
  assert.equal((await database.sync()).statements, []);
});

test.run();
