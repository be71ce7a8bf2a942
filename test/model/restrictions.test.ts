import { paginate, Restrict } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Card, Label, Letter, Memo, NoDrafts, Note } from '../fixtures/restrictions/notes.js';
import { buildFixture, dataOf, outcomeOf, pause, run } from '../support/api.js';

const schema = await buildFixture('restrictions');
const notes = (...texts) => texts.map((text) => new Note(text));
const texts = (value) => (Array.isArray(value) ? value.map(texts) : (value?.text ?? value));
const fail = () => {
  throw new Error('rule broke');
};

/** The texts that a field shows when its method returns `value`. */
async function shown(field, value, create?) {
  return texts((await dataOf(schema, `{ ${field} { text } }`, { value, create }))[field]);
}

test('in a list, a denied entity is removed, in order and without an error', async () => {
  assert.equal(await shown('notes', notes('c', 'secret', 'a', 'secret', 'b')), ['c', 'a', 'b']);
  assert.equal(await shown('notes', notes('secret')), []);
});

test('in a list of nullable items it is removed too, and nulls stay', async () => {
  assert.equal(await shown('sparse', [null, ...notes('secret', 'a'), undefined]), [null, 'a', null]);
});

test('it is removed at any depth, and from promises in lists', async () => {
  const later = (value) => pause(2).then(() => value);
  const value = [
    [notes('a', 'secret'), later([later(new Note('secret')), later(new Note('b'))])],
    null,
    later([notes('secret')]),
  ];
  assert.equal(await shown('nested', value), [[['a'], ['b']], null, [[]]]);
});

test('a rejected item fails alone, and its neighbours are still judged', async () => {
  const value = [Promise.reject(new Error('gone')), new Error('lost'), ...notes('secret', 'a')];
  assert.equal(await outcomeOf(schema, '{ sparse { text } }', { value }), {
    data: { sparse: [null, null, { text: 'a' }] },
    errors: ['sparse.0: gone', 'sparse.1: lost'],
  });
});

test('any iterable is judged, and what is not one is refused', async () => {
  assert.equal(await shown('notes', new Set(notes('secret', 'a'))), ['a']);
  assert.equal(await shown('notes', notes('secret', 'a').values()), ['a']);
  const stream = async function* () {
    yield new Note('secret');
  };
  assert.equal((await run(schema, '{ notes { text } }', { value: stream() })).data, { notes: null });
});

test('a nullable value is null, the same as not found', async () => {
  const value = new Note('secret');
  assert.equal(
    await run(schema, '{ maybe { __typename } }', { value }),
    await run(schema, '{ maybe(tag: "nothing") { __typename } }', { value }),
  );
  assert.equal(await shown('maybe', Promise.resolve(value)), null);
  assert.equal(await shown('maybe', new Note('a')), 'a');
});

test('a required value is a FORBIDDEN error that holds nothing of the entity', async () => {
  assert.equal(await run(schema, '{ required { __typename text } }', { value: new Note('secret') }), {
    data: null,
    errors: [
      {
        message: 'Forbidden',
        locations: [{ line: 1, column: 3 }],
        path: ['required'],
        extensions: { code: 'FORBIDDEN' },
      },
    ],
  });
});

test("properties, getters, methods and wrappers' results are all judged", async () => {
  const source =
    '{ folders { property { text } promised { text } getter { text } method { text } wrapped { text } single { text } } }';
  const a = [{ text: 'a' }];
  assert.equal(await dataOf(schema, source, { value: notes('a', 'secret') }), {
    folders: [{ property: a, promised: a, getter: a, method: a, wrapped: a, single: null }],
  });
});

test('a mutation has run when its result is hidden', async () => {
  const context = { value: new Note('secret'), written: false };
  assert.equal(await dataOf(schema, 'mutation { write { text } }', context), { write: null });
  assert.ok(context.written);
});

test("a caching wrapper cannot hand one user's rows to another", async () => {
  const value = notes('ada', 'ben');
  const as = (user) => () => ({ allow: (note) => note.text === user });
  assert.equal(await shown('cached', value, as('ada')), ['ada']);
  assert.equal(await shown('cached', [], as('ben')), ['ben']);
});

test('restrictions are repeatable and inherited, in all three spellings, and all must allow', async () => {
  const memos = ['secret', 'draft', 'late', 'fine'].map((text) => new Memo(text));
  assert.equal(await shown('items', memos), ['fine']);
  assert.equal(await Promise.all(memos.map((memo) => shown('item', memo))), [null, null, null, 'fine']);
});

test('a subclass behind its parent is judged by its real class', async () => {
  assert.equal(await shown('notes', [new Note('draft'), new Memo('draft'), new Note('secret'), new Memo('a')]), [
    'draft',
    'a',
  ]);
});

test('a subclass that the schema has never heard of is judged too', async () => {
  @Restrict(NoDrafts)
  class Sticker extends Label {}
  assert.equal(await shown('labels', [new Sticker('draft'), new Sticker('a'), new Label('draft')]), ['a', 'draft']);
});

test('an instance that merely fits another entity is judged by both', async () => {
  assert.equal(await shown('labels', notes('secret', 'a')), ['a']);
  assert.equal(await shown('notes', [new Label('secret'), new Label('a')]), ['a']);
});

test('behind an interface, not even the __typename shows', async () => {
  const value = [new Label('secret'), new Note('secret'), new Note('a')];
  assert.equal(await dataOf(schema, '{ items { __typename } }', { value }), {
    items: [{ __typename: 'Label' }, { __typename: 'Note' }],
  });
});

test("an interface's restriction holds for classes that extend it or implement it", async () => {
  const make = (type, text) => Object.assign(new type(), { text });
  assert.equal(
    await shown('draftables', [make(Letter, 'draft'), make(Card, 'draft'), make(Letter, 'a'), make(Card, 'b')]),
    ['a', 'b'],
  );
  assert.equal(await shown('cards', [make(Card, 'draft'), { text: 'draft' }, { text: 'a' }]), ['a']);
  assert.equal(await shown('labels', [make(Card, 'draft')]), []);
});

test("a plain object is judged as its declared type, and the rule sees the class's getters", async () => {
  const rows = [
    { text: 'secret' },
    { text: 'a' },
    Object.assign(Object.create(null), { text: 'secret' }),
    { text: 'secret', isSecret: false },
  ];
  assert.equal(await shown('notes', rows), ['a']);
  assert.equal(await shown('maybe', rows[0]), null);
});

test('a plain object is judged by its __typename too, which cannot shed a rule', async () => {
  const row = (__typename, text) => ({ __typename, text });
  assert.equal(
    await shown('items', [row('Note', 'secret'), row('Memo', 'draft'), row('Note', 'draft'), row('Label', 'secret')]),
    ['draft', 'secret'],
  );
  assert.equal(
    await shown('notes', [
      row('Memo', 'draft'),
      row('Label', 'secret'),
      row('constructor', 'secret'),
      row('Note', 'a'),
    ]),
    ['a'],
  );
  assert.equal(await shown('items', [Object.assign(new Note('secret'), { __typename: 'Label' })]), []);
});

test("the resolver's own array is not modified, even by a filter", async () => {
  const value = Object.freeze(notes('secret', 'a'));
  assert.equal(await shown('notes', value), ['a']);
  assert.equal(await shown('notes', value, () => ({ allow: fail, filter: (all) => all.splice(1) })), ['a']);
});

test("create runs once per scope, when first needed, with the root field's environment", async () => {
  for (const wait of [(restriction) => restriction, (restriction) => pause(2).then(() => restriction)]) {
    const calls = [];
    const create = (env) => {
      calls.push(`${env.info.fieldName} ${env.args.tag}`);
      return wait({ allow: () => true });
    };
    const fields = '{ property { text } method { text } single { text } }';
    const source = `{ a: folders(tag: "a") ${fields} b: folders(tag: "b") ${fields} c: folders(tag: "c") { __typename } }`;
    const context = { value: [new Note('x'), new Memo('y')], create };
    await dataOf(schema, source, context);
    await dataOf(schema, source, context);
    await dataOf(schema, '{ notes { text } }', { value: [], create });
    assert.equal(calls, ['folders a', 'folders b', 'folders a', 'folders b']);
  }
});

test('a create that fails is not asked again, and fails each field that needs it', async () => {
  for (const failure of [fail, async () => fail(), () => ({}), async () => undefined]) {
    let calls = 0;
    const create = () => {
      calls++;
      return failure();
    };
    const { data, errors } = await run(schema, '{ folders(tag: "two") { single { text } } }', {
      value: notes('a'),
      create,
    });
    assert.equal([data, errors.length, calls], [{ folders: [{ single: null }, { single: null }] }, 2, 1]);
  }
});

test('only true allows', async () => {
  for (const verdict of [false, undefined, null, 1, 'true', {}]) {
    for (const allow of [() => verdict, async () => verdict]) {
      assert.equal(await shown('notes', notes('a'), () => ({ allow })), []);
      assert.equal(await shown('maybe', new Note('a'), () => ({ allow })), null);
    }
  }
});

test('each row has its own verdict, and order survives async rules', async () => {
  const allow = ({ text }) => (text === 'sync' ? true : pause(text.length).then(() => text !== 'no'));
  assert.equal(await shown('notes', notes('the slowest of all', 'no', 'sync', 'a'), () => ({ allow })), [
    'the slowest of all',
    'sync',
    'a',
  ]);
});

test('on a throw the field errors and returns nothing, and no rejection is left unhandled', async () => {
  const rules = [
    { allow: ({ text }) => text === 'a' || fail() },
    { allow: async ({ text }) => text === 'a' || fail() },
    { allow: ({ text }) => (text === 'a' ? pause(1).then(fail) : fail()) },
    { allow: () => true, filter: fail },
    { allow: () => true, filter: async () => fail() },
  ];
  for (const rule of rules) {
    assert.equal(await outcomeOf(schema, '{ notes { text } }', { value: notes('a', 'b'), create: () => rule }), {
      data: { notes: null },
      errors: ['notes: rule broke'],
    });
  }
  await pause(5);
});

test('a denial that nulls a list leaves no rejection unhandled in the items that are still waiting', async () => {
  for (const second of [{ note: new Note('secret') }, { note: null }, new Error('lost'), null]) {
    const boards = () => [{ note: pause(2).then(() => new Note('secret')) }, second];
    const listed = await run(schema, '{ pinboards { note { text } } }', { value: boards() });
    const paged = await run(schema, '{ pagedPinboards { edges { node { note { text } } } } }', {
      value: paginate(boards(), {}),
    });
    assert.equal([listed.data, paged.data], [{ pinboards: null }, { pagedPinboards: null }]);
    await pause(10);
  }
});

test('filter judges a whole list in one call, and allow judges a single value', async () => {
  const calls = [];
  const create = () => ({
    allow: ({ text }) => calls.push(text) > 0,
    filter: async (all) => calls.push(texts(all)) && all.filter((note) => !note.isSecret),
  });
  assert.equal(
    await shown(
      'items',
      [new Note('a'), new Label('label'), { __typename: 'Note', text: 'secret' }, new Note('b')],
      create,
    ),
    ['a', 'label', 'b'],
  );
  assert.equal(await shown('maybe', new Note('c'), create), 'c');
  assert.equal(calls, [['a', 'secret', 'b'], 'c']);
});

test('filter can only remove', async () => {
  const filter = ([a, _b, c]) => [c, new Note('added'), a, a];
  assert.equal(await shown('notes', notes('a', 'b', 'c'), () => ({ allow: fail, filter })), ['a', 'c']);
  const { data, errors } = await run(schema, '{ notes { text } }', {
    value: notes('a'),
    create: () => ({ allow: fail, filter: () => true }),
  });
  assert.equal(
    [data.notes, errors[0].message],
    [null, "A restriction's filter must return an array of the allowed entities."],
  );
});

test('a factory is instantiated once per build, however it is named', async () => {
  const made = [];
  await buildFixture('restrictions', { instantiate: (type) => made.push(type.name) && new type() });
  assert.equal(made.sort(), ['NoDrafts', 'NoSecrets', 'Open']);
});

test('@Restrict(undefined) throws, and names the remedy', () => {
  for (const factory of [undefined, null, {}]) assert.throws(() => Restrict(factory), /@Restrict\(\(\) => Factory\)/);
});

test.run();
