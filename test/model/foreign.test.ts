import { Context, Entity, Scalar } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Viewer, Zoo } from '../fixtures/foreign/services.js';
import { assertType, buildFixture, dataOf, outcomeOf } from '../support/api.js';

const warnings = [];
const schema = await buildFixture('foreign', {
  instantiate: (type) => (type === Zoo ? new Zoo('wild') : new type()),
  onWarning: ({ code, message }) => warnings.push(`${code} ${message.split(',')[0]}`),
});
const ada = { user: 'ada' };

test('a Row shows what fields lists and what its class declares, in subclasses and inputs too', async () => {
  assertType(schema, 'Account', 'type Account { id: ID! logins: Int! motto: String name: String! initial: String! }');
  assert.equal(Object.keys(schema.getType('Staff').getFields()).sort(), [
    'desk',
    'id',
    'initial',
    'logins',
    'motto',
    'name',
  ]);
  assertType(schema, 'NewAccount', 'input NewAccount { motto: String }');
  assert.equal(await dataOf(schema, '{ echo(account: { motto: "Hi" }) }'), { echo: '{"motto":"Hi"}' });
});

test("a method that returns the ORM's row returns the entity, with its rules and wrappers", async () => {
  const fields = '{ __typename name motto initial }';
  const seen = [{ __typename: 'Account', name: 'ada', motto: null, initial: 'a' }];
  assert.equal(await dataOf(schema, `{ inferred ${fields} retyped ${fields} paged { items ${fields} } }`, ada), {
    inferred: seen,
    retyped: seen,
    paged: { items: seen },
  });
  assert.equal(await dataOf(schema, '{ inferred { motto } }', { user: 'root' }), { inferred: [{ motto: 'Onward' }] });
  assert.is((await dataOf(schema, '{ inferred { id } }', { user: 'ben' })).inferred.length, 2);
});

test('a type that is made from the row keeps the guards', async () => {
  const source = '{ joined { motto friends { id } } spread { id rank } trimmed { name } }';
  assert.equal(await dataOf(schema, source, ada), {
    joined: [{ motto: null, friends: [{ id: '1' }] }],
    spread: [{ id: '1', rank: 1 }],
    trimmed: [{ name: 'ada' }],
  });
  const showing = Object.values(schema.getTypeMap()).filter((type) => type.getFields?.().passwordHash);
  assert.equal(showing.map(String), ['QuerySelected', 'QueryWithLabel']);
});

test('two entities over one row each keep their own members and rules, and a type made from the row has those of both', async () => {
  for (const name of ['Post', 'QueryRanked']) assert.is(schema.getType(name).getFields().draft?.name, undefined, name);
  assert.equal(await dataOf(schema, '{ posts { headline } ranked { headline } editorsPosts { draft } }'), {
    posts: [{ headline: 'Shown' }],
    ranked: [{ headline: 'Shown' }],
    editorsPosts: [{ draft: 'secret' }, { draft: 'secret' }],
  });
});

test("a loader may return the ORM's rows", async () => {
  assert.equal(await dataOf(schema, '{ referredTo { name } }', ada), { referredTo: [{ name: 'ada' }] });
});

test('a selection of its columns cannot be traced, and is a warning', () => {
  assert.equal(
    [...new Set(warnings)],
    ['QuerySelected', 'QueryWithLabel'].map((name) => `unguarded-copy ${name} has members of the row of Account`),
  );
});

test('Scalar.for and @graphqlName name what cannot be decorated, in and out', async () => {
  assertType(schema, 'Product', 'type Product { unitPrice: Cents! colour: Shade! size: Size! }');
  assertType(schema, 'Cents', '"""Whole cents.""" scalar Cents');
  const source = `{ product(product: { unitPrice: "4c", colour: DARK_RED, size: LARGE }) { unitPrice colour size }
    reversed(bytes: "01ff") find(by: { email: "a" }) }`;
  assert.equal(await dataOf(schema, source), {
    product: { unitPrice: '5c', colour: 'DARK_RED', size: 'LARGE' },
    reversed: ['ff01'],
    find: '{"e_mail":"a"}',
  });
});

test('a renamed plain type is still known, and judged, by the __typename that it declares', async () => {
  assertType(schema, 'Companion', 'union Companion = Feline | Dog');
  assert.equal(await dataOf(schema, '{ pets { __typename ... on Feline { name } } }'), {
    pets: [{ __typename: 'Feline', name: 'Tom' }],
  });
});

test('an enum that two modules declare alike is one type', async () => {
  assert.equal(await dataOf(schema, '{ level(level: high) }'), { level: 'high' });
});

test("a service's fields, loader and converter run on the instance from instantiate", async () => {
  assert.equal(await dataOf(schema, '{ referred { tag(suffix: "x") herd } legacy { name } }'), {
    referred: [
      { tag: 'wild/wild ox/x', herd: 6 },
      { tag: 'wild/wild elk/x', herd: 6 },
    ],
    legacy: { name: 'wild yak' },
  });
});

test('a derived context is made once for each scope, only when there is none, and never as a subclass', async () => {
  const context = { user: 'ada', made: [] };
  const greetings = [
    { to: 'ada', admin: false },
    { to: 'ada', admin: false },
  ];
  assert.equal(await dataOf(schema, '{ a: greetings { to admin } b: greetings { to admin } }', context), {
    a: greetings,
    b: greetings,
  });
  assert.equal(context.made, ['greetings', 'greetings']);
  const given = { user: 'ada', made: [], viewer: new Viewer('ben') };
  assert.equal((await dataOf(schema, '{ greetings { to } }', given)).greetings[0], { to: 'ben' });
  assert.equal(given.made, []);
  assert.equal((await dataOf(schema, '{ greetings { to } }', { made: [] })).greetings[0], { to: null });
});

test('a create that throws or is async fails each field that needs it, and runs once', async () => {
  for (const [user, message] of [
    ['broken', 'No such user'],
    ['later', 'no promise'],
  ]) {
    const context = { user, made: [] };
    const { errors } = await outcomeOf(schema, '{ greetings { to } }', context);
    assert.equal([errors.filter((error) => error.includes(message)).length, context.made.length], [2, 1]);
  }
});

test('a connection with more is named after its alias, and all in it is judged', async () => {
  assertType(
    schema,
    'SearchConnection',
    '"""What was found.""" type SearchConnection { edges: [SearchEdge!]! nodes: [Animal!]! pageInfo: PageInfo! totalCount: Int took: Int! mascots: [Animal!]! }',
  );
  assert.equal(await dataOf(schema, '{ search { took mascots { name } edges { rank node { name } } } }'), {
    search: { took: 7, mascots: [{ name: 'ox' }], edges: [{ rank: 1, node: { name: 'ox' } }] },
  });
  const source = '{ own: owned(by: "ada") { owner edges { name motto } } other: owned(by: "ben") { owner } }';
  assert.equal(await dataOf(schema, source, ada), {
    own: { owner: 'ada', edges: [{ name: 'ada', motto: null }] },
    other: null,
  });
});

test('unfit options throw', () => {
  assert.throws(() => Entity({ fields: { id: [() => {}] } }), /id takes true/);
  assert.throws(() => Context({ kind: 'class', elements: [] }), /Set experimentalDecorators/);
  assert.throws(() => Context({ make() {} }), /takes \{ create/);
  assert.throws(() => Scalar.for(Zoo, { serialize: String, parseValue: String }), /needs a class, and/);
  assert.throws(
    () => Scalar.for(Zoo, { name: 'Z', serialize: String, parseValue: String, parse: 1 }),
    /parse is no option/,
  );
});

test.run();
