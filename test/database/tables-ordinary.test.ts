import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Member } from '../fixtures/tables-ordinary/guild.js';
import { buildFixture, outcomeOf } from '../support/api.js';
import { database, exec, failureIn } from '../support/database.js';
import { OPEN, project } from '../support/projects.js';
import { mutate } from '../support/shop.js';

const schema = await buildFixture('tables-ordinary', { database });
await database.sync();

const [ada, bob] = [new Member('ada'), new Member('bob')];
const as = (member, field) => mutate(member, field, undefined, '', schema);
const ask = (source, member = bob) => outcomeOf(schema, source, member);
const guilds = async () => (await exec('select id from guilds.guild order by id')).map(({ id }) => id);

test.before.each(async () => {
  await exec('truncate guilds.guild, guilds.puppy, guilds.scroll cascade');
  await exec('insert into guilds.guild (id) values (1), (2)');
});

for (const [name, table] of [
  ['Seat', 'seat'],
  ['Office', 'office'],
]) {
  test(`a ${table} cannot vouch for itself`, async () => {
    await exec(`insert into guilds.${table} (id, guild_id, holder) values (1, 1, 'ada'), (2, 2, 'bob')`);
    const create = `create${name}(input: { id: 3, guildId: 1, holder: "bob" }) { id }`;
    const move = `update${name}(id: 2, input: { guildId: 1 }) { id }`;
    assert.equal(
      [await as(bob, create), await as(bob, move), await as(ada, create), await as(bob, move)],
      ['FORBIDDEN', 'FORBIDDEN', { id: 3 }, { id: 2 }],
    );
  });
}

test('a mutation whose own value cannot be sent has written nothing', async () => {
  for (const field of ['tooLarge', 'noDate', 'holes']) assert.type(await as(ada, field), 'string');
  assert.equal(await guilds(), [1, 2]);
});

test('a repository joins the transaction that it is called in', async () => {
  assert.is(await as(ada, 'inParts'), true);
  assert.equal(await guilds(), [1, 2, 4, 6]);
});

test('a value that does not fit is bad input, where its key refers to nothing', async () => {
  await exec("insert into guilds.scroll (realm, number) values ('a', 1)");
  assert.is(await as(ada, 'spoil'), 'BAD_USER_INPUT');
});

test("a join class's rules and wrappers hold, in whichever schema it is", async () => {
  for (const table of ['public.pact', 'vault.plot'])
    await exec(`insert into ${table} (one_id, other_id) values (1, 2)`);
  assert.equal((await ask('{ guild(id: 1) { allies { totalCount } } }')).data.guild.allies, { totalCount: 0 });
  const plots = '{ guild(id: 1) { victims { totalCount } } }';
  assert.equal(
    [(await ask(plots)).errors, (await ask(plots, ada)).data.guild.victims],
    [['guild.victims: only ada'], { totalCount: 1 }],
  );
  assert.not.ok(schema.getType('GuildWhere').getFields().victims);
});

test('a repository cannot write through a join class, or change a key', async () => {
  await exec("insert into guilds.scroll (realm, number) values ('a', 1)");
  assert.match(await as(ada, 'ally'), 'cannot be written through');
  assert.is(await as(ada, 'emigrate'), 'BAD_USER_INPUT');
  assert.equal(
    [await guilds(), await exec('select id from public.pact'), await exec('select realm from guilds.scroll')],
    [[1, 2], [], [{ realm: 'a' }]],
  );
});

test('a Ref that a hook sets is stored, and judged in place of the one that was sent', async () => {
  const create = (input) => as(ada, `createBanner(input: { ${input} }) { guild { id } }`);
  assert.equal(
    [await create('wish: 2, guildId: 1'), await create('wish: 1'), await exec('select guild_id from guilds.banner')],
    ['FORBIDDEN', { guild: { id: 1 } }, [{ guild_id: 1 }]],
  );
});

test('a join table that may be that of a class fails the build', async () => {
  const root = project({
    'model/open.ts': OPEN,
    'model/things.ts': `import type { ID, Ref } from 'graphql-model-builder';
      import { Crud, type Many, Relation, Table } from 'graphql-model-builder/database';
      @Table @Crud({ operations: ['read'] }) export class Thing { id!: ID;
        @Relation({ through: { table: 'link', from: 'a_id', to: 'b_id' } }) others!: Many<Thing>; }
      @Table({ schema: 'acl' }) export class Link { id!: ID; a!: Ref<Thing>; b!: Ref<Thing>; }
      @Table({ schema: 'public', name: 'thing' }) export class Twin { id!: ID; }`,
  });
  const { message } = await failureIn(SchemaBuilder.build(join(root, 'model'), { database }));
  assert.match(message, 'may be that of Link');
  assert.match(message, 'has the same table as Thing');
});

test('a table has the rules of the table that it extends, whatever is selected', async () => {
  await exec('insert into guilds.puppy (id, is_stray, age) values (1, false, 3), (2, true, 4)');
  assert.equal(await ask('{ puppies { nodes { age } } one: puppy(id: 1) { age } two: puppy(id: 2) { age } }'), {
    data: { puppies: { nodes: [{ age: 3 }] }, one: { age: 3 }, two: null },
    errors: [],
  });
});

test("a member of the key can be @Crud's argument too", async () => {
  await exec("insert into guilds.scroll (realm, number) values ('a', 1), ('b', 1)");
  assert.equal((await ask('{ scroll(realm: "b", number: 1) { number } scrolls(realm: "a") { totalCount } }')).data, {
    scroll: { number: 1 },
    scrolls: { totalCount: 1 },
  });
});

test.run();
