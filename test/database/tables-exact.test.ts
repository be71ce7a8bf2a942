import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, listen, outcomeOf, received } from '../support/api.js';
import { database, exec } from '../support/database.js';

const schema = await buildFixture('tables-exact', { database, strict: true });
await database.sync();

const ask = async (source) => Object.values(await dataOf(schema, source))[0];
const [WHOLE, FINE] = ['2024-03-01T10:00:00.123Z', '2024-03-01T10:00:00.123456Z'];

test.before.each(async () => {
  await exec('truncate exact.payment, exact.shift, exact.gauge cascade');
  await exec(`insert into exact.payment values (1, '${WHOLE}', 4), (1, '${FINE}', 5)`);
  await exec(
    `insert into exact.gauge values (1, null, 'infinity', '{"n": 12345678901234567891}'), (2, null, '2024-03-01Z', '[0.1]')`,
  );
});

test('a key is shown with its microseconds, and finds its row and no other', async () => {
  assert.equal(await ask('{ payments { nodes { paidAt } } }'), { nodes: [{ paidAt: WHOLE }, { paidAt: FINE }] });
  const key = `till: 1, paidAt: "${FINE}"`;
  assert.equal(await ask(`{ paymentsById(ids: [{ ${key} }, { till: 1, paidAt: "${WHOLE}" }]) { amount } }`), [
    { amount: 5 },
    { amount: 4 },
  ]);
  assert.equal(await ask(`mutation { updatePayment(${key}, input: { amount: 6 }) { paidAt } }`), { paidAt: FINE });
  assert.equal(await ask(`mutation { deletePayment(${key}) { amount } }`), { amount: 6 });
  assert.equal((await outcomeOf(schema, `mutation { deletePayment(${key}) { amount } }`)).errors, [
    'deletePayment: NOT_FOUND',
  ]);
  assert.equal(await exec('select amount from exact.payment'), [{ amount: 4 }]);
});

test('a filter compares a key with its microseconds', async () => {
  for (const [condition, amounts] of [
    [`paidAt: { equals: "${FINE}" }`, [5]],
    [`paidAt: { equals: "${WHOLE}" }`, [4]],
    [`NOT: { paidAt: { equals: "${FINE}" } }`, [4]],
    [`paidAt: { not: "${WHOLE}" }`, [5]],
    [`paidAt: { in: ["${FINE}"] }`, [5]],
    [`paidAt: { gt: "${WHOLE}" }`, [5]],
    [`paidAt: { gt: "${FINE}" }`, []],
    [`paidAt: { lt: "${FINE}" }`, [4]],
  ]) {
    const { nodes } = await ask(`{ payments(where: { ${condition} }) { nodes { amount } } }`);
    assert.equal(
      nodes.map(({ amount }) => amount),
      amounts,
      condition,
    );
  }
});

test('relations and events follow a key with microseconds', async () => {
  const refund = await ask(`mutation { createRefund(input: { till: 1, paidAt: "${FINE}" }) { payment { amount } } }`);
  assert.equal(refund, { payment: { amount: 5 } });
  assert.equal(await ask('{ payments { nodes { refunds { nodes { payment { amount } } } } } }'), {
    nodes: [{ refunds: { nodes: [] } }, { refunds: { nodes: [refund] } }],
  });
  const events = await listen(schema, 'subscription { paymentChanged { node { paidAt refunds { totalCount } } } }');
  await ask(`mutation { updatePayment(till: 1, paidAt: "${FINE}", input: { amount: 7 }) { amount } }`);
  assert.equal(received((await events.next()).value).data.paymentChanged.node, {
    paidAt: FINE,
    refunds: { totalCount: 1 },
  });
  await events.return();
});

test('a single key that is a time or an enum, and a unique real, find their rows as they are shown', async () => {
  await exec(`insert into exact.shift values ('${FINE}', 3)`);
  const created = await ask(
    `mutation { createClearance(input: { id: Secret, weight: 0.1, shiftId: "${FINE}" }) { id weight shift { hour } } }`,
  );
  assert.equal(created, { id: 'Secret', weight: 0.1, shift: { hour: FINE } });
  assert.equal(
    await dataOf(
      schema,
      `{ shift(id: "${FINE}") { staff } other: shift(id: "${WHOLE}") { staff } none: shift(id: "soon") { staff }
        clearance(id: "Secret") { weight } clearanceByWeight(weight: 0.1) { id } huge: clearanceByWeight(weight: 1e99) { id } }`,
    ),
    {
      shift: { staff: 3 },
      other: null,
      none: null,
      clearance: { weight: 0.1 },
      clearanceByWeight: { id: 'Secret' },
      huge: null,
    },
  );
});

test('a rule compares a numeric enum by its numbers, on every route, while it still sorts as text', async () => {
  await exec("insert into exact.paper values (1, '1'), (2, '2'), (3, '10')");
  const allowed = [{ id: 1 }, { id: 2 }];
  assert.equal(await dataOf(schema, '{ papers { nodes { id } } paper(id: 3) { id } everyPaper { id } }'), {
    papers: { nodes: allowed },
    paper: null,
    everyPaper: allowed,
  });
  await exec("insert into exact.clearance (id, weight) values ('1', 1), ('2', 2), ('10', 3)");
  assert.equal(
    (await ask('{ clearances { nodes { id } } }')).nodes.map(({ id }) => id),
    ['Open', 'Secret', 'Internal'],
  );
});

test('a value that cannot be shown fails its own field, and the code that reads it', async () => {
  const { data, errors } = await outcomeOf(schema, '{ gauges { nodes { id until settings year } } }');
  assert.equal(data.gauges.nodes, [
    { id: 1, until: null, settings: null, year: null },
    { id: 2, until: '2024-03-01T00:00:00.000Z', settings: [0.1], year: 2024 },
  ]);
  assert.equal(
    errors.map((error) => error.replace(/ holds a value.*/, '')),
    [
      'gauges.nodes.0.until: Gauge.until',
      'gauges.nodes.0.settings: Gauge.settings',
      'gauges.nodes.0.year: Gauge.until',
    ],
  );
});

test('its row can be updated, mended, watched and deleted, and a hook loses no digits of it', async () => {
  const watch = (until) => listen(schema, 'subscription { gaugeChanged { node { note } } }', { condition: { until } });
  const [later, earlier] = [await watch({ gt: new Date() }), await watch({ lt: new Date() })];
  const update = (id, input) => outcomeOf(schema, `mutation { updateGauge(id: ${id}, input: { ${input} }) { note } }`);
  const stored = () => exec("select note, until::text, settings ->> 'n' as n from exact.gauge where id = 1");
  assert.equal((await update(1, 'note: "a"')).errors, []);
  assert.match((await update(1, 'note: "stamp"')).errors[0], 'Gauge.settings holds a value');
  assert.equal(await stored(), [{ note: 'a', until: 'infinity', n: '12345678901234567891' }]);
  await update(2, 'note: "b"');
  for (const [events, note] of [
    [later, 'a'],
    [earlier, 'b'],
  ]) {
    assert.equal(received((await events.next()).value).data.gaugeChanged.node, { note });
    await events.return();
  }
  await update(1, 'settings: { n: 1 }');
  assert.equal(await stored(), [{ note: 'a', until: 'infinity', n: '1' }]);
  assert.equal(await ask('mutation { deleteGauge(id: 1) { id } }'), { id: 1 });
});

test('a relation that is selected twice, with its arguments in another order, has what both select', async () => {
  await exec(`insert into exact.refund values (1, 1, '${FINE}'), (2, 1, '${FINE}')`);
  const source = `{ payment(till: 1, paidAt: "${FINE}") {
    refunds(first: 1, where: { id: { gt: 0, lt: 9 } }) { totalCount nodes { id } }
    ... on Payment { refunds(where: { id: { lt: 9, gt: 0 } }, first: 1) { nodes { till } } } } }`;
  assert.equal(await ask(source), { refunds: { totalCount: 2, nodes: [{ id: 1, till: 1 }] } });
});

test.run();
