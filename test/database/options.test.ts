import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, outcomeOf, run, testPath } from '../support/api.js';
import { exec, failureIn, server } from '../support/database.js';
import { checkout, cli, OPEN, outputOf, project } from '../support/projects.js';
import { until } from '../support/servers.js';

const database = await Database.open(server?.url ?? 'memory:', { maxRows: 5 });
const schema = await buildFixture('database-options', { database });
await database.sync();

const rowsOf = (table) => exec(`select * from farm.${table} order by id`, database);
const inputs = (count) => Array.from({ length: count }, (_, id) => `{ id: ${id} }`).join();

test.before.each(() => exec('truncate farm.pen cascade', database));
test.after(() => database.close());

test('in production the embedded database opens only with embedded: true', async () => {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = 'production';
  try {
    for (const [url, options] of [['memory:'], ['memory:', { embedded: false }], [join(project({}), 'data')]])
      assert.match((await failureIn(Database.open(url, options))).message, /NODE_ENV=production.*embedded: true/);
    const allowed = await Database.open('memory:', { embedded: true });
    assert.equal(await allowed.sql`select 1 as one`.finally(() => allowed.close()), [{ one: 1 }]);
  } finally {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  }
});

test('singular names the generated fields, and the plural follows it', async () => {
  const namesIn = (type) => Object.keys(schema.getType(type).getFields()).sort().join(' ');
  assert.equal(['Query', 'Mutation', 'Subscription'].map(namesIn), [
    'paddock paddockByName paddocks paddocksById penCount',
    'createPaddock createPaddocks deletePaddock deletePaddocks renameBoth updatePaddock updatePaddocks',
    'paddockChanged',
  ]);
  await dataOf(schema, 'mutation { createPaddock(input: { id: 1 }) { id } }');
  assert.equal(await dataOf(schema, '{ paddock(id: 1) { __typename } }'), { paddock: { __typename: 'Pen' } });
});

test('a write of more than maxRows, with its nested rows, is refused and writes nothing', async () => {
  const limitOf = async (field) => {
    const { errors } = await run(schema, `mutation { ${field} { id } }`);
    return errors && `${errors[0].extensions.code} ${errors[0].extensions.limit}`;
  };
  const withGoats = (count) => `createPaddock(input: { id: 9, goats: { create: [${inputs(count)}] } })`;
  for (const field of [`createPaddocks(inputs: [${inputs(6)}])`, withGoats(5)])
    assert.is(await limitOf(field), 'LIMIT_EXCEEDED maxRows', field);
  assert.equal([await rowsOf('pen'), await rowsOf('goat')], [[], []]);

  for (const field of [`createPaddocks(inputs: [${inputs(5)}])`, withGoats(4)])
    assert.is(await limitOf(field), undefined, field);
  await exec('insert into farm.pen values (5)', database);
  const before = await rowsOf('pen');
  const ids = [0, 1, 2, 3, 4, 5];
  const updates = ids.map((id) => `{ id: ${id}, input: { name: "${id}" } }`);
  for (const field of [`updatePaddocks(updates: [${updates}])`, `deletePaddocks(ids: [${ids}])`])
    assert.is(await limitOf(field), 'LIMIT_EXCEEDED maxRows', field);
  assert.equal([before.length, await rowsOf('pen')], [7, before]);
});

test('the audit lists the fields and hooks that take a Database, and none that takes only a repository', async () => {
  const audit = (...flags) => outputOf(cli(checkout, 'audit', testPath('fixtures/database-options'), ...flags));
  const names = ['Goat.mourn', 'Mutation.renameBoth', 'Pen.size'];
  const [, listed] = (await audit()).split('Fields that take a Database, which no rule binds\n');
  assert.is(listed, names.map((name) => `  ${name}\n`).join(''));
  assert.equal(JSON.parse(await audit('--json')).takingDatabase, names);
});

if (server) {
  test('of two writes in a deadlock, one is a CONFLICT and writes nothing', async () => {
    await exec('insert into farm.pen values (1), (2)', database);
    const rename = (first, second) => outcomeOf(schema, `mutation { renameBoth(first: ${first}, second: ${second}) }`);
    const racing = await database.transaction(async (gate) => {
      await gate.sql`select pg_advisory_xact_lock(40)::text`;
      const both = [rename(1, 2), rename(2, 1)];
      await until(
        async () => (await exec("select from pg_locks where locktype = 'advisory' and not granted")).length === 2,
      );
      return both;
    });
    const errors = (await Promise.all(racing)).map(({ errors }) => errors.join());
    assert.equal(errors.toSorted(), ['', 'renameBoth: CONFLICT']);
    const winner = errors.indexOf('') + 1;
    assert.equal(await rowsOf('pen'), [
      { id: 1, name: `1 by ${winner}` },
      { id: 2, name: `2 by ${winner}` },
    ]);
  });

  test('a citext column keeps its case, and ignores it in lookups, filters, rules and unique values', async () => {
    await exec('create extension if not exists citext');
    await exec('create table farm.keeper (id integer primary key, email citext not null unique, farm citext not null)');
    await exec("insert into farm.keeper values (1, 'Ada@Example.com', 'NORTH'), (2, 'ben@example.com', 'South')");
    const root = project({
      'model/open.ts': OPEN,
      'model/keeper.ts': `import { Anyone, type Int, Restrict, where } from 'graphql-model-builder';
        import { Column, Crud, Table } from 'graphql-model-builder/database';
        @Table({ schema: 'farm', generated: false }) @Crud
        @Restrict({ create: () => where<Keeper>({ farm: 'north' }) }) @Restrict(Anyone, { on: 'write' })
        export class Keeper { id!: Int; @Column({ unique: true }) email!: string; farm!: string; }`,
    });
    const keepers = await SchemaBuilder.build(join(root, 'model'), { database });
    assert.equal((await database.sync()).statements, []);
    const ada = { email: 'Ada@Example.com' };
    assert.equal(
      await dataOf(
        keepers,
        `{ all: keepers { nodes { email } }
          found: keeperByEmail(email: "ADA@example.com") { email }
          denied: keeperByEmail(email: "BEN@example.com") { email }
          filtered: keepers(where: { email: { in: ["ada@EXAMPLE.com", "ben@example.com"] } }) { nodes { email } } }`,
      ),
      { all: { nodes: [ada] }, found: ada, denied: null, filtered: { nodes: [ada] } },
    );
    const create = async (email, farm) =>
      (
        await outcomeOf(
          keepers,
          `mutation { createKeeper(input: { id: 3, email: "${email}", farm: "${farm}" }) { id } }`,
        )
      ).errors;
    assert.equal(
      [
        await create('ada@example.com', 'north'),
        await create('cy@example.com', 'SOUTH'),
        await create('cy@example.com', 'North'),
      ],
      [['createKeeper: CONFLICT'], ['createKeeper: FORBIDDEN'], []],
    );
  });
}

test.run();
