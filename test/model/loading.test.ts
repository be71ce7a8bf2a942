import { ref } from 'graphql-model-builder';
import { Subject } from 'rxjs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CustomerRow, VipRow } from '../fixtures/loading/customers.js';
import { User } from '../fixtures/loading/users.js';
import { assertType, buildFixture, dataOf, drain, listen, outcomeOf, received, run } from '../support/api.js';

const schema = await buildFixture('loading');
const setting = (more?) => ({ names: { 1: 'Ada', 2: 'Ben', 3: 'secret' }, log: [], ...more });
const namesIn = (rows) => rows.map((row) => row?.name ?? null);

test('a Ref is typed as its target, and is loaded in one batch with each key once', async () => {
  assertType(schema, 'Post', 'type Post { author: User }');
  assert.is(String(schema.getQueryType().getFields().users.type), '[[User!]!]!');
  const context = setting();
  const { posts } = await dataOf(schema, '{ posts(ids: [1, 2, 1, null]) { author { initial } } }', context);
  assert.equal(
    posts.map(({ author }) => author?.initial),
    ['A', 'B', 'A', undefined],
  );
  assert.equal(context.log, ['1,2']);
});

test('a reference to a hidden row looks the same as one to a missing row', async () => {
  for (const source of [
    '{ user(id: $) { name } }',
    '{ posts(ids: [$]) { author { name } } }',
    '{ users(ids: [1, $]) { name } }',
    '{ loaded(id: $) { name } }',
  ]) {
    const [hidden, missing] = [
      await run(schema, source.replace('$', '3'), setting()),
      await run(schema, source.replace('$', '9'), setting()),
    ];
    assert.equal(hidden, missing);
    assert.not.match(JSON.stringify(hidden), 'secret');
  }
  assert.equal(await outcomeOf(schema, '{ user(id: 9) { name } }', setting()), {
    data: null,
    errors: ['user: FORBIDDEN'],
  });
  assert.equal(await dataOf(schema, '{ users(ids: [9, 2, 3, 1]) { name } }', setting()), {
    users: [[{ name: 'Ben' }, { name: 'Ada' }]],
  });
});

test("a plain row keeps the class that it was loaded as, for its type and its rules, and a rule's own loads are batched", async () => {
  const context = setting();
  assert.equal(
    await dataOf(schema, '{ animals(ids: [1, 2]) { __typename name } pets(ids: [2, 1]) { name } }', context),
    {
      animals: [{ __typename: 'Dog', name: 'dog of 1' }],
      pets: [{ name: 'dog of 1' }],
    },
  );
  assert.equal(context.log, ['1,2', '2,1']);
});

test('env.load batches, gives the getters of the class, and is not itself restricted', async () => {
  const context = setting();
  assert.equal(await dataOf(schema, '{ initials(ids: [1, 9, 3]) }', context), { initials: 'A,undefined,s' });
  assert.equal(context.log, ['1,9,3']);
  assert.match(
    (await run(schema, '{ unloadable { __typename } }')).errors[0].message,
    'Post has no loader. Put @Loader',
  );
});

test('a cache outlives neither its root field nor its request', async () => {
  const context = setting();
  await dataOf(schema, '{ a: user(id: 1) { name } b: user(id: 1) { name } }', context);
  await dataOf(schema, '{ a: user(id: 1) { name } }', context);
  assert.equal(context.log, ['1', '1', '1']);
});

test("a mutation's result, and the mutation after it, load afresh", async () => {
  const source =
    'mutation { a: rename(id: 1, name: "Al") { name } b: rename(id: 1, name: "secret") { name } c: rename(id: 1, name: "Cy") { name } }';
  assert.equal(await dataOf(schema, source, setting()), { a: { name: 'Al' }, b: null, c: { name: 'Cy' } });
});

test('each event loads afresh, and one that finds nothing is skipped', async () => {
  const context = setting({ stream: new Subject() });
  const stream = await listen(schema, 'subscription { changed { name } }', context);
  context.stream.next(ref(User, '1'));
  assert.equal(received((await stream.next()).value).data, { changed: { name: 'Ada' } });
  context.names[1] = 'Al';
  for (const id of ['9', '3', '1']) context.stream.next(ref(User, id));
  context.stream.complete();
  assert.equal(await drain(stream), [{ name: 'Al' }]);
});

test('a loader that throws, or answers with the wrong length, fails each field clearly', async () => {
  const source = '{ posts(ids: [1, 2]) { author { name } } }';
  const messages = async (answer) =>
    (await run(schema, source, setting({ answer }))).errors.map(({ message }) => message);
  assert.equal(await messages(() => assert.unreachable('database down')), ['database down', 'database down']);
  assert.match((await messages(() => [{ name: 'Ada' }]))[1], 'User.byId was asked for 2 and returned a list of 1.');
  assert.match((await messages(() => undefined))[0], 'returned no list');
  assert.equal(await messages(() => [new Error('this one'), null]), ['this one']);
});

test('a converted type is shown as its result, which may be an entity, a scalar or a list', async () => {
  assertType(schema, 'Customer', 'type Customer { balance: String! scores: [Entry!]! name: String! }');
  assert.not(schema.getType('CustomerRow'));
  assert.equal(await dataOf(schema, '{ vip { name balance scores { key value } } }', { value: new VipRow('Ada') }), {
    vip: { name: 'Ada', balance: '1.50', scores: [{ key: 'golf', value: 72 }] },
  });
});

test('the rules of what is converted hold, and those of what it becomes', async () => {
  const denied = [new CustomerRow('gone', true), { full_name: 'gone', is_deleted: true }, new CustomerRow('secret')];
  assert.equal(
    namesIn(
      (await dataOf(schema, '{ rows { name } }', { value: [...denied, Promise.resolve({ full_name: 'Ada' })] })).rows,
    ),
    ['Ada'],
  );
  for (const value of denied) assert.equal(await dataOf(schema, '{ vip { name } }', { value }), { vip: null });
  assert.equal(namesIn((await dataOf(schema, '{ referred(names: ["deleted", "Ada", "secret"]) { name } }')).referred), [
    'Ada',
  ]);
});

test('converters chain, may be async and take injected values, and one that throws fails its item alone', async () => {
  assert.equal(namesIn((await dataOf(schema, '{ legacy(names: ["secret", "Ada"]) { name } }', {})).legacy), ['Ada']);
  const { data, errors } = await outcomeOf(schema, '{ legacy(names: ["corrupt", "Ada"]) { name } }', { prefix: 'Dr ' });
  assert.equal([namesIn(data.legacy), errors], [[null, 'Dr Ada'], ['legacy.0: corrupt record']]);
});

test.run();
