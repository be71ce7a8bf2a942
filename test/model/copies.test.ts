import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf, outcomeOf } from '../support/api.js';

const schema = await buildFixture('copies');

for (const field of ['rests', 'spreads', 'flattened', 'wholes', 'headings', 'posts']) {
  test(`${field}: a copy keeps the rule and the hidden members of its class`, async () => {
    assert.equal(await dataOf(schema, `{ ${field} { title } }`, { user: 'ada' }), { [field]: [{ title: 'by ada' }] });
    const { errors } = await outcomeOf(schema, `{ ${field} { owner } }`, { user: 'ada' });
    assert.match(errors[0], 'Cannot query field "owner"');
  });
}

test('a class that implements a type made from an entity keeps its wrappers, unless it is an input', async () => {
  assertType(schema, 'Whole', 'type Whole { title: String! body: String! cost: String }');
  assert.equal(await dataOf(schema, '{ wholes { cost } }', { user: 'ada' }), { wholes: [{ cost: null }] });
  assert.equal(Object.keys(schema.getType('Unlock').getFields()), ['hash']);
});

test('provided values that differ only in private state share no scope', async () => {
  const { posts } = await dataOf(schema, '{ posts { a: replies(as: "a") { to } b: replies(as: "b") { to } } }', {
    user: 'ada',
  });
  assert.equal(posts, [{ a: [{ to: 'a' }], b: [{ to: 'b' }] }]);
});

test('keyof leaves out hidden members', () => {
  assertType(schema, 'QueryKeyedKey', 'enum QueryKeyedKey { body cost title }');
  assertType(schema, 'SortKey', 'enum SortKey { newest title }');
});

test('hiding a private field hides its getter method, and hiding a public one makes room for it', () => {
  assertType(schema, 'Account', 'type Account { label: String! }');
});

test('a context of a primitive type is injected', async () => {
  assert.equal(schema.getQueryType().getFields().name.args, []);
  assert.equal(await dataOf(schema, '{ name }', 'ada'), { name: 'ada' });
});

test.run();
