// Sorts by a relation, JSON filters and search.
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { Customer, Invoice } from '../fixtures/tables-questions/model.js';
import { dataOf } from '../support/api.js';
import { database, exec, failureIn } from '../support/database.js';
import { asAda, ask, fill, idsOf, line, refusalOf, schema, walks } from '../support/questions.js';

const test = suite('listings');
test.before.each(fill);

const found = (text, args = '') => idsOf(`invoices(search: ${JSON.stringify(text)} ${args})`);

test('a hidden row sorts as null and is not counted, with cursors in both directions', async () => {
  for (const [field, order, expected] of [
    ['invoices', '{ customer: { name: ASC } }', '3 1 2 4 5'],
    ['invoices', '{ customer: { name: DESC } }, { id: DESC }', '5 4 2 1 3'],
    ['invoices', '{ customer: { parent: { name: ASC } } }', '3 1 2 4 5'],
    ['invoices', '{ customer: { invoices: { count: ASC } } }', '3 1 2 4 5'],
    ['invoices', '{ tags: { count: ASC } }', '3 4 5 2 1'],
    ['customers', '{ invoices: { count: ASC } }', '4 2 1'],
    ['tags', '{ invoices: { count: DESC } }', '2 1'],
  ])
    assert.equal(await walks(field, `orderBy: [${order}]`), [expected, expected], order);
});

test('a Many and a repository sort by a relation too', async () => {
  const invoices = 'invoices(orderBy: [{ tags: { count: ASC } }]) { nodes { id } }';
  assert.is(line(await ask(`tags { nodes { ${invoices} } }`)), '1 2 1');
  const rows = await asAda(Customer, (all) => all.find({ orderBy: [{ invoices: { count: 'asc' } }] }));
  assert.is(line(rows.map(({ name }) => name)), 'New Amy Zed');
});

test("a repository's page refuses to sort by a related row's hidden member", async () => {
  const paging = asAda(Invoice, (rows) => rows.page({ first: 1 }, { orderBy: [{ customer: { owner: 'asc' } }] }));
  assert.match((await failureIn(paging)).message, 'cursors would show it');
});

test('an order has limits, and a cursor serves one order', async () => {
  const up = (depth) => `${'{ parent: '.repeat(depth)}{ name: ASC }${' }'.repeat(depth)}`;
  const refusal = (order) => refusalOf(`customers(orderBy: [${order}]) { totalCount }`);
  assert.is(await refusal(up(4).repeat(4)), undefined);
  assert.equal(await refusal(up(5)), { code: 'LIMIT_EXCEEDED', limit: 'orderDepth' });
  assert.equal(await refusal(up(1).repeat(17)), { code: 'LIMIT_EXCEEDED', limit: 'orderRelations' });
  const cursor = line(await ask(`customers(orderBy: [${up(1)}]) { pageInfo { endCursor } }`));
  assert.is(
    (await refusalOf(`customers(orderBy: [${up(0)}], after: "${cursor}") { nodes { id } }`)).code,
    'BAD_USER_INPUT',
  );
});

test('JSON is filtered by what it contains and by its keys', async () => {
  for (const [filter, expected, others] of [
    ['contains: { plan: "pro" }', [1], [2, 3]],
    ['contains: { seats: [2] }', [1], [2, 3]],
    ['contains: { seats: 2 }', [], [1, 2, 3]],
    ['contains: {}', [1, 2], [3]],
    ['contains: ["plan"]', [3], [1, 2]],
    ['contains: "plan"', [3], [1, 2]],
    ['contains: { plan: "\\u0000" }', [], [1, 2, 3]],
    ['hasKey: "plan"', [1, 2], [3]],
    ['hasKey: "\\u0000"', [], [1, 2, 3]],
  ]) {
    assert.equal(await idsOf(`invoices(where: { settings: { ${filter} } })`), expected, filter);
    assert.equal(await idsOf(`invoices(where: { NOT: { settings: { ${filter} } } })`), others, `NOT ${filter}`);
  }
  for (const part of ['1', 'null', `${'['.repeat(17)}${']'.repeat(17)}`])
    assert.is(
      (await refusalOf(`invoices(where: { settings: { contains: ${part} } }) { totalCount }`))?.code,
      'BAD_USER_INPUT',
      part,
    );
});

test('a rule can ask about JSON', async () => {
  assert.is(line(await ask('invoices(first: 3) { nodes { margin } }')), '1 null null');
});

test('search finds visible rows by words of any member, the best first', async () => {
  assert.equal(await found('FOX'), [2, 1, 4]);
  assert.equal(await walks('invoices', 'search: "fox"'), ['2 1 4', '2 1 4']);
  assert.equal(await found('fox', 'orderBy: [{ id: DESC }]'), [4, 2, 1]);
  assert.equal(await found('fox', 'where: { id: { gt: 1 } }'), [2, 4]);
  assert.equal(await found('"red fox"'), [1]);
  assert.equal(await found('fox -red'), [2]);
  assert.equal(await found('eel or dog'), [3, 5]);
  assert.equal(await found('roof'), []);
  assert.equal(await found(' \n'), [1, 2, 3, 4, 5]);
  assert.is(
    line(await ask('customers { nodes { invoices(search: "red") { totalCount nodes { id } } } }')),
    '1 1 1 3 0 ',
  );
});

test('a repository searches, and counts what it found', async () => {
  assert.is(line((await asAda(Invoice, (rows) => rows.find({ search: 'fox', limit: 2 }))).map(({ id }) => id)), '2 1');
  const count = await asAda(Invoice, async (rows) =>
    (await rows.page({ first: 1 }, { search: 'fox' }))[Symbol.for('graphql-model-builder.connection')].totalCount(),
  );
  assert.is(count, 3);
  assert.match((await failureIn(database.unrestricted(Customer).find({ search: 'a' }))).message, '@Table({ search })');
});

test('any text is text', async () => {
  const pieces = [
    '-',
    '- ',
    '-"',
    '-""',
    '-"" ',
    '"',
    '(',
    '!',
    '-!',
    '-(',
    '-)',
    '-:',
    '-,',
    '-\u00a0',
    '-\u3000',
    '-\u0085',
    "'",
    '\\',
    '\0',
    '\ud83d',
  ];
  const more = [':*', '<->', '&|', 'or ', '-or ', 'a ', '-a ', 'a or ', 'a-', 'é', '😀', '%'];
  for (const piece of [...pieces, ...more])
    for (const times of [1, 40, Math.floor(990 / piece.length)]) {
      const source = 'query ($text: String) { invoices(search: $text) { nodes { id } } }';
      const { invoices } = await dataOf(schema, source, { user: 'ada' }, { text: `${piece.repeat(times)} fox` });
      assert.ok(invoices.nodes.every(({ id }) => id <= 5));
    }
  assert.equal(await refusalOf(`invoices(search: "${'a'.repeat(1001)}") { totalCount }`), {
    code: 'LIMIT_EXCEEDED',
    limit: 'search',
  });
});

test('a huge row can be stored, and its start is searched', async () => {
  await exec(
    `update asked.invoice set notes = 'early ' || (select string_agg(md5(n::text), ' ') from generate_series(1, 40000) n) || ' late' where id = 5`,
  );
  assert.equal([await found('early'), await found('late')], [[5], []]);
});

test.run();
