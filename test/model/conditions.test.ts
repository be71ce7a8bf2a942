import { Restrict, ref, where } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, outcomeOf } from '../support/api.js';

const schema = await buildFixture('conditions');

test('a condition that could be misread throws', () => {
  const conditions = [
    {},
    null,
    { a: null },
    { a: undefined },
    { a: {} },
    { a: { in: [1, null] } },
    { a: { equals: 1, equal: 1 } },
    { a: { isNull: undefined } },
    { a: [1] },
    { a: Number.NaN },
    { OR: [{}] },
    { AND: { a: 1 } },
    { NOT: undefined },
    { a: Promise.resolve(true) },
    { a: { ignoreCase: true } },
  ];
  for (const condition of conditions)
    assert.throws(
      () => where(condition),
      (error) => error instanceof TypeError,
    );
});

test('a member that the row lacks or has not loaded is an error, as is a value of another kind', () => {
  assert.throws(() => where({ owner: { isNull: true } }).allow({}), /lacks/);
  assert.throws(() => where({ owner: { id: 1 } }).allow({ owner: ref(Date, 1) }), /not loaded/);
  assert.throws(() => where({ size: { equal: 1 } }).allow({ size: 1 }), /unknown operator/);
  assert.throws(() => where({ size: { not: 'x' } }).allow({ size: 1 }), /another kind/);
});

test('a condition restricts an entity without a table, and only true allows', async () => {
  const context = { rule: { NOT: { size: 1 } }, notes: [{ size: 1 }, { size: null }, { size: 2 }] };
  assert.equal(await outcomeOf(schema, '{ notes { size } }', context), { data: { notes: [{ size: 2 }] }, errors: [] });
});

test('rules that wait for each other are an error, and so is asking for one that is no condition', async () => {
  assert.match(
    (await outcomeOf(schema, '{ hen { size } }')).errors[0],
    'WaitsForHen asks for the rules of Hen, which wait for it',
  );
  assert.match((await outcomeOf(schema, '{ coded }')).errors[0], 'InCode, a rule of Coded, is no condition');
});

test('env.condition and env.check have the rules of a class that is only implemented', async () => {
  assert.equal((await outcomeOf(schema, '{ parcelRules }')).data, {
    parcelRules: { AND: [{ size: { lt: 10 } }, { size: { gt: 1 } }] },
  });
  for (const isPlain of [false, true]) {
    const ask = async (size) => (await outcomeOf(schema, `{ mayDelete(size: ${size}, isPlain: ${isPlain}) }`)).errors;
    assert.equal(await Promise.all([1, 5, 10].map(ask)), [['mayDelete: FORBIDDEN'], [], ['mayDelete: FORBIDDEN']]);
  }
});

test('a misspelt write rule throws', () => {
  for (const options of [{ on: 'read' }, { on: [] }, { on: 'create', after: Date }, { on: 'update', afterwards: Date }])
    assert.throws(() => Restrict(Date, options), /@Restrict takes/);
});

test.run();
