import { buildSchema, parse, print, printSchema as printWithoutDirectives, validateSchema } from 'graphql';
import { Directive, printSchema } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, run } from '../support/api.js';

const schema = await buildFixture('directives');

test('printSchema shows each definition, and each use at every location', () => {
  const expected = String.raw`
    schema @Note(text: "on the \"schema\"\n") { query: Query }
    """Lets a cache keep the value."""
    directive @Cached("""In seconds.""" maxAge: Int!, reach: Reach) on FIELD_DEFINITION | OBJECT
    directive @rateLimit(windows: [Window!]!, since: DateTime, meta: JSON) on FIELD_DEFINITION
    directive @Note(text: String!) repeatable on
      SCHEMA | SCALAR | OBJECT | INTERFACE | INPUT_OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION
    directive @Upper on FIELD | FIELD_DEFINITION
    directive @Repeat(window: Window!) on FIELD | QUERY
    directive @Suffix(text: String!) on OBJECT | ARGUMENT_DEFINITION
    directive @Audited on OBJECT
    type Query {
      greet(name: String! @Suffix(text: "!")): String!
      book(limit: Int! = 1 @Note(text: "first") @Note(text: "second"), filter: Filter): Book!
        @rateLimit(windows: [{ seconds: 5, burst: 1 }], since: "1970-01-01T00:00:00.000Z", meta: { tags: ["a", 1.5, null] })
    }
    type Book implements Titled @Note(text: "interface") @Note(text: "object") @Audited @Cached(maxAge: 60, reach: PRIVATE) {
      title: String! @Cached(maxAge: 2)
      shouted: String! @deprecated @Upper
    }
    input Filter @Note(text: "input") { text: String! = "" @Note(text: "input field") }
    enum Reach { PUBLIC PRIVATE }
    interface Titled @Note(text: "interface") { title: String! @Cached(maxAge: 1) }
    scalar Token @Note(text: "scalar")
    input Window { seconds: Int! burst: Int }`;
  const definitions = (sdl) =>
    parse(sdl)
      .definitions.filter(({ name }) => !['DateTime', 'JSON'].includes(name?.value))
      .map(print)
      .sort();
  assert.equal(definitions(printSchema(schema)), definitions(expected));
});

test('its output parses back to an equal schema', async () => {
  for (const each of [
    schema,
    await buildFixture('advanced'),
    await buildFixture('inputs'),
    await buildFixture('subscriptions'),
  ]) {
    const rebuilt = buildSchema(printSchema(each));
    assert.equal(validateSchema(rebuilt), []);
    assert.is(printWithoutDirectives(rebuilt), printWithoutDirectives(each));
  }
});

test('uses are in extensions.directives', () => {
  assert.equal(schema.getType('Book').extensions.directives, {
    Note: [{ text: 'interface' }, { text: 'object' }],
    Audited: {},
    Cached: { maxAge: 60, reach: 'one user' },
  });
});

test('with process, a directive wraps from a member, an argument or a class', async () => {
  assert.equal(await dataOf(schema, '{ book { shouted } greet(name: "al") }'), {
    book: { shouted: 'QUIET' },
    greet: 'hi al!?',
  });
});

test('clients apply a directive to any field, outside the wrappers of the model, with real inputs', async () => {
  const source =
    'query ($n: Int!) { book { title a: title @Upper b: title @Repeat(window: { seconds: $n }) @Upper } greet(name: "al") @Repeat(window: { seconds: 2 }) }';
  assert.equal(await dataOf(schema, source, {}, { n: 2 }), {
    book: { title: 'book', a: 'BOOK', b: 'BOOKBOOK' },
    greet: 'hi al!?hi al!?',
  });
});

test('a directive on an operation wraps each root field, and one on a field that is selected twice runs once', async () => {
  const twice = '@Repeat(window: { seconds: 2 })';
  assert.equal(await dataOf(schema, `query ${twice} { greet(name: "a") }`), { greet: 'hi a!?hi a!?' });
  assert.equal(await dataOf(schema, `{ book { title ${twice} ... on Book { title ${twice} } } }`), {
    book: { title: 'bookbook' },
  });
});

test("clients cannot apply the model's own directives", async () => {
  assert.match(
    (await run(schema, '{ greet(name: "a") @Suffix(text: "x") }')).errors[0].message,
    /may not be used on FIELD/,
  );
});

test('an unfit definition is refused', () => {
  assert.throws(() => Directive({ locations: ['FIELDS'] }), /Directive needs \{ locations/);
  assert.throws(
    () => Directive({ locations: ['INLINE_FRAGMENT'], process: () => null }),
    /would never run at INLINE_FRAGMENT/,
  );
});

test.run();
