import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf } from '../support/api.js';
import { exec, failureIn, server } from '../support/database.js';
import { modelOf } from '../support/models.js';

const NOTES = `@Table @Crud({ operations: ['read'] }) @Restrict(rule(({ condition }) => condition ?? true))
  export class Note { id!: Int; text!: string;
    @Query static async inMemory(database: Database): Promise<Note[]> { return database.unrestricted(Note).find(); } }`;

/** Runs `work` on a database of its own. */
async function withDatabase(name, creation, options, work) {
  await exec(`create database ${name} ${creation}`);
  const url = server.url.replace(/postgres$/, name);
  const database = await Database.open(url, options);
  await work(database, url).finally(() => database.close());
}

if (server) {
  test('a server that is too old, or would misread a null, is refused by name', () =>
    withDatabase('elderly', '', {}, async (database, url) => {
      await exec('alter database elderly set array_nulls = off');
      assert.match((await failureIn(Database.open(url))).message, 'array_nulls off');
      await exec("create function current_setting(text) returns text language sql as $$ select '12.22' $$", database);
      await exec('alter database elderly set search_path = public, pg_catalog');
      assert.match(
        (await failureIn(Database.open(url))).message,
        'PostgreSQL 12.22. It must be PostgreSQL 13 or later',
      );
    }));

  test('SQL and memory agree in a Turkish database, and on a collation that ignores case', () =>
    withDatabase('turkish', "template template0 locale_provider icu icu_locale 'tr'", {}, async (database) => {
      const { schema } = await modelOf(NOTES, { database });
      await exec("insert into note values (1, 'ADMIN'), (2, 'admin'), (3, 'Bob')", database);
      const admitted = async (text) => {
        const { notes, inMemory } = await dataOf(schema, '{ notes { nodes { id } } inMemory { id } }', {
          condition: { text },
        });
        assert.equal(inMemory, notes.nodes);
        return inMemory.map(({ id }) => id);
      };
      assert.equal(await admitted({ equals: 'admin', ignoreCase: true }), [2]);
      await exec(
        "create collation any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
        database,
      );
      await exec('alter table note alter text type text collate any_case', database);
      await database.sync();
      assert.equal(
        [
          await admitted({ equals: 'Admin' }),
          await admitted({ contains: 'dm' }),
          await admitted({ startsWith: 'b', ignoreCase: true }),
        ],
        [[1, 2], [2], [3]],
      );
    }));

  for (const [prepare, expected] of [
    [undefined, 1],
    [false, 0],
    [true, 2],
  ])
    test(`with prepare ${prepare}, ${expected} of a lookup and a page are named`, () =>
      withDatabase(`named_${prepare}`, '', { poolSize: 1, prepare }, async (database) => {
        const { schema } = await modelOf(NOTES, { database });
        await dataOf(schema, '{ note(id: 1) { id } notes(where: { id: { gt: 1 } }) { nodes { id } } }', {});
        assert.is(
          (await database.sql`select from pg_prepared_statements where statement like '%from "note"%'`).length,
          expected,
        );
      }));

  test('a connection keeps 500 named statements, and drops the least used', () =>
    withDatabase('evicting', '', { poolSize: 1, prepare: true }, async (database) => {
      const notes = database.unrestricted((await modelOf(NOTES, { database })).classes.Note);
      await notes.create({ id: 1, text: 'a' });
      const isNamed = async (limit) =>
        (await database.sql`select from pg_prepared_statements where statement like ${`% limit ${limit + 1}`}`)
          .length === 1;
      const find = async (limit) => assert.is((await notes.find({ where: { id: 1 }, limit })).length, 1);
      for (let limit = 1; limit <= 600; limit++) for (const each of [1, limit]) await find(each);
      assert.is((await database.sql`select from pg_prepared_statements`).length, 500);
      assert.equal([await isNamed(1), await isNamed(2), await isNamed(600)], [true, false, true]);
      await find(2);
      assert.ok(await isNamed(2));
    }));
}

test.run();
