import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf } from '../support/api.js';

const schema = await buildFixture('derived');

test("zod's inferred types are object types, inputs and enums, under their aliases", async () => {
  const fields = (suffix) =>
    `{ email: String! age: Float nickname: String tier: Tier address: ProfileAddress${suffix}! joined: DateTime! code: String! }`;
  assertType(schema, 'Profile', `type Profile ${fields('')}`);
  assertType(schema, 'ProfileInput', `input ProfileInput ${fields('Input')}`);
  assertType(schema, 'ProfileAddress', 'type ProfileAddress { city: String! lines: [String!]! }');
  assertType(schema, 'Tier', 'enum Tier { gold silver }');
  const profile =
    '{ email: "a@example.com", tier: gold, address: { city: "Oslo", lines: [] }, joined: "2030-01-01T00:00:00Z", code: "x" }';
  assert.equal(
    await dataOf(schema, `mutation { saveProfile(profile: ${profile}) { age nickname tier address { city } } }`),
    {
      saveProfile: { age: null, nickname: null, tier: 'gold', address: { city: 'Oslo' } },
    },
  );
});

test("Drizzle's rows are object types and inputs, also where the return type is inferred", async () => {
  assertType(
    schema,
    'Customer',
    `"""One row of customers.""" type Customer { active: Boolean! balance: BigInt createdAt: DateTime! id: Float!
      name: String! note: String plan: CustomerPlan! seats: Int! settings: JSON tags: [String!]! }`,
  );
  assertType(
    schema,
    'NewCustomerInput',
    `input NewCustomerInput { active: Boolean balance: BigInt createdAt: DateTime id: Float name: String!
      note: String plan: NewCustomerPlan! seats: Int settings: JSON tags: [String!]! }`,
  );
  assert.equal(await dataOf(schema, '{ customers { plan balance } }', { rows: [{ plan: 'paid', balance: 5n }] }), {
    customers: [{ plan: 'paid', balance: '5' }],
  });
  assert.equal(
    await dataOf(schema, 'mutation { addCustomer(customer: { name: "A", plan: free, tags: [] }) { name } }'),
    { addCustomer: { name: 'name,plan,tags' } },
  );
});

test('Pick, Partial, intersections and unnamed results are types too', () => {
  assertType(schema, 'CustomerName', 'type CustomerName { id: Float! name: String! }');
  assertType(schema, 'Rated', 'type Rated { id: Float! name: String! stars: Float! }');
  assertType(schema, 'CustomerNamePartialInput', 'input CustomerNamePartialInput { id: Float name: String }');
  assertType(schema, 'QueryStatistics', 'type QueryStatistics { total: Float! }');
});

test('scalars survive a deep mapped type, and object literals that a method returns in turn are one type', async () => {
  assertType(schema, 'Frozen', 'type Frozen { id: ID! count: Int! since: DateTime! }');
  assert.equal(
    Object.values(schema.getType('QueryAttempt').getFields())
      .map(({ name, type }) => `${name}: ${type}`)
      .sort(),
    ['error: String', 'ok: Boolean!', 'share: Float'],
  );
  assert.equal(await dataOf(schema, '{ attempt(count: 1) { ok share error } }'), {
    attempt: { ok: true, share: 0.5, error: null },
  });
});

test.run();
