import { DataFetcherWrapper, GraphQLIgnore } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Doc, Imitation, Leaflet, Sealed } from '../fixtures/routes/routes.js';
import { assertType, buildFixture, dataOf, drain, listen, run } from '../support/api.js';

const schema = await buildFixture('routes');
const instances = [new Doc('secret'), new Doc('a')];
const rows = instances.map((doc) => ({ ...doc }));
const tagged = rows.map((row) => ({ ...row, __typename: 'Doc' }));
const a = [{ text: 'a' }];

test('a union', async () => {
  for (const docs of [instances, tagged]) {
    assert.equal(await dataOf(schema, '{ union { __typename } }', { value: [...docs, new Leaflet('secret')] }), {
      union: [{ __typename: 'Doc' }, { __typename: 'Leaflet' }],
    });
  }
});

test("a union's plain member does not launder an instance", async () => {
  const value = Object.assign(new Doc('secret'), { __typename: 'Lookalike' });
  assert.equal(await dataOf(schema, '{ oneOfUnion { __typename } }', { value }), { oneOfUnion: null });
});

test('a TypeScript interface', async () => {
  for (const value of [instances, tagged])
    assert.equal(await dataOf(schema, '{ tsInterface { text } }', { value }), { tsInterface: a });
});

test("a generic's argument", async () => {
  for (const value of [instances, rows]) {
    assert.equal(await dataOf(schema, '{ page { items { items { text } } } }', { value }), {
      page: { items: [{ items: a }] },
    });
  }
});

test('a restricted generic', async () => {
  const value = [new Sealed('secret'), { text: 'secret' }, new Sealed('a', new Doc('secret'))];
  assert.equal(await dataOf(schema, '{ sealed { text content { text } } }', { value }), {
    sealed: [{ text: 'a', content: null }],
  });
});

test('a plain type that an instance happens to fit, named or not', async () => {
  for (const value of [instances, tagged])
    assert.equal(await dataOf(schema, '{ lookalikes { text } unnamed { text } }', { value }), {
      lookalikes: a,
      unnamed: a,
    });
});

test("a plain type's members", async () => {
  assert.equal(await dataOf(schema, '{ holder { docs { text } nested { doc { text } } } }', { value: rows }), {
    holder: { docs: a, nested: { doc: null } },
  });
});

test('a set, and a generator of promises', async () => {
  assert.equal(await dataOf(schema, '{ set { text } generated { text } }', { value: rows }), { set: a, generated: a });
});

test('a type that is derived from the entity, even for plain rows', async () => {
  for (const field of [
    'summaries',
    'most',
    'partial',
    'extended',
    'frozen',
    'data',
    'computed',
    'partly',
    'imitations',
  ]) {
    for (const value of [instances, rows])
      assert.equal(await dataOf(schema, `{ ${field} { text } }`, { value }), { [field]: a });
  }
});

test("a derived type keeps the entity's hidden members hidden, and its wrappers", async () => {
  assertType(schema, 'DocPartial', 'type DocPartial { text: String pin: String }');
  for (const name of ['Most', 'Extended'])
    assert.equal(Object.keys(schema.getType(name).getFields()).sort(), ['extra', 'pin', 'text']);
  const masked = [{ pin: '***' }];
  assert.equal(await dataOf(schema, '{ most { pin } partial { pin } extended { pin } }', { value: rows }), {
    most: masked,
    partial: masked,
    extended: masked,
  });
});

test('so does one whose keys are computed, a class that extends one, and a class that implements the entity', async () => {
  for (const name of ['DocData', 'Computed', 'Imitation'])
    assert.equal(Object.keys(schema.getType(name).getFields()).sort(), ['pin', 'text']);
  assertType(schema, 'Partly', 'type Partly { text: String! }');
  assert.equal(
    await dataOf(schema, '{ data { pin } imitations { pin } }', {
      value: [new Imitation('secret'), new Imitation('a')],
    }),
    {
      data: [{ pin: '***' }],
      imitations: [{ pin: '***' }],
    },
  );
});

test('a rule that reads what a derived type has dropped fails the field, rather than take undefined for an answer', async () => {
  for (const source of ['{ stripped { text } }', '{ picked { loud } }']) {
    const { data, errors } = await run(schema, source, { value: [{ loud: 'LOUD' }] });
    assert.not(data?.picked ?? data?.stripped);
    assert.match(errors[0].message, 'Memo.isSecret is needed, but this value is of a type that leaves it out.');
  }
  const value = [
    { loud: 'KEPT', isSecret: false },
    { loud: 'SECRET', isSecret: true },
  ];
  assert.equal(await dataOf(schema, '{ picked { loud } }', { value }), { picked: [{ loud: 'KEPT' }] });
});

test('a subclass that the model has never met is refused if it guards a field that its parent shows', async () => {
  const Denied = DataFetcherWrapper(() => null);
  class Wraps extends Leaflet {
    @Denied override text = 'guarded';
  }
  class Hides extends Leaflet {
    @GraphQLIgnore override text = 'guarded';
  }
  class Harmless extends Leaflet {
    @GraphQLIgnore added = 'added';
  }
  const source = '{ tsInterface { text } }';
  for (const type of [Wraps, Hides]) {
    const { data, errors } = await run(schema, source, { value: [new type('')] });
    assert.equal([data, errors[0].message.includes(`Export ${type.name} from a module of the model`)], [null, true]);
  }
  assert.equal(await dataOf(schema, source, { value: [new Harmless('a')] }), { tsInterface: a });
});

test("the result of a client's directive", async () => {
  assert.equal(await dataOf(schema, '{ set @Swap { text } }', { value: [], swapped: instances }), { set: a });
});

test('events of a union', async () => {
  assert.equal(
    await drain(await listen(schema, 'subscription { events { __typename } }', { value: [...instances, ...tagged] })),
    [{ __typename: 'Doc' }, { __typename: 'Doc' }],
  );
});

test.run();
