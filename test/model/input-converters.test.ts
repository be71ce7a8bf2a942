import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Session } from '../fixtures/input-converters/model.js';
import { assertType, buildFixture, dataOf, drain, listen, outcomeOf } from '../support/api.js';

const schema = await buildFixture('input-converters');
const ask = async (source, variables?) => Object.values(await dataOf(schema, source, new Session(), variables))[0];

test('clients send what the converter takes', () => {
  assertType(
    schema,
    'Line',
    'input Line { payer: ID price: MoneyInput! tip: MoneyInput postage: MoneyInput parts: [Line!] }',
  );
  assertType(schema, 'PaymentInput', 'input PaymentInput @oneOf { account: ID cash: MoneyInput }');
});

test('it gets a valid instance and what is injected, and a converter of results may lead back', async () => {
  const session = new Session();
  assert.equal(await dataOf(schema, '{ echo(price: { cents: 250 }) }', session), { echo: '2.5 EUR' });
  assert.equal(session.converted, ['MoneyInput 250']);
  assert.is(await ask('query ($p: MoneyInput!) { echo(price: $p) }', { p: { cents: 1, currency: 'usd' } }), '0.01 USD');
});

test('it does not run on what validation or a guard refuses', async () => {
  const session = new Session();
  const { errors } = await outcomeOf(schema, '{ echo(price: { cents: -1 }) guarded(price: { cents: 1 }) }', session);
  assert.equal([errors, session.converted], [['echo: BAD_USER_INPUT', 'guarded: FORBIDDEN'], []]);
  assert.equal(await dataOf(schema, '{ guarded(price: { cents: 100 }) }', new Session(true)), { guarded: '1 EUR' });
});

test("null, an omitted value and the code's default are not converted", async () => {
  assert.equal([await ask('{ maybe }'), await ask('{ maybe(price: null) }')], ['undefined', 'null']);
  assert.equal([await ask('{ usual }'), await ask('{ usual(slug: "As Is") }')], ['1 NOK As Is', '1 NOK as-is']);
});

test('it reaches into lists, sets, inputs, constructors and oneOf', async () => {
  assert.is(
    await ask('{ lists(rows: [[{ cents: 100 }, null], [{ cents: 200 }]], unique: ["A b", "a B"]) }'),
    '1 EUR,;2 EUR a-b',
  );
  assert.is(
    await ask(
      'mutation { order(line: { price: { cents: 100 }, payer: 1, parts: { price: { cents: 200 }, postage: { cents: 0 } } }) }',
    ),
    '1 EUR, 5 EUR, Ada, 2 EUR, 0 EUR',
  );
  assert.equal(
    [await ask('{ pay(by: { cash: { cents: 100 } }) }'), await ask('{ pay(by: { account: 1 }) }')],
    ['1 EUR', 'Ada'],
  );
});

test('it may be async, refuse by throwing, and take what another makes', async () => {
  assert.equal(
    await outcomeOf(
      schema,
      '{ one: owner(account: 1) two: owner(account: 2) charge(fee: { cents: 300 }) }',
      new Session(),
    ),
    {
      data: { one: 'Ada', two: null, charge: 'fee 3 EUR' },
      errors: ['two: BAD_USER_INPUT'],
    },
  );
  const both = 'mutation { order(line: { price: { cents: 1 }, payer: 2, parts: { price: { cents: 1 }, payer: 3 } }) }';
  assert.equal((await outcomeOf(schema, both, new Session())).errors, ['order: BAD_USER_INPUT']);
});

test('it serves each kind of parameter and field', async () => {
  const price = '{ cents: 100 }';
  const shop = { quote: 'shop 1 EUR', offer: '2 at 1 EUR' };
  const source = `{ spread(price: ${price}) paged(under: ${price}) { nodes } shops { quote(price: ${price}) offer(price: ${price}) } }`;
  assert.equal(await dataOf(schema, source, new Session()), {
    spread: '1 EUR',
    paged: { nodes: ['1 EUR'] },
    shops: [shop, shop],
  });
  assert.equal(await drain(await listen(schema, `subscription { prices(from: ${price}) }`, new Session())), ['1 EUR']);
});

test('it works under a naming convention', async () => {
  const naming = { field: (name) => name.toUpperCase(), argument: (name) => name.toUpperCase() };
  const source = 'mutation { ORDER(LINE: { PRICE: { CENTS: 100 }, PAYER: 1 }) }';
  assert.equal(await dataOf(await buildFixture('input-converters', { naming }), source, new Session()), {
    ORDER: '1 EUR, 5 EUR, Ada',
  });
});

test.run();
