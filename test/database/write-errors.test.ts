// The error of a write tells a form which members are at fault, and in which row.
import { SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { database, exec } from '../support/database.js';
import { modelOf } from '../support/models.js';
import { execAll, mutationsOf } from '../support/mutations.js';

await execAll(
  'create schema blamed',
  `create table blamed.product (id serial primary key, shop text not null default 'main', short_name varchar(5) not null,
    bar_code text unique, shelf text unique deferrable initially deferred, stock integer check (stock >= 0),
    maker text not null default 'us', email text, unique (shop, short_name))`,
);

const { schema, root } = await modelOf(
  `import { Validate } from 'graphql-model-builder';
  const Email = { '~standard': { version: 1, vendor: 'test',
    validate: (value: unknown) => (String(value).includes('@') ? { value } : { issues: [{ message: 'Not an email' }] }) } } as const;

  @Table({ schema: 'blamed' }) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Product { id!: Int; @GraphQLIgnore shop = 'main'; shortName!: string; barCode?: string; shelf?: string; stock?: Int;
    maker = 'us'; @Validate(Email) email?: string;
    @Before('create') check() {
      if (this.shortName === 'throw') throw new Error('Not that one.');
      if (this.shortName === 'blank') Object.assign(this, { maker: null }); } }`,
);

const { errorOf, empty } = mutationsOf(schema, 'blamed');
const blameOf = ({ extensions: { code, members, index } }) => [code, members, index];

test.before.each(async () => {
  await empty();
  await exec(
    "insert into blamed.product (short_name, bar_code, shelf) values ('taken', '1', 'top'), ('other', '2', 'low')",
  );
});

for (const [fault, input, code, member] of [
  ['a unique column', 'shortName: "x", barCode: "1"', 'CONFLICT', 'barCode'],
  ['a unique list with a hidden member', 'shortName: "taken"', 'CONFLICT', 'shortName'],
  ['a deferred constraint', 'shortName: "x", shelf: "top"', 'CONFLICT', 'shelf'],
  ['a check', 'shortName: "x", stock: -1', 'BAD_USER_INPUT', 'stock'],
  ['a text that is too long', 'shortName: "too long", shelf: "longer still"', 'BAD_USER_INPUT', 'shortName'],
  ['a NUL character', 'shortName: "x", shelf: "\\u0000"', 'BAD_USER_INPUT', 'shelf'],
  ['@Validate', 'shortName: "x", email: "nobody"', 'BAD_USER_INPUT', 'email'],
])
  test(`${fault} names its member, and its row of a bulk write`, async () => {
    const single = await errorOf(`createProduct(input: { ${input} }) { id }`);
    assert.equal(blameOf(single), [code, [member], undefined]);
    assert.not.match(JSON.stringify(single), /shop|main/);
    const inputs = `{ shortName: "a" }, { shortName: "b" }, { ${input} }, { shortName: "d" }`;
    assert.equal(blameOf(await errorOf(`createProducts(inputs: [${inputs}]) { id }`)), [code, [member], 2]);
    const updates = `{ id: 1, input: { stock: 3 } }, { id: 2, input: { ${input} } }`;
    assert.equal(blameOf(await errorOf(`updateProducts(updates: [${updates}]) { id }`)), [code, [member], 1]);
  });

test('a null in a required column names its member, whether a client or a hook gave it', async () => {
  const cleared = await errorOf('updateProduct(id: 1, input: { shortName: null, stock: 1 }) { id }');
  assert.equal(blameOf(cleared), ['BAD_USER_INPUT', ['shortName'], undefined]);
  const blanked = await errorOf('createProducts(inputs: [{ shortName: "a" }, { shortName: "blank" }]) { id }');
  assert.equal(blameOf(blanked), ['BAD_USER_INPUT', ['maker'], 1]);
});

test('of two rows that clash, the later is at fault', async () => {
  for (const member of ['barCode', 'shelf']) {
    const inputs = ['p', 'same', 'q', 'same', 'r'].map(
      (value, place) => `{ shortName: "n${place}", ${member}: "${value}" }`,
    );
    assert.equal(blameOf(await errorOf(`createProducts(inputs: [${inputs}]) { id }`)), ['CONFLICT', [member], 3]);
  }
});

test("a missing row and a hook's own error have their index too", async () => {
  assert.equal(blameOf(await errorOf('deleteProducts(ids: [1, 9, 2]) { id }')), ['NOT_FOUND', undefined, 1]);
  const { message, extensions } = await errorOf(
    'createProducts(inputs: [{ shortName: "a" }, { shortName: "throw" }]) { id }',
  );
  assert.equal([message, extensions.index], ['Not that one.', 1]);
});

test('members are spelt as the naming option spells them', async () => {
  const naming = { field: (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) };
  const renamed = mutationsOf(await SchemaBuilder.build(`${root}/model`, { database, naming }), 'blamed');
  for (const [field, expected] of [
    [
      'create_products(inputs: [{ short_name: "a" }, { short_name: "b", bar_code: "1" }])',
      ['CONFLICT', ['bar_code'], 1],
    ],
    ['update_product(id: 1, input: { short_name: null })', ['BAD_USER_INPUT', ['short_name'], undefined]],
  ])
    assert.equal(blameOf(await renamed.errorOf(`${field} { id }`)), expected);
});

test.run();
