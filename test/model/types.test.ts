import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, dataOf, isLegacy, run } from '../support/api.js';

const schema = await buildFixture('types');

test('this run compiles decorators in the mode that it claims', () => {
  let seen = 0;
  const probe = (...args) => {
    seen = args.length;
  };
  @probe
  class Probed {}
  assert.ok(Probed);
  assert.is(seen, isLegacy ? 1 : 2);
});

test('types map as written, and all that is not declared optional is required', () => {
  assertType(
    schema,
    'Sample',
    `type Sample { text: String! flag: Boolean! float: Float! count: Int! id: ID! when: DateTime! warmth: Warmth!
      level: Level! question: String orNull: Int orUndefined: Boolean optional: Warmth list: [String!]! frozen: [Int!]!
      deep: [[Int]]! later: String! laterItems: [Int!]! }`,
  );
});

test('values reach the client in their GraphQL form', async () => {
  assert.equal(await dataOf(schema, '{ sample { when warmth level question deep later laterItems } }'), {
    sample: {
      when: '1970-01-01T00:00:00.000Z',
      warmth: 'WARM',
      level: 'LOW',
      question: null,
      deep: [[1, null], null],
      later: 'later',
      laterItems: [1],
    },
  });
});

test('an enum needs no decorator, and keeps its descriptions', () => {
  assertType(schema, 'Warmth', '"""How warm it is.""" enum Warmth { """Below ten degrees.""" COLD WARM }');
});

test('public properties, getters, getX and @Field methods are fields, and nothing else is', () => {
  assertType(
    schema,
    'Person',
    `"""Somebody that we know.""" type Person { """As in the passport.""" first: String! isMarried: Boolean!
      surname: String! nickname: String! fullName: String! shouted: String!
      """Says hello.""" greeting("""What to say first.""" greeting: String! = "Hello"): String!
      repeat(times: Int!): String! }`,
  );
});

test('getters and methods run against an instance and against a plain object', async () => {
  const fields = '{ surname fullName shouted greeting repeat(times: 2) }';
  assert.equal(await dataOf(schema, `{ instance ${fields} row ${fields} }`), {
    instance: {
      surname: 'Turing',
      fullName: 'Alan Turing',
      shouted: 'ALAN TURING',
      greeting: 'Hello, A. Turing',
      repeat: 'AlanAlan',
    },
    row: {
      surname: 'Hopper',
      fullName: 'Grace Hopper',
      shouted: 'GRACE HOPPER',
      greeting: 'Hello, G. Hopper',
      repeat: 'GraceGrace',
    },
  });
});

test('an abstract entity is an interface, and a parent without @Entity lends its members', () => {
  assertType(schema, 'Shape', 'interface Shape { id: ID! area: Float! }');
  assertType(schema, 'Polygon', 'interface Polygon implements Shape { id: ID! area: Float! corners: Float! }');
  assertType(
    schema,
    'Square',
    'type Square implements Polygon & Shape { id: ID! area: Float! corners: Float! side: Float! }',
  );
  assert.not(schema.getType('Stored'));
});

test("an interface's value is typed by its class, else by __typename, else it is an error", async () => {
  const { data, errors } = await run(schema, '{ shapes { __typename area } }');
  assert.equal(data.shapes, [
    { __typename: 'Square', area: 4 },
    { __typename: 'Circle', area: 3 },
    { __typename: 'Square', area: 100 },
    { __typename: 'Circle', area: 12 },
    null,
    null,
  ]);
  assert.equal(
    errors.map(({ path }) => path[1]),
    [4, 5],
  );
  assert.match(errors[0].message, '__typename from: Circle, Square');
});

test('an explicit entity exposes @Field members only, in its subclasses too', () => {
  assertType(schema, 'Account', 'type Account { name: String! }');
  assertType(schema, 'SavingsAccount', 'type SavingsAccount { name: String! rate: Float! }');
});

test('only the root types and scalars in use exist', () => {
  assert.equal(
    [schema.getMutationType(), schema.getSubscriptionType(), schema.getType('JSON')],
    [undefined, undefined, undefined],
  );
});

test.run();
