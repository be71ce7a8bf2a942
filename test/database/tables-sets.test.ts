// Writes of sets, and upserts. The caller's shop is "a". PGlite runs one transaction at a time, so only a server makes upserts race.
import { actAs } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Product, Receipt } from '../fixtures/tables-sets/model.js';
import { assertType, buildFixture, listen, received } from '../support/api.js';
import { database, exec, failureIn, statementsOf } from '../support/database.js';
import { mutationsOf, rowsOf } from '../support/mutations.js';

const schema = await buildFixture('tables-sets', { database, strict: true });
await database.sync();

const log = [];
const context = { shop: 'a', log };
const { mutate, errorOf, empty } = mutationsOf(schema, 'sets', context);
const act = (work, type: unknown = Product) => actAs(schema, { context }, ({ repository }) => work(repository(type)));
const stored = async () => (await rowsOf("select shop || code || ' ' || stock from sets.product order by id")).flat();
const codesOf = (rows) => rows.map(({ code }) => code).join('');
const range = (length) => Array.from({ length }, (_, index) => index);
const BY_CODE = { by: ['code'] };
const SEEDED = ['ax 1', 'ay 2', 'az 3', 'bx 4'];

/** The error of a call that must store nothing, even though its work catches that and commits. */
async function refusalOf(work, type?) {
  const before = await stored();
  const error = await act((rows) => failureIn(work(rows)), type);
  assert.equal([await stored(), log], [before, []]);
  return error.extensions ?? error.message;
}

test.before.each(async () => {
  log.length = 0;
  await empty();
  await exec(`insert into sets.product (shop, code, stock, is_locked, barcode, aisle, shelf) values
    ('a', 'x', 1, false, null, 1, 1), ('a', 'y', 2, false, null, 1, 2), ('a', 'z', 3, true, null, 2, 1), ('b', 'x', 4, false, 'theirs', 1, 1)`);
});

test('createMany gives its rows in order, with hooks, or names the row at fault', async () => {
  assert.equal(await refusalOf((rows) => rows.createMany([{ code: 'n' }, { code: 'm', isLocked: true }])), {
    code: 'FORBIDDEN',
    index: 1,
  });
  assert.equal(await refusalOf((rows) => rows.createMany([{ code: 'n' }, { code: 'm' }, { code: 'n' }])), {
    code: 'CONFLICT',
    members: ['code'],
    index: 2,
  });
  assert.equal(await act((rows) => rows.createMany([])), []);
  const created = await act((rows) => rows.createMany([{ code: 'n' }, { code: 'm', stock: 0 }]));
  assert.ok(created.every((row) => row instanceof Product));
  assert.equal([codesOf(created), await stored(), log], ['nm', [...SEEDED, 'an 7', 'am 0'], ['create n', 'create m']]);
});

test('updateMany changes the visible rows that match, by values or by a function', async () => {
  assert.is(codesOf(await act((rows) => rows.updateMany({ code: 'x' }, { stock: 10 }))), 'x');
  assert.is(
    codesOf(await act((rows) => rows.updateMany({ isLocked: false }, async ({ stock }) => ({ stock: stock * 2 })))),
    'xy',
  );
  assert.equal(await act((rows) => rows.updateMany({ shop: 'b' }, { stock: 0 })), []);
  assert.equal(
    [await stored(), log],
    [
      ['ax 20', 'ay 4', 'az 3', 'bx 4'],
      ['update x', 'update x', 'update y'],
    ],
  );
});

test('deleteMany removes the visible rows that match', async () => {
  assert.is(codesOf(await act((rows) => rows.deleteMany({ isLocked: false }))), 'xy');
  assert.equal(
    [await stored(), log],
    [
      ['az 3', 'bx 4'],
      ['delete x', 'delete y'],
    ],
  );
});

test('one row that a write rule refuses stops them all', async () => {
  for (const work of [
    (rows) => rows.updateMany(true, { stock: 0 }),
    (rows) => rows.updateMany({ code: 'x' }, { shop: 'c' }),
    (rows) => rows.updateMany({ isLocked: false }, ({ code }) => ({ stock: 0, isLocked: code === 'y' })),
    (rows) => rows.deleteMany(true),
    (rows) => rows.upsertMany([{ code: 'n' }, { code: 'x', stock: 0 }, { code: 'z', stock: 0 }], BY_CODE),
    (rows) =>
      rows.upsertMany(
        [
          { code: 'x', stock: 0 },
          { code: 'n', isLocked: true },
        ],
        BY_CODE,
      ),
  ])
    assert.is((await refusalOf(work)).code, 'FORBIDDEN', String(work));
});

test('a table without a rule for the operation refuses, even if no row matches', async () => {
  for (const work of [
    (rows) => rows.updateMany(true, { number: 1 }),
    (rows) => rows.deleteMany(true),
    (rows) => rows.upsert({ number: 1 }, { by: ['number'] }),
  ])
    assert.is((await refusalOf(work, Receipt)).code, 'FORBIDDEN', String(work));
});

test('a condition that says nothing is refused, and so is an unknown member', async () => {
  for (const where of [undefined, null, {}, { code: undefined }, { AND: [{}] }, { cdoe: 'x' }]) {
    assert.type(await refusalOf((rows) => rows.deleteMany(where)), 'string');
    assert.type(await refusalOf((rows) => rows.updateMany(where, { stock: 0 })), 'string');
  }
  assert.match(await refusalOf((rows) => rows.updateMany(false, { stok: 0 })), 'Product.stok is no column');
  for (const options of [undefined, { by: [] }, { by: ['stock'] }, { by: ['cdoe'] }])
    assert.match(await refusalOf((rows) => rows.upsert({ code: 'x', stock: 1 }, options)), 'An upsert takes { by');
});

test("an upsert updates the caller's row with what was given, or creates one", async () => {
  const rows = await act((all) =>
    all.upsertMany(
      [{ code: 'n' }, { code: 'x', barcode: 'new' }, { code: 'm', stock: 0 }, { code: 'y', stock: 9 }],
      BY_CODE,
    ),
  );
  assert.equal([codesOf(rows), await stored()], ['nxmy', ['ax 1', 'ay 9', 'az 3', 'bx 4', 'an 7', 'am 0']]);
  assert.equal(log.sort(), ['create m', 'create n', 'update x', 'update y']);
  assert.is((await act((all) => all.upsert({ shop: 'a', code: 'x', stock: 5 }, { by: ['shop', 'code'] }))).id, 1);
  assert.is((await act((all) => all.upsert({ id: 2, stock: 6 }, { by: ['id'] }))).code, 'y');
});

test('a hidden match answers as a create would', async () => {
  const values = { code: 'n', barcode: 'theirs' };
  const conflict = { code: 'CONFLICT', members: ['barcode'] };
  assert.equal(await refusalOf((rows) => rows.create(values)), conflict);
  assert.equal(await refusalOf((rows) => rows.upsert(values, { by: ['barcode'] })), conflict);
  assert.equal(await refusalOf((rows) => rows.upsertMany([{ code: 'x', stock: 0 }, values], BY_CODE)), {
    ...conflict,
    index: 1,
  });
});

test('several matches, a row named twice and a missing value are refused', async () => {
  assert.equal(await refusalOf((rows) => rows.upsertMany([{ aisle: 3, code: 'n' }, { aisle: 1 }], { by: ['aisle'] })), {
    code: 'CONFLICT',
    members: ['aisle'],
    index: 1,
  });
  const unfit = { code: 'BAD_USER_INPUT', members: ['code'], index: 1 };
  for (const list of [
    [{ code: 'x' }, { code: 'x' }],
    [{ code: 'n' }, { code: 'n' }],
    [{ code: 'x' }, { stock: 1 }],
  ])
    assert.equal(await refusalOf((rows) => rows.upsertMany(list, BY_CODE)), unfit);
});

test('the generated fields publish no defaults, and tell watchers what they did', async () => {
  assertType(
    schema,
    'UpsertProductInput',
    'input UpsertProductInput { code: String! stock: Int isLocked: Boolean barcode: String aisle: Int shelf: Int }',
  );
  const events = await listen(schema, 'subscription { productChanged { kind } }', context);
  for (const [code, stock, kind] of [
    ['x', 1, 'UPDATED'],
    ['n', 7, 'CREATED'],
  ]) {
    const next = events.next();
    assert.equal(await mutate(`upsertProduct(input: { code: "${code}", barcode: "${code}" }) { stock }`), { stock });
    assert.equal(received((await next).value).data.productChanged, { kind });
  }
  await events.return();
  assert.equal(await mutate('upsertProducts(inputs: [{ code: "m" }, { code: "y" }]) { stock }'), [
    { stock: 7 },
    { stock: 2 },
  ]);
  assert.equal((await errorOf('upsertProducts(inputs: [{ code: "k" }, { code: "z" }]) { id }')).extensions, {
    code: 'FORBIDDEN',
    index: 1,
  });
});

test('an upsert by the key raises the version', async () => {
  const set = (value) => mutate(`upsertSetting(input: { name: "theme", value: "${value}" }) { value version }`);
  const [first, second] = [await set('dark'), await set('light')];
  assert.equal(second, { value: 'light', version: first.version + 1 });
});

test('5,000 rows take under 50 statements', async () => {
  const list = (from) => range(5000).map((index) => ({ code: `p${from + index}`, stock: from + index }));
  for (const work of [
    (rows) => rows.createMany(list(0)),
    (rows) =>
      rows.upsertMany(
        list(2500).map((each) => ({ ...each, stock: -each.stock })),
        BY_CODE,
      ),
    (rows) => rows.updateMany({ stock: { lt: 0 } }, ({ stock }) => ({ stock: stock * 2 })),
    (rows) => rows.deleteMany({ stock: { lte: -5000 } }),
  ]) {
    const { length } = await statementsOf(async () => assert.is((await act(work)).length, 5000));
    assert.ok(length < 50, `${length} statements for ${work}`);
  }
  assert.is((await stored()).length, 2504);
});

test('maxRows bounds each, and nothing is written', async () => {
  const list = range(30_001).map((index) => ({ code: `p${index}` }));
  const failures = [
    await refusalOf((rows) => rows.createMany(list)),
    await refusalOf((rows) => rows.upsertMany(list, BY_CODE)),
  ];
  await exec("insert into sets.product (shop, code) select 'a', 'p' || n from generate_series(1, 30001) n");
  failures.push(
    await refusalOf((rows) => rows.updateMany({ isLocked: false }, { stock: 0 })),
    await refusalOf((rows) => rows.deleteMany({ isLocked: false })),
  );
  assert.equal(
    failures.map(({ code }) => code),
    Array(4).fill('LIMIT_EXCEEDED'),
  );
});

test('simultaneous upserts of one new value all succeed, and leave one row', async () => {
  const rows = await Promise.all(
    range(20).map((stock) => mutate(`upsertProduct(input: { code: "n", stock: ${stock} }) { id }`)),
  );
  assert.is(new Set(rows.map(({ id }) => id)).size, 1);
  assert.equal(log.sort(), ['create n', ...Array(19).fill('update n')]);
});

test('so do lists of the same new values in different orders', async () => {
  const list = range(200).map((index) => ({ code: `p${index}` }));
  const orders = [list, list.toReversed(), list.slice(100), [...list.slice(50), ...list.slice(0, 50)]];
  await Promise.all(orders.map((order) => act((rows) => rows.upsertMany(order, BY_CODE))));
  assert.is((await stored()).length, 204);
  assert.is(log.filter((line) => line.startsWith('create')).length, 200);
});

test('so do serializable ones', async () => {
  const upsert = () =>
    actAs(schema, { context, isolation: 'serializable', retries: 50 }, ({ repository }) =>
      repository(Product).upsert({ code: 'n' }, BY_CODE),
    );
  assert.is(new Set((await Promise.all(range(8).map(upsert))).map(({ id }) => id)).size, 1);
});

test('simultaneous updates by a function lose no change', async () => {
  await Promise.all(
    range(10).map(() => act((rows) => rows.updateMany({ isLocked: false }, ({ stock }) => ({ stock: stock + 1 })))),
  );
  assert.equal(await stored(), ['ax 11', 'ay 12', 'az 3', 'bx 4']);
});

test.run();
