import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { Invoice } from '../fixtures/tables-questions/model.js';
import { database, exec, failureIn, statementsOf } from '../support/database.js';
import { asAda, ask, fill, line, refusalOf, schema } from '../support/questions.js';

const test = suite('aggregates');
test.before.each(fill);

const grouped = async (args, selection) => (await ask(`invoicesGrouped(${args}) { ${selection} }`)).map(line);
const membersOf = (type) => Object.values(schema.getType(type).getFields()).map(({ name, type }) => `${name}: ${type}`);

test('aggregates are of the visible rows and cells, exact, and take one statement', async () => {
  // A build's first read may check its tables against the catalog.
  await ask('invoices { totalCount }');
  const statements = await statementsOf(async () =>
    assert.equal(
      await ask(`invoicesAggregate { count sum { total kilos units margin } avg { total kilos margin }
        min { subject issued due total } max { subject issued units margin } }`),
      {
        count: 5,
        sum: { total: '60.3', kilos: 1.5, units: '18014398509481986', margin: '1' },
        avg: { total: '12.06', kilos: 0.75, margin: '1' },
        min: { subject: 'Cat', issued: '2026-01-31T23:30:00.000Z', due: '2026-01-04', total: '0.1' },
        max: { subject: 'Red fox', issued: '2026-12-31T23:30:00.000Z', units: '9007199254740993', margin: 1 },
      },
    ),
  );
  assert.is(statements.length, 1);
  assert.is(line(await ask('invoicesAggregate(where: { total: { lt: "1" } }) { count sum { total } }')), '2 0.3');
});

test('an average of floats holds where their squares would overflow', async () => {
  await exec('update asked.invoice set weight = case when id = 1 then 3e200 when id = 2 then 1e200 end');
  assert.equal(await ask('invoicesAggregate { avg { kilos } }'), { avg: { kilos: 2e200 } });
});

test('they are null over no rows, and then there is no group', async () => {
  const all = 'count sum { total } avg { kilos } min { issued } max { subject }';
  assert.is(line(await ask(`invoicesAggregate { ${all} }`, 'cy')), '0 null null null null');
  assert.equal(await ask('invoicesGrouped(by: [{ subject: VALUE }]) { count }', 'cy'), []);
});

test('aliases and fragments each get what they select', async () => {
  const selection = 'a: sum { x: total } b: sum { ... on InvoiceSums { kilos } } ... { max { id } }';
  assert.equal(await ask(`invoicesAggregate { ${selection} }`), {
    a: { x: '60.3' },
    b: { kilos: 1.5 },
    max: { id: 5 },
  });
});

test('a member that clients may not filter by is in none of their types', () => {
  assert.equal(membersOf('InvoiceSums'), [
    'id: Decimal',
    'total: Decimal',
    'kilos: Float',
    'units: Decimal',
    'margin: Decimal',
  ]);
  for (const suffix of ['Extremes', 'GroupKey', 'GroupBy', 'SumsOrder', 'ExtremesOrder', 'Order'])
    assert.not.match(membersOf(`Invoice${suffix}`).join(), /cost|owner|deletedAt/);
});

test('a date groups by the periods of a time zone, whatever zone the session has', async () => {
  const [{ zone }] = await exec("select current_setting('TimeZone') as zone");
  await exec("set time zone 'Pacific/Kiritimati'");
  try {
    const by = async (bucket, timeZone?) =>
      (
        await grouped(
          `by: [{ issued: ${bucket} }] ${timeZone ? `timeZone: "${timeZone}"` : ''}`,
          'key { issued } count',
        )
      )
        .join()
        .replaceAll(':00.000Z', '');
    assert.is(await by('DAY'), '2026-01-31T00:00 1,2026-03-28T00:00 1,2026-03-29T00:00 2,2026-12-31T00:00 1');
    // Oslo's 29 March has 23 hours.
    const oslo = {
      DAY: '2026-01-31T23:00 1,2026-03-28T23:00 2,2026-03-29T22:00 1,2026-12-31T23:00 1',
      WEEK: '2026-01-25T23:00 1,2026-03-22T23:00 2,2026-03-29T22:00 1,2026-12-27T23:00 1',
      MONTH: '2026-01-31T23:00 1,2026-02-28T23:00 3,2026-12-31T23:00 1',
      QUARTER: '2025-12-31T23:00 4,2026-12-31T23:00 1',
      YEAR: '2025-12-31T23:00 4,2026-12-31T23:00 1',
      VALUE: '2026-01-31T23:30 1,2026-03-28T23:30 1,2026-03-29T21:30 1,2026-03-29T22:30 1,2026-12-31T23:30 1',
    };
    for (const [bucket, expected] of Object.entries(oslo)) assert.is(await by(bucket, 'Europe/Oslo'), expected);
    assert.equal(await grouped('by: [{ due: WEEK }], timeZone: "America/Lima"', 'key { due } count'), [
      '2025-12-29 1',
      '2026-01-05 1',
      '2026-03-30 1',
      'null 2',
    ]);
  } finally {
    await database.sql`select set_config('TimeZone', ${zone}, false)`;
  }
});

test('the old name of a zone, which browsers still give, is that zone', async () => {
  for (const zone of ['Asia/Calcutta', 'asia/kolkata'])
    assert.equal(await grouped(`by: [{ issued: YEAR }], timeZone: "${zone}", first: 1`, 'key { issued }'), [
      '2025-12-31T18:30:00.000Z',
    ]);
});

test('a foreign key groups through its Ref, so hidden targets are one null group', async () => {
  assert.equal(await grouped('by: [{ customerId: VALUE }]', 'key { customerId customer { name } subject } count'), [
    '1 Zed null 2',
    '2 Amy null 1',
    'null null null 2',
  ]);
  assert.equal(await grouped('by: [{ margin: VALUE }]', 'key { margin customer { name } } count'), [
    '1 null 1',
    'null null 4',
  ]);
});

test('groups are filtered, sorted and cut, in one statement', async () => {
  const by = (args) => grouped(`by: [{ customerId: VALUE }, { issued: YEAR }], ${args}`, 'key { customerId }');
  assert.equal(await by('orderBy: [{ sum: { total: DESC } }]'), ['null', '2', '1']);
  assert.equal(await by('orderBy: [{ count: ASC }]'), ['2', '1', 'null']);
  assert.equal(await by('orderBy: [{ count: DESC }, { max: { issued: DESC } }], first: 2'), ['null', '1']);
  assert.equal(await by('orderBy: [{ sum: { margin: ASC } }, { avg: { kilos: ASC } }]'), ['1', '2', 'null']);
  assert.equal(await by('where: { customer: { name: { in: ["Amy", "Hidden"] } } }'), ['2']);
  assert.equal(await by('first: 0'), []);
  assert.equal(await by('first: null, timeZone: null, orderBy: null, where: null'), ['1', '2', 'null']);
  assert.is((await statementsOf(() => by('first: 1'))).length, 1);
});

test('what cannot be asked is refused with a code', async () => {
  const zones = ['Mars/Olympus', '', '+02:00', 'CEST', "UTC'; --", 'SystemV/AST4x'];
  for (const args of [
    'by: []',
    'by: [{ issued: DAY }, { issued: YEAR }]',
    'by: [{ issued: DAY }], first: -1',
    ...zones.map((zone) => `by: [{ issued: DAY }], timeZone: "${zone}"`),
  ])
    assert.is((await refusalOf(`invoicesGrouped(${args}) { count }`))?.code, 'BAD_USER_INPUT', args);
  assert.equal(
    await refusalOf(`invoicesGrouped(by: [{ id: VALUE }], orderBy: [${'{ count: ASC }'.repeat(33)}]) { count }`),
    {
      code: 'LIMIT_EXCEEDED',
      limit: 'orderTerms',
    },
  );
});

test('more than 1,000 visible groups need first', async () => {
  const add = (owner, count) =>
    exec(
      `insert into asked.invoice (subject, total, issued, owner) select '', 1, now(), '${owner}' from generate_series(1, ${count})`,
    );
  await add('bob', 10);
  await add('ada', 995);
  assert.is((await grouped('by: [{ id: VALUE }]', 'count')).length, 1000);
  await add('ada', 1);
  assert.equal(await refusalOf('invoicesGrouped(by: [{ id: VALUE }]) { count }'), {
    code: 'LIMIT_EXCEEDED',
    limit: 'groups',
  });
  assert.is((await grouped('by: [{ id: VALUE }], first: 2000', 'count')).length, 1001);
});

test('the aggregates of a Many take one statement for 100 parents', async () => {
  await exec("insert into asked.customer (name) select 'Other' from generate_series(1, 97)");
  let nodes = [];
  const statements = await statementsOf(async () => {
    ({ nodes } = await ask('customers { nodes { invoicesAggregate { count sum { total } } } }'));
  });
  assert.equal(nodes.map(line), ['2 0.3', '1 10', ...Array(98).fill('0 null')]);
  assert.is(statements.length, 2);
  const both = 'a: invoicesAggregate(where: { id: { gt: 1 } }) { count } b: invoicesAggregate { max { id } }';
  assert.is(
    line(await ask(`customer(id: 1) { ${both} c: invoicesAggregate { min { id } } invoices { totalCount } }`)),
    '1 2 1 2',
  );
});

test('a many-to-many counts each visible row once, from either side', async () => {
  assert.equal((await ask('invoices(first: 3) { nodes { tagsAggregate { count sum { rank } } } }')).nodes.map(line), [
    '2 3',
    '1 2',
    '0 null',
  ]);
  assert.is(line(await ask('tags { nodes { invoicesAggregate { count sum { total } } } }')), '1 0.1 2 0.3');
});

test('a repository gives what was asked for, of hidden members too', async () => {
  assert.equal(await asAda(Invoice, (rows) => rows.aggregate()), { count: 5 });
  assert.equal(
    await asAda(Invoice, (rows) =>
      rows.aggregate({ where: { id: { lt: 4 } }, sum: ['cost', 'margin', 'weight'], max: ['issued', 'units'] }),
    ),
    {
      count: 3,
      sum: { cost: '16', margin: '1', weight: 1.5 },
      max: { issued: new Date('2026-03-29T21:30Z'), units: 9007199254740993n },
    },
  );
  assert.equal(
    await asAda(Invoice, (rows) => rows.groups({ by: [{ issued: 'year' }], timeZone: 'Europe/Oslo', sum: ['total'] })),
    [
      { key: { issued: new Date('2025-12-31T23:00Z') }, count: 4, sum: { total: '30.3' } },
      { key: { issued: new Date('2026-12-31T23:00Z') }, count: 1, sum: { total: '30' } },
    ],
  );
  assert.equal(await database.unrestricted(Invoice).aggregate({ sum: ['margin'] }), {
    count: 6,
    sum: { margin: '330' },
  });
});

test('a repository refuses what it does not know', async () => {
  const rows = database.unrestricted(Invoice);
  assert.match((await failureIn(rows.aggregate({ sum: ['subject'] }))).message, 'Invoice.subject has no sum');
  assert.match((await failureIn(rows.aggregate({ filter: {} }))).message, 'some of: where');
  assert.match((await failureIn(rows.groups({ by: [{ total: 'month' }] }))).message, 'cannot be grouped by total');
});

test.run();
