// Rules on the members of a table. Ada and Ben see their own salary, hr sees all, and Lea leads the unit of Ada.
import { toGlobalId } from 'graphql-model-builder';
import { actAs } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Employee } from '../fixtures/tables-masked/model.js';
import { buildFixture, dataOf, listen, received, testPath } from '../support/api.js';
import { database, failureIn, statementsOf } from '../support/database.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';
import { cli, outputOf } from '../support/projects.js';

const schema = await buildFixture('tables-masked', { database, federation: true });
await database.sync();

const { mutate, errorOf, empty } = mutationsOf(schema, 'masked');
const ask = async (user, field, variables?) => Object.values(await dataOf(schema, field, { user }, variables))[0];
const logins = async (user, args) =>
  (await ask(user, `{ employees(${args}) { nodes { login } } }`)).nodes.map(({ login }) => login).join(' ');
const refusalOf = async (field, user = 'ada') => (await errorOf(`${field} { id }`, { user })).extensions;
const forbidden = (...members) => ({ code: 'FORBIDDEN', members });
const as = (user, work) => actAs(schema, { context: { user } }, ({ repository }) => work(repository(Employee)));

test.before.each(async () => {
  await empty();
  await execAll(
    "insert into masked.unit (lead) values ('lea'), ('max')",
    `insert into masked.employee (login, salary, tax_code, tags, review, grade, unit_id) values
      ('ada', 20, 'A', '{x}', 'good', 1, 1), ('ben', 30, 'B', '{x}', 'fair', 2, 2), ('cy', 10, 'C', '{y}', null, 3, null)`,
    "insert into masked.badge (id, holder, pin, unit_id, door) values ('a', 'ada', '1111', 1, 'east'), ('b', 'ben', '2222', 2, 'west')",
  );
});

test('a member with a read rule is nullable, and gets no lookup', () => {
  const { salary, yearly, login } = schema.getType('Employee').getFields();
  assert.equal(
    [salary, yearly, login].map(({ type }) => String(type)),
    ['Int', 'Int', 'String!'],
  );
  assert.equal(
    Object.keys(schema.getQueryType().getFields()).filter((name) => name.startsWith('employeeBy')),
    ['employeeByLogin'],
  );
});

test('it is null where its rule does not allow, though methods see the stored value', async () => {
  assert.equal((await ask('ada', '{ employees(first: 2) { nodes { salary yearly isPaid grade review } } }')).nodes, [
    { salary: 20, yearly: 240, isPaid: true, grade: 1, review: null },
    { salary: null, yearly: null, isPaid: true, grade: 2, review: null },
  ]);
});

test('a rule is judged by members that were not selected', async () => {
  const salaries = async (user) =>
    (await ask(user, '{ employees { nodes { salary } } }')).nodes.map(({ salary }) => salary);
  assert.equal(
    [await salaries('ben'), await salaries('hr')],
    [
      [null, 30, null],
      [20, 30, 10],
    ],
  );
  assert.equal(await ask('ada', '{ units { nodes { staff { nodes { salary } } } } }'), {
    nodes: [{ staff: { nodes: [{ salary: 20 }] } }, { staff: { nodes: [{ salary: null }] } }],
  });
  assert.equal(await ask('ada', '{ employeesById(ids: [2, 1]) { salary } }'), [{ salary: null }, { salary: 20 }]);
});

test('a rule over a relation takes one statement for a list', async () => {
  const statements = await statementsOf(async () =>
    assert.equal((await ask('lea', '{ employees { nodes { review } } }')).nodes, [
      { review: 'good' },
      { review: null },
      { review: null },
    ]),
  );
  assert.ok(statements.length <= 2, statements.join('\n'));
});

test('filters see null', async () => {
  for (const [where, ofAda, ofHr] of [
    ['salary: { gt: 15 }', 'ada', 'ada ben'],
    ['salary: { isNull: true }', 'ben cy', ''],
    ['salary: { isNull: false }', 'ada', 'ada ben cy'],
    ['salary: { not: 20 }', '', 'ben cy'],
    ['salary: { notIn: [30] }', 'ada', 'ada cy'],
    ['NOT: { salary: { equals: 30 } }', 'ada', 'ada cy'],
    ['taxCode: { in: ["A", "B"] }', 'ada', 'ada ben'],
    ['taxCode: { startsWith: "b", ignoreCase: true }', '', 'ben'],
    ['tags: { has: "x" }', 'ada', 'ada ben'],
    ['unit: { staff: { some: { salary: { equals: 30 } } } }', '', 'ben'],
    ['unit: { staff: { every: { salary: { gt: 0 } } } }', 'ada', 'ada ben'],
  ])
    assert.equal(
      [await logins('ada', `where: { ${where} }`), await logins('hr', `where: { ${where} }`)],
      [ofAda, ofHr],
      where,
    );
  assert.is(await logins('lea', 'where: { review: { isNull: false } }'), 'ada');
  assert.equal(await ask('ada', '{ employees(where: { salary: { gt: 0 } }) { totalCount } }'), { totalCount: 1 });
});

test('sorts and cursors see null, in both directions', async () => {
  for (const [user, direction, expected] of [
    ['hr', 'ASC', ['cy', 'ada', 'ben']],
    ['ben', 'ASC', ['ben', 'ada', 'cy']],
    ['ada', 'ASC', ['ada', 'ben', 'cy']],
    ['nobody', 'ASC', ['ada', 'ben', 'cy']],
    ['ben', 'DESC', ['ada', 'cy', 'ben']],
  ])
    for (const [size, from] of [
      ['first', 'after'],
      ['last', 'before'],
    ]) {
      const source = `query ($at: String) { employees(orderBy: [{ salary: ${direction} }, { id: ASC }], ${size}: 1, ${from}: $at) { edges { cursor node { login } } } }`;
      const seen = [];
      for (let at = null; seen.length < 5; ) {
        const [edge] = (await ask(user, source, { at })).edges;
        if (!edge) break;
        seen.push(edge.node.login);
        at = edge.cursor;
      }
      assert.equal(size === 'last' ? seen.reverse() : seen, expected, `${user} ${direction} ${size}`);
    }
});

test('no cursor changes with a hidden value', async () => {
  const source = `{ employees(orderBy: [{ salary: DESC }]) { edges { cursor } } }`;
  const nested = '{ units { nodes { staff(orderBy: [{ salary: ASC }]) { edges { cursor } } } } }';
  const before = [await ask('ada', source), await ask('ada', nested)];
  await execAll("update masked.employee set salary = 99 - salary where login <> 'ada'");
  assert.equal([await ask('ada', source), await ask('ada', nested)], before);
});

test("a caller's repository filters and sorts by null, and gives the stored values", async () => {
  const where = { salary: { gt: 15 } };
  assert.equal(await ask('ada', '{ matching(where: { salary: { gt: 15 } }) { login } }'), [{ login: 'ada' }]);
  assert.is(await as('ada', (employees) => employees.count(where)), 1);
  assert.is(await database.unrestricted(Employee).count(where), 2);
  const sorted = await as('ada', (employees) => employees.find({ orderBy: [{ salary: 'asc' }] }));
  assert.equal(
    sorted.map(({ salary }) => salary),
    [20, 30, 10],
  );
  await as('ada', (employees) => employees.updateMany(where, { note: 'high' }));
  await as('ada', (employees) => employees.deleteMany({ salary: 10 }));
  assert.equal(await rowsOf('select note from masked.employee order by id'), [['high'], [null], [null]]);
});

test('an upsert by a hidden value finds no row', async () => {
  const upsert = (user, taxCode) =>
    as(user, (employees) => employees.upsert({ taxCode, login: 'ben' }, { by: ['taxCode'] }));
  const failures = [await failureIn(upsert('ada', 'B')), await failureIn(upsert('ada', 'free'))];
  assert.equal(
    failures.map(({ extensions }) => extensions),
    [forbidden('taxCode'), forbidden('taxCode')],
  );
  assert.is((await upsert('hr', 'B')).id, 2);
});

test('it holds for a copy of the type, an inherited member, _entities and node', async () => {
  assert.equal(
    (await ask('ben', '{ payslips { salary } }')).map(({ salary }) => salary),
    [null, 30, null],
  );
  assert.equal(await ask('ada', '{ badges(where: { pin: { isNull: false } }) { nodes { pin } } }'), {
    nodes: [{ pin: '1111' }],
  });
  const all = ['ada', 'ben'].map((login) => ({ __typename: 'Employee', login }));
  assert.equal(
    await ask('ada', 'query ($all: [_Any!]!) { _entities(representations: $all) { ... on Employee { salary } } }', {
      all,
    }),
    [{ salary: 20 }, { salary: null }],
  );
  const node = (id) =>
    ask('ada', `{ node(id: "${toGlobalId('Badge', id)}") { ... on Badge { pin } ... on Issued { same: pin } } }`);
  assert.equal(
    [await node('a'), await node('b')],
    [
      { pin: '1111', same: '1111' },
      { pin: null, same: null },
    ],
  );
});

test("a rule over a relation is the table's too where the member is inherited", async () => {
  const doors = [{ door: 'east' }, { door: null }];
  assert.equal(
    [await ask('lea', '{ badges { nodes { door } } }'), await ask('lea', '{ doors { door } }')],
    [{ nodes: doors }, doors],
  );
});

test('events and their filters see null', async () => {
  const watch = (where) =>
    listen(schema, `subscription { employeeChanged(where: { ${where} }) { node { login salary review } } }`, {
      user: 'ada',
    });
  const streams = [await watch(''), await watch('salary: { gt: 15 }'), await watch('review: { isNull: true }')];
  const firsts = streams.map((stream) => stream.next());
  for (const id of [2, 1]) await mutate(`updateEmployee(id: ${id}, input: { note: "n" }) { id }`);
  assert.equal(
    (await Promise.all(firsts)).map(({ value }) => received(value).data.employeeChanged.node),
    [
      { login: 'ben', salary: null, review: null },
      { login: 'ada', salary: 20, review: null },
      { login: 'ben', salary: null, review: null },
    ],
  );
  for (const stream of streams) await stream.return();
});

test("a mutation's result sees null, also of a row that has gone", async () => {
  assert.equal(await mutate('updateEmployee(id: 2, input: { note: "n" }) { salary }'), { salary: null });
  assert.equal(await mutate('deleteEmployees(ids: [1, 2]) { salary review }'), [
    { salary: 20, review: null },
    { salary: null, review: null },
  ]);
});

test('to name a member takes its read rule, whatever the value', async () => {
  assert.equal(await mutate('updateEmployee(id: 1, input: { salary: 21 }) { salary }'), { salary: 21 });
  for (const salary of [30, 31, 0])
    assert.equal(await refusalOf(`updateEmployee(id: 2, input: { salary: ${salary} })`), forbidden('salary'));
  assert.equal(
    await refusalOf('updateEmployee(id: 2, input: { salary: 1, taxCode: null, note: "n" })'),
    forbidden('salary', 'taxCode'),
  );
  assert.equal(await refusalOf('createEmployee(input: { login: "dee", taxCode: "B" })'), forbidden('taxCode'));
  assert.equal(await refusalOf('upsertEmployee(input: { login: "ben", salary: 1 })'), forbidden('salary'));
  assert.equal(
    (await failureIn(as('ada', (employees) => employees.update(2, { salary: 1 })))).extensions,
    forbidden('salary'),
  );
});

test('a create that leaves a member to its default does not name it', async () => {
  assert.equal(await mutate('createEmployee(input: { login: "dee" }) { login salary }'), {
    login: 'dee',
    salary: null,
  });
  assert.equal(await refusalOf('createEmployee(input: { login: "eve", salary: 5 })'), forbidden('salary'));
});

test('the rule must hold of the row before and after', async () => {
  assert.equal(await refusalOf('updateEmployee(id: 1, input: { login: "x", salary: 1 })'), forbidden('salary'));
  assert.equal(await refusalOf('updateEmployee(id: 1, input: { login: "x", salary: 1 })', 'x'), forbidden('salary'));
  assert.equal(await refusalOf('updateEmployee(id: 2, input: { unitId: 1, review: "r" })', 'lea'), forbidden('review'));
  assert.equal(await mutate('updateEmployee(id: 1, input: { review: "r" }) { review }', { user: 'lea' }), {
    review: 'r',
  });
});

test('each row of a bulk or nested write answers for the members that it names', async () => {
  const updates = (second) =>
    `updateEmployees(updates: [{ id: 1, input: { salary: 1 } }, { id: 2, input: { ${second} } }])`;
  assert.equal(await refusalOf(updates('salary: 1')), { ...forbidden('salary'), index: 1 });
  assert.equal(await mutate(`${updates('note: "n"')} { salary note }`), [
    { salary: 1, note: null },
    { salary: null, note: 'n' },
  ]);
  const nested = 'updateUnit(id: 2, input: { staff: { update: [{ id: 2, input: { salary: 1 } }] } })';
  assert.equal(await refusalOf(nested), forbidden('salary'));
  const founding = (lead) =>
    `createUnit(input: { lead: "${lead}", staff: { create: [{ login: "dee", review: "r" }] } })`;
  assert.equal(await refusalOf(founding('max')), forbidden('review'));
  assert.equal(await mutate(`${founding('ada')} { staff { nodes { review } } }`), {
    staff: { nodes: [{ review: 'r' }] },
  });
});

test('a rule for writes leaves the member readable, and asks nothing of a hook', async () => {
  assert.equal(await refusalOf('updateEmployee(id: 1, input: { grade: 5 })'), forbidden('grade'));
  assert.equal(await refusalOf('createEmployee(input: { login: "dee", grade: 5 })'), forbidden('grade'));
  assert.equal(await mutate('updateEmployee(id: 1, input: { grade: 5 }) { grade }', { user: 'hr' }), { grade: 5 });
  assert.equal(await mutate('updateEmployee(id: 1, input: { note: "promote" }) { grade }'), { grade: 9 });
  assert.is(await logins('ben', 'where: { grade: { equals: 9 } }'), 'ada');
});

test('the audit lists each rule with its member', async () => {
  const report = await outputOf(cli(testPath('..'), 'audit', testPath('fixtures/tables-masked'), '--federation'));
  for (const line of [
    'read of salary  OwnOrHr',
    'read of pin  OwnBadge',
    'create of grade  OnlyHr',
    'update of grade  OnlyHr',
  ])
    assert.ok(report.includes(`    ${line}\n`), `${line} in ${report}`);
  assert.match(report, /yearly +@Restrict\(OwnOrHr\)/);
});

test.run();
