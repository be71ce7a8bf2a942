import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf, outcomeOf } from '../support/api.js';

const schema = await buildFixture('replaced');
const as = (...roles) => ({ user: 'ada', roles });
const ask = async (source, ...roles) => Object.values(await dataOf(schema, source, as(...roles)))[0];

test("an extension takes the field's place, with its own type and the field's description", async () => {
  assert.equal(await ask('{ people { email } }'), [{ email: '***@example.com' }, { email: '***@example.com' }]);
  assert.is(schema.getType('Person').getFields().email.description, 'Where to write.');
  assertType(schema, 'Phone', 'type Phone implements Device { serial: Int! }');
});

test('the stored value shows in no subclass, interface or copy', async () => {
  for (const root of ['manager', 'spy', 'reachable', 'picked', 'spread', 'card'])
    assert.equal(await ask(`{ ${root} { email } }`), { email: '***@example.com' }, root);
  assert.equal(await ask('{ device { serial } }'), { serial: 3 });
});

test("it keeps the field's wrappers, beside its own and a subclass's", async () => {
  const phone = async (root, ...roles) => [await ask(`{ ${root} { phone } }`, ...roles)].flat()[0].phone;
  assert.equal(
    [await phone('people', 'hr'), await phone('people', 'staff'), await phone('people', 'hr', 'staff')],
    [null, null, '34'],
  );
  assert.equal(
    [
      await phone('spy', 'hr', 'staff'),
      await phone('spy', 'agent', 'staff'),
      await phone('spy', 'hr', 'agent'),
      await phone('spy', 'hr', 'staff', 'agent'),
    ],
    [null, null, null, '07'],
  );
});

test("it keeps the field's rule, and a subclass's hiding", async () => {
  assert.equal(await ask('{ people { salary nickname } }'), [
    { salary: 1000, nickname: 'ACE' },
    { salary: null, nickname: 'ACE' },
  ]);
  assert.equal(await ask('{ spy { nickname } }'), { nickname: null });
});

test('it keeps the guards of arguments', async () => {
  assert.equal(await ask('{ manager { address } }'), { address: 'replaced false' });
  assert.equal(await ask('{ manager { address(full: true) } }', 'hr'), { address: 'replaced true' });
  assert.equal((await outcomeOf(schema, '{ manager { address(full: true) } }', as())).errors, [
    'manager.address: FORBIDDEN',
  ]);
});

test('it keeps the validation of arguments', async () => {
  assert.equal(await ask('{ chart { top most: top(count: 10) } }'), { top: -4, most: -10 });
  const { data, errors } = await outcomeOf(schema, '{ chart { top(count: 11) } }', as());
  assert.equal(data, { chart: { top: null } });
  assert.match(errors[0], /BAD_USER_INPUT|Too many/);
});

test('it may be batched, and goes by the name that clients see', async () => {
  assert.equal(await ask('{ people { town } }'), [{ town: 'Oslo, one of 2' }, { town: 'Oslo, one of 2' }]);
});

test("it answers to its own folder's authorizer", async () => {
  assert.equal(await ask('{ manager { badge } }', 'admin'), { badge: '#b-1' });
  assert.equal((await outcomeOf(schema, '{ manager { badge } }', as())).errors, ['manager.badge: FORBIDDEN']);
});

test('it follows the member into a subclass that renames it', async () => {
  assert.equal(await ask('{ intern { alias } }'), { alias: 'KID' });
});

test.run();
