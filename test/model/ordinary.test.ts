import { print } from 'graphql';
import { printSchema } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf, outcomeOf } from '../support/api.js';

const schema = await buildFixture('ordinary');
const [ada, ben] = [{ user: 'ada' }, { user: 'ben' }];

test("a tag tells a union's members apart, and the member's rules then judge the value", async () => {
  const { payments } = await dataOf(
    schema,
    '{ payments { __typename ... on ByCard { last4 } ... on ByCash { cents } } }',
    ben,
  );
  assert.equal(payments, [
    { __typename: 'ByCard', last4: 'ben' },
    { __typename: 'ByCash', cents: 5 },
  ]);
});

test('an unnamed member is named after its tag', async () => {
  const { attempts } = await dataOf(
    schema,
    '{ attempts { ... on AttemptOk { value } ... on AttemptNotOk { reason } } }',
  );
  assert.equal(attempts, [{ value: 1 }, { reason: 'no' }]);
});

test('an error class in a union is restricted data when it is returned, and any other error is a failure', async () => {
  assertType(schema, 'NotFound', 'type NotFound { message: String! loud: String! }');
  const source = '{ results { ... on Done { ok } ... on NotFound { message loud } } thrown { __typename } }';
  const { data, errors } = await outcomeOf(schema, source, ada);
  assert.equal(data, { results: [{ ok: true }, { message: 'gone', loud: 'GONE true' }, null], thrown: null });
  assert.equal(errors.sort(), ['results.2: broken', 'thrown: thrown']);
  assert.equal((await outcomeOf(schema, source, ben)).data.results, [{ ok: true }, null]);
});

test('an as-const object whose values are no names is an enum of its keys', async () => {
  assertType(schema, 'Stage', 'enum Stage { """Somebody is on it.""" InProgress Done }');
  assert.equal(await dataOf(schema, '{ stage back: stage(from: Done) }'), { stage: 'Done', back: 'InProgress' });
});

test('a destructured parameter is its arguments, with their defaults and decorators', async () => {
  assert.match(printSchema(schema), 'add(key: ID!, by: Int! = 2, at: Float): String!');
  assert.equal(await dataOf(schema, '{ add(key: "1") more: add(key: "1", by: 5, at: 0) }'), {
    add: '3 true',
    more: '6 false',
  });
});

test('a union of one-key objects is a one-of input', async () => {
  assertType(schema, 'QueryFindByInput', 'input QueryFindByInput @oneOf { email: String id: ID }');
  assert.equal(await dataOf(schema, '{ find(by: { email: "e" }) }'), { find: { email: 'e' } });
});

test('a generic converter serves each instance and subclass of its type, and its results are restricted', async () => {
  assert.equal(await dataOf(schema, '{ bags wallet { last4 } }', ada), { bags: [[1]], wallet: [{ last4: 'ada' }] });
});

test('a method of an interface is a field where its classes make it one', async () => {
  assertType(schema, 'Named', 'interface Named { name: String! label(upper: Boolean!): String! }');
  assert.equal(await dataOf(schema, '{ named { label(upper: true) } }'), { named: { label: 'CAT' } });
});

test("another library's JSON type is JSON, and GraphQLResolveInfo is injected", async () => {
  assert.equal(await dataOf(schema, '{ json(value: { a: [1] }) asked }'), { json: { a: [1] }, asked: 'asked' });
});

test('applied directives are in astNode', () => {
  const type = schema.getType('Weather');
  const { degrees } = type.getFields();
  assert.equal(
    [type, degrees, degrees.args[0]].map(({ astNode }) => astNode.directives.map(print).join()),
    ['@Cached(maxAge: 1)', '@Cached(maxAge: 2)', '@Cached(maxAge: 3)'],
  );
});

test.run();
