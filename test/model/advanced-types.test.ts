import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Box } from '../fixtures/advanced/generics.js';
import { Cat, Dog } from '../fixtures/advanced/pets.js';
import { assertType, buildFixture, dataOf, run } from '../support/api.js';

const schema = await buildFixture('advanced');
const typeOf = (field) => String(schema.getQueryType().getFields()[field].type);

test('a union keeps its name through null, Optional, promises and inference, and an unnamed one is named by its members', () => {
  assertType(schema, 'Pet', '"""Lives with us.""" union Pet = Dog | Cat');
  assertType(schema, 'CatOrDog', 'union CatOrDog = Cat | Dog');
  assertType(
    schema,
    'Home',
    `type Home { pet: Pet! orNull: Pet question: Pet optional: Pet later: Pet unnamed: CatOrDog! wrapped: CatOrDog
      things: [BowlOrToy!]! direction: Direction set: [Int!]! same: Cat! inferred: Pet counted: [String!]!
      iterable: [[Cat!]!]! cats(none: Boolean! = false): [Cat!]! total(extra: Int): Int!
      old: String! @deprecated(reason: "Use pet.") }`,
  );
});

test('an interface in a union gives way to its object types, and a generic union is named as other generics are', async () => {
  assertType(schema, 'BowlOrToy', 'union BowlOrToy = Bowl | Ball');
  assertType(schema, 'CatResult', 'union CatResult = Cat | Failure');
  assert.equal(await dataOf(schema, '{ results { __typename } home { later { __typename } things { __typename } } }'), {
    results: [{ __typename: 'Cat' }, { __typename: 'Failure' }],
    home: { later: { __typename: 'Dog' }, things: [{ __typename: 'Ball' }, { __typename: 'Bowl' }] },
  });
});

test('sets, generators and iterables are lists', async () => {
  assert.equal(await dataOf(schema, '{ home { set counted iterable { lives } } }'), {
    home: { set: [1, 2], counted: ['one', 'two'], iterable: [[{ lives: 9 }]] },
  });
});

test('a union as an argument is a @oneOf input, and arrives as its member', async () => {
  assertType(schema, 'PetInput', '"""Lives with us.""" input PetInput @oneOf { dog: DogInput cat: CatInput }');
  const got = [];
  await dataOf(schema, '{ adopt(pet: { cat: { lives: 3 } }, others: [{ dog: {} }], coat: LONG) }', got);
  assert.equal(got, [Object.assign(new Cat(), { lives: 3 }), [new Dog()], 'UP', 1]);
  assert.instance(got[0], Cat);
});

test('a @oneOf input needs exactly one member, in a variable too', async () => {
  for (const pet of [{}, { cat: {}, dog: {} }, { cat: null }]) {
    const got = [];
    const { errors } = await run(schema, 'query ($pet: PetInput!) { adopt(pet: $pet) }', got, { pet });
    assert.equal([errors.length, got], [1, []]);
  }
});

test('literal unions are enums, and what has no name is named after its owner and field', () => {
  assertType(schema, 'Direction', '"""Which end comes first.""" enum Direction { UP DOWN }');
  assertType(schema, 'BowlMaterial', 'enum BowlMaterial { steel clay }');
  assertType(schema, 'BowlSize', 'type BowlSize { width: Float! rim: BowlSizeRim! }');
  assertType(schema, 'Coat', 'enum Coat { SHORT LONG @deprecated }');
});

test('a TypeScript interface is a GraphQL interface if an entity implements it and a field returns it', async () => {
  assertType(schema, 'Node', 'interface Node { id: ID! }');
  assertType(schema, 'Owned', 'interface Owned implements Node { owner(formal: Boolean): String! id: ID! }');
  assertType(
    schema,
    'Bowl',
    'type Bowl implements Owned & Node { id: ID! material: BowlMaterial! kind: String! size: BowlSize! owner(formal: Boolean): String! }',
  );
  assert.not(schema.getType('NeverReturned'));
  assert.equal(await dataOf(schema, '{ node { __typename } owned { owner(formal: true) } }'), {
    node: { __typename: 'Bowl' },
    owned: { owner: 'Sir Rex' },
  });
});

test('a generic is named by its arguments, at any depth', async () => {
  assert.equal(['cats', 'boxes', 'pair', 'sparse'].map(typeOf), [
    'CatPage!',
    'CatBoxPage!',
    'CatDogListPair',
    'IntOrNullPage',
  ]);
  assertType(schema, 'CatBoxPage', 'type CatBoxPage { items: [CatBox!]! first: CatBox }');
  assertType(schema, 'CatDogListPair', 'type CatDogListPair { left: Cat! right: [Dog!]! }');
  assert.equal(await dataOf(schema, '{ boxes { first { content { lives } } } }'), {
    boxes: { first: { content: { lives: 9 } } },
  });
});

test('a generic may be recursive, in and out', async () => {
  assertType(schema, 'IntTreeInput', 'input IntTreeInput { value: Int! children: [IntTreeInput!] }');
  assert.equal(
    await dataOf(
      schema,
      '{ tree(tree: { value: 1, children: [{ value: 2 }] }) { children { value children { value } } } }',
    ),
    {
      tree: { children: [{ value: 2, children: null }] },
    },
  );
});

test('a generic input arrives as instances', async () => {
  assertType(schema, 'CatBoxBoxInput', 'input CatBoxBoxInput { content: CatBoxInput! }');
  const got = [];
  await dataOf(schema, '{ unpack(box: { content: { content: {} } }) }', got);
  assert.equal(
    [got[0], got[0].content, got[0].content.content].map((each) => each.constructor),
    [Box, Box, Cat],
  );
});

test('generic parents lend their members, and abstract ones are interfaces through any generic in between', async () => {
  assertType(schema, 'CatShelf', 'type CatShelf { items: [Cat!]! first: Cat label: String! }');
  assertType(schema, 'Invoice', 'type Invoice implements IDKeyed { key: ID! by: Cat! }');
  assertType(schema, 'IntDrawer', 'type IntDrawer implements IntListKeyed { key: [Int!]! depth: Int! }');
  assert.equal(await dataOf(schema, '{ keyed { __typename } listKeyed { __typename key } }'), {
    keyed: { __typename: 'Invoice' },
    listKeyed: { __typename: 'IntDrawer', key: [1] },
  });
});

test("a nameless default export is named after its file, and keeps a mixin's marks", () => {
  assertType(schema, 'MixedIn', 'type MixedIn { stamp: String! own: String! }');
});

test.run();
