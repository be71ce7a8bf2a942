import { GraphQLScalarType } from 'graphql';
import { GraphQLEmailAddress } from 'graphql-scalars';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf, run } from '../support/api.js';

const schema = await buildFixture('scalars', { scalars: [GraphQLEmailAddress] });

/** What a field answers for a value, which must be the same as a literal and as a variable. */
async function answer(field, argument, type, value) {
  const results = [
    await run(schema, `{ ${field}(${argument}: ${JSON.stringify(value)}) }`),
    await run(schema, `query ($value: ${type}!) { ${field}(${argument}: $value) }`, {}, { value }),
  ];
  assert.equal(results[0].data, results[1].data);
  return results[0].errors ? results.map(({ errors }) => errors[0].message) : results[0].data[field];
}

test('each scalar has its name, and is required unless optional', () => {
  assertType(
    schema,
    'Query',
    `type Query { when(at: DateTime!): DateTime! next(after: BigInt!): BigInt! parent(of: URL!): URL!
      json(value: JSON!, fallback: JSON): JSON flip(point: Point!): [Point!]! code(code: Code!): Code!
      email(email: EmailAddress! = "a@example.com"): EmailAddress }`,
  );
  assertType(schema, 'Point', '"""A place on a plane.""" scalar Point');
});

test('DateTime accepts any RFC 3339 offset', async () => {
  for (const at of [
    '2030-01-01T00:00:00Z',
    '2030-01-01T05:45:00+05:45',
    '2029-12-31T12:00:00.000000-12:00',
    '2030-01-01t00:00:00z',
    '2030-01-01T00:00:00-00:00',
  ]) {
    assert.is(await answer('when', 'at', 'DateTime', at), '2030-01-01T00:00:00.000Z');
  }
});

test('DateTime refuses an ambiguous spelling, and shows the right one', async () => {
  const spellings = [
    ['2031-02-03T04:05:06', '2031-02-03T04:05:06Z'],
    ['2031-02-03', '2031-02-03T00:00:00Z'],
    ['2031-02-03 04:05 +0100', '2031-02-03T04:05:00+01:00'],
    ['01/02/2031', '2030-01-31T09:30:00Z'],
    ['2031-02-30T00:00:00Z', '2030-01-31T09:30:00Z'],
    [1700000000, '2030-01-31T09:30:00Z'],
  ];
  for (const [wrong, right] of spellings) {
    for (const message of await answer('when', 'at', 'DateTime', wrong)) assert.match(message, `such as "${right}"`);
  }
});

test('BigInt arrives as a bigint and leaves as a string, and never loses a digit', async () => {
  assert.is(await answer('next', 'after', 'BigInt', 1), '2');
  assert.is(await answer('next', 'after', 'BigInt', '-9007199254740995'), '-9007199254740994');
  assert.equal(await dataOf(schema, '{ next(after: 9007199254740993) }'), { next: '9007199254740994' });
  for (const wrong of [1.5, '', '0x10', true])
    assert.match((await answer('next', 'after', 'BigInt', wrong))[1], 'string of digits');
  assert.match(
    (await run(schema, 'query ($n: BigInt!) { next(after: $n) }', {}, { n: 2 ** 53 })).errors[0].message,
    'string of digits',
  );
});

test('URL arrives as a URL', async () => {
  assert.is(await answer('parent', 'of', 'URL', 'https://example.com/a/b/c'), 'https://example.com/a/');
  assert.match((await answer('parent', 'of', 'URL', '/relative'))[0], 'Write an absolute URL');
});

test('JSON takes any literal, with variables inside it', async () => {
  const source =
    'query ($n: JSON, $none: JSON) { json(value: { list: [1.5, $n, $none, null], deep: { n: $n, none: $none } }) fallback: json(value: "fallback") }';
  assert.equal(await dataOf(schema, source, {}, { n: 2 }), {
    json: { list: [1.5, 2, null, null], deep: { n: 2 } },
    fallback: { computed: [1] },
  });
});

test("a @Scalar class's literal goes to parseValue with its variables filled in", async () => {
  assert.equal(await dataOf(schema, 'query ($y: JSON) { flip(point: { x: 1, y: $y }) }', {}, { y: 2 }), {
    flip: [[2, 1]],
  });
  assert.match((await run(schema, '{ flip(point: { x: 1 }) }')).errors[0].message, 'A point is { x, y }.');
  assert.equal((await run(schema, 'query ($y: JSON) { flip(point: { x: 1, y: $y }) }')).data, null);
});

test('parseLiteral is used where it is given', async () => {
  assert.equal(
    await dataOf(schema, 'query ($code: Code!) { a: code(code: WORD) b: code(code: $code) }', {}, { code: 'text' }),
    { a: 'literal WORD', b: 'value text' },
  );
});

test('a named scalar comes from options.scalars, which may also replace one of ours', async () => {
  assert.match((await answer('email', 'email', 'EmailAddress', 'nonsense'))[0], 'not a valid email address');
  const DateTime = new GraphQLScalarType({
    name: 'Epoch',
    serialize: (date) => date.getTime(),
    parseValue: (ms) => new Date(ms),
  });
  const other = await buildFixture('scalars', { scalars: { GraphQLEmailAddress, DateTime } });
  assert.equal(await dataOf(other, '{ when(at: 5) email }'), { when: 5, email: 'a@example.com' });
});

test.run();
