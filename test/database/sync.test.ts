import { join } from 'node:path';
import { graphql } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { received } from '../support/api.js';
import { exec as execOn, failureIn, server } from '../support/database.js';
import { folderWith, OPEN, project } from '../support/projects.js';
import { until } from '../support/servers.js';

// Some builds here do not fit their tables, which would fail every later sync of the shared database.
const folder = folderWith({ '.keep': '' });
const database = await Database.open(server?.url ?? folder);

const exec = (text) => execOn(text, database);
const build = (members, on = database) => {
  const root = project({
    'model/open.ts': OPEN,
    'model/thing.ts': `import type { ID, Int, Json } from 'graphql-model-builder';
      import { Column, Crud, Table } from 'graphql-model-builder/database';
      @Table({ schema: 'growing' }) @Crud({ operations: ['read'] }) export class Thing { id!: ID; ${members} }`,
  });
  return SchemaBuilder.build(join(root, 'model'), { database: on });
};
const ask = async (schema, source) => received(await graphql({ schema, source }));

test('a missing table is named, and is found once it is there', async () => {
  const schema = await build("name!: string; size: 's' | 'm' = 's'; old?: Int;");
  assert.match(
    (await ask(schema, '{ things { totalCount } }')).errors[0].message,
    '"growing"."thing" of Thing does not exist',
  );
  await Promise.all([database.sync(), database.sync()]);
  await exec("insert into growing.thing (name, old) values ('a', 7)");
  assert.equal(await ask(schema, '{ things { nodes { size } } }'), { data: { things: { nodes: [{ size: 's' }] } } });
});

test('sync adds, widens and relaxes, and drops nothing', async () => {
  await build(
    "@Column({ unique: true }) name?: string; size: 'm' | 'l' = 'l'; rank: Int = 3; debt = -9007199254740993n; steps = [0x10n]; @Column({ default: `now() + interval '1 day'` }) due!: Date;",
  );
  assert.equal((await database.sync()).unknownColumns, ['thing.old']);
  await exec('insert into growing.thing default values');
  assert.equal(await exec('select name, size, rank, old from growing.thing order by name'), [
    { name: 'a', size: 's', rank: 3, old: 7 },
    { name: null, size: 'l', rank: 3, old: null },
  ]);
  assert.equal(await exec('select distinct debt::text, steps::text from growing.thing'), [
    { debt: '-9007199254740993', steps: '{16}' },
  ]);
  assert.equal((await database.sync()).statements, []);
  assert.match((await failureIn(exec("update growing.thing set size = 'xl'"))).message, 'size_enum');
});

test('a Json initializer that is written out fills the rows that are there', async () => {
  const members = `look: Json = { "it's": [1, null, { b: 'c"' }] }; word: Json = 'w'; pile: Json = []; parts: Json[] = [{ a: 1 }, 'x'];`;
  const schema = await build(members);
  await database.sync();
  assert.equal((await ask(schema, '{ things(first: 1) { nodes { look word pile parts } } }')).data.things.nodes, [
    { look: { "it's": [1, null, { b: 'c"' }] }, word: 'w', pile: [], parts: [{ a: 1 }, 'x'] },
  ]);
  assert.equal((await database.sync()).statements, []);
});

test('a mismatch fails it by name, and changes nothing', async () => {
  const schema = await build('name!: Date; needed!: string; harmless?: string;');
  assert.match(
    (await failureIn(database.sync())).message,
    /Thing.name is DateTime, but its column "name" is text.*Thing.needed is required/s,
  );
  assert.match((await failureIn(exec('select harmless from growing.thing'))).message, 'does not exist');
  assert.match((await ask(schema, '{ things { totalCount } }')).errors[0].message, 'Thing.name is DateTime');
});

test('sql binds its values, and a transaction is all or nothing, even if its work catches an error', async () => {
  assert.equal(await database.sql`select ${"'; --"}::text as text`, [{ text: "'; --" }]);
  await failureIn(
    database.transaction(async (inside) => {
      await inside.sql`delete from growing.thing`;
      await inside.sql`select 1 / 0`.catch(() => {});
    }),
  );
  await database.transaction((inside) =>
    inside
      .transaction((nested) => nested.sql`delete from growing.thing`.then(() => Promise.reject(new Error())))
      .catch(() => {}),
  );
  assert.is((await exec('select from growing.thing')).length, 2);
});

test('what cannot be opened says why, and never shows a password', async () => {
  const cases = [
    [undefined, 'undefined in place of'],
    ['mysql://me:hunter2@127.0.0.1/db', 'postgres://'],
    ['postgres://me:hunter2/x@127.0.0.1:bad/db', 'malformed'],
    [folderWith({ 'notes.txt': '' }), 'holds other files'],
    server
      ? [server.url.replace(/postgres$/, 'gone'), '"gone" does not exist']
      : [folder, `locked by process ${process.pid}`],
  ];
  for (const [url, cause] of cases) {
    const { message, stack } = await failureIn(Database.open(url));
    assert.match(message, cause);
    assert.not.match(stack, 'hunter2');
  }
  assert.match((await failureIn(Database.open('memory:', { poolsize: 1 }))).message, 'poolsize is no option');
});

if (server) {
  test('a server that goes down fails requests by name, and serves again once it is back', async () => {
    const schema = await build('');
    // Or recovery would move every sequence on, under the other tests.
    await execOn('checkpoint');
    server.stop();
    assert.match(
      (await ask(schema, '{ things { totalCount } }')).errors[0].message,
      /connection to the database was lost|cannot be reached/,
    );
    assert.match((await failureIn(Database.open(server.url))).message, 'ECONNREFUSED');
    server.start();
    // The pool has yet to hear that its idle connections are gone.
    await until(async () => (await ask(schema, '{ things { totalCount } }')).data);
    assert.equal(await ask(schema, '{ things { totalCount } }'), { data: { things: { totalCount: 2 } } });
  });

  test("a slow statement is cancelled, and the application's own pool is left open", async () => {
    const pool = new pg.Pool({ connectionString: server.url, max: 1 });
    const own = Database.from(pool, { statementTimeoutMs: 300, prepare: true });
    assert.is(
      (await failureIn(own.sql`select pg_advisory_lock(1), pg_sleep(600)`)).extensions.limit,
      'statementTimeoutMs',
    );
    // This waits until the server has let go of the first.
    await database.sql`select pg_advisory_xact_lock(1)`;
    assert.equal(await ask(await build('', own), '{ thing(id: "00000000-0000-0000-0000-000000000000") { id } }'), {
      data: { thing: null },
    });
    await own.close();
    assert.is((await pool.query('select 1')).rowCount, 1);
    await pool.end();
  });
}

test.after(() => database.close());
test.run();
