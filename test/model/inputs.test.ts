import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Address, Patch, SignUp } from '../fixtures/inputs/inputs.js';
import { assertType, buildFixture, dataOf, outcomeOf, run } from '../support/api.js';

const schema = await buildFixture('inputs');

async function receivedBy(source, variables?) {
  const got = [];
  await dataOf(schema, source, { got }, variables);
  return got;
}

test('INPUT keeps the name, and BOTH adds an input without getters and @InputIgnore members', () => {
  assertType(schema, 'Address', 'type Address { street: String! floor: Int! label: String! }');
  assertType(schema, 'AddressInput', 'input AddressInput { street: String! floor: Int! = 0 }');
  assertType(schema, 'FormInputs', 'type FormInputs { name: String! createdBy: String }');
  assertType(schema, 'FormInputsInput', 'input FormInputsInput { name: String! }');
  assertType(
    schema,
    'Patch',
    `input Patch { title: String due: DateTime note: String tags: [String!]! = [] serial: Int
      addresses: [[AddressInput!]!] child: Patch colour: String email: String }`,
  );
});

test('an input is a real instance at any depth, made through constructors, setters and properties', async () => {
  const [patch] = await receivedBy(
    'mutation { patch(patch: { email: "A@B.C", colour: "red", due: "2030-01-01T01:00:00+01:00", child: { addresses: [[{ street: "High" }]] } }) }',
  );
  assert.instance(patch, Patch);
  assert.instance(patch.child, Patch);
  assert.instance(patch.child.addresses[0][0], Address);
  assert.equal(
    [patch.computed, patch.color, patch.due, patch.child.addresses[0][0].label],
    ['a@b.c', 'red', new Date('2030-01-01Z'), 'High (0)'],
  );
});

test('constructor parameters are input fields, unless private or ignored', async () => {
  assertType(schema, 'SignUp', 'input SignUp { name: String! }');
  const [form] = await receivedBy('mutation { signUp(form: { name: " Al " }) }');
  assert.instance(form, SignUp);
  assert.equal({ ...form }, { name: 'Al', role: 'guest', trusted: false });
});

test('an omitted key is absent, or null where the type allows only that', async () => {
  const [omitted, nulled] = await receivedBy('mutation { a: patch(patch: {}) b: patch(patch: { note: null }) }');
  assert.equal(Object.keys(omitted).sort(), ['due', 'serial', 'tags']);
  assert.is(omitted.due, null);
  assert.is(nulled.note, null);
});

test('a null that an input field excludes is BAD_USER_INPUT', async () => {
  for (const field of ['title', 'serial', 'child']) {
    const got = [];
    assert.equal(await outcomeOf(schema, `mutation { patch(patch: { ${field}: null }) }`, { got }), {
      data: null,
      errors: ['patch: BAD_USER_INPUT'],
    });
    assert.equal(got, []);
  }
});

test('an argument fits its type, and a null that the type excludes counts as omitted', async () => {
  assert.equal(
    await receivedBy(
      '{ a: absent(items: []) b: absent(onlyNull: null, either: null, items: [null], onlyUndefined: null) }',
    ),
    [
      [null, undefined, [], undefined, undefined],
      [null, null, [undefined], undefined, undefined],
    ],
  );
});

test('a constant default is in the schema, and is never shared between calls', async () => {
  const args = schema.getQueryType().getFields().constants.args;
  assert.equal(
    args.map(({ name, type }) => `${name}: ${type}`),
    ['limit: Int!', 'tags: [String!]!', 'size: Size!', 'low: Float!', 'range: QueryConstantsRangeInput!'],
  );
  const expected = { limit: 20, tags: ['a'], size: 2, low: -1.5, range: { from: 1 } };
  assert.equal(
    args.map(({ defaultValue }) => defaultValue),
    Object.values(expected),
  );
  assert.equal(await receivedBy('{ a: constants b: constants }'), [expected, expected]);

  const [first, second] = await receivedBy('mutation { a: patch(patch: {}) b: patch(patch: {}) }');
  assert.is.not(first.tags, second.tags);
});

test('two fields that share a variable do not share its list', async () => {
  const got = await receivedBy('query ($tags: [String!]!) { a: constants(tags: $tags) b: constants(tags: $tags) }', {
    tags: ['x'],
  });
  assert.equal(
    got.map(({ tags }) => tags),
    [['x'], ['x']],
  );
});

test('any other default is nullable, and is evaluated on each call', async () => {
  const { a, b, c } = await dataOf(schema, '{ a: computed b: computed(next: null) c: computed(next: -1) }');
  assert.equal([b, c], [a + 1, -1]);
  const [first, second] = await receivedBy('mutation { a: patch(patch: {}) b: patch(patch: {}) }');
  assert.is(second.serial, first.serial + 1);
});

test('@Id on a number is converted back, and a Set arrives as a Set', async () => {
  assert.equal(await dataOf(schema, '{ a: next(key: "41") b: next(key: 1, also: ["7", 7]) }'), { a: '42', b: '9' });
});

test('an ID that is not exactly a whole number is refused', async () => {
  for (const key of ['', 'abc', '1e3', '0x10', ' 1', '01', '1.5', '9007199254740993', 'Infinity']) {
    assert.equal(
      (await outcomeOf(schema, 'query ($key: ID!) { next(key: $key) }', {}, { key })).errors,
      ['next: BAD_USER_INPUT'],
      key,
    );
  }
});

test('a value outside a narrower TypeScript type is refused', async () => {
  assert.equal(await dataOf(schema, '{ narrow(size: SMALL, stars: 3) }'), { narrow: 4 });
  assert.is((await run(schema, '{ narrow(size: LARGE, stars: 3) }')).errors[0].message, 'size must be one of: SMALL.');
  assert.is(
    (await run(schema, '{ narrow(size: SMALL, stars: 4) }')).errors[0].message,
    'stars must be one of: 1, 2, 3.',
  );
});

test('a void mutation answers true', async () => {
  assert.equal(await dataOf(schema, 'mutation { patch(patch: {}) signUp(form: { name: "" }) }', { got: [] }), {
    patch: true,
    signUp: true,
  });
});

test.run();
