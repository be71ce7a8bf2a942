import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { testPath } from '../support/api.js';
import { migrate, migrationsWith, newDatabase, rowsOf } from '../support/migrating.js';
import { checkout, cli, outputOf, project } from '../support/projects.js';

const stored = (path) => testPath(`stored/${path}`);
const read = (path) => readFileSync(stored(path), 'utf8');
const folder = stored('migrations-1/migrations');
const run = (...args) => cli(checkout, 'migrate', ...args);

test('the stored ledger still fits its files and its model, and its unfinished file is resumed', async () => {
  const url = await newDatabase();
  for (const name of readdirSync(folder).sort().slice(0, 2)) await rowsOf(url, read(`migrations-1/migrations/${name}`));
  await rowsOf(
    url,
    `insert into author (name) values ('Zoë'); create index author_by_name on author (name); ${read('migrations-1/ledger.sql')}`,
  );
  assert.equal(await migrate(url, folder), ['0003-by-hand.sql']);
  assert.equal(await rowsOf(url, 'select name from author order by 1'), [['Ada'], ['Zoë']]);
  assert.is(
    await outputOf(run('status', stored('migrations-1/model'), '--migrations', folder, '--database', url)),
    `applied  0001-first.sql\napplied  0002-titles-and-bylines.sql\napplied  0003-by-hand.sql
Nothing is pending, and the database matches the model.\n`,
  );
});

test('the stored lines still say what the model had, so that and nothing else is dropped', async () => {
  const source = read('migrations-1/model/library.ts')
    .replace(", check: { positive: 'pages > 0' }", '')
    .replace(', unique: true', '')
    .replace('pages: Int = 1', 'pages!: Int')
    .replace(/@Column\({ computed.*/, '')
    .replace(/@View.*/s, '');
  const files = ['0001-first.sql', '0002-titles-and-bylines.sql'].map((name) => [
    `migrations/${name}`,
    read(`migrations-1/migrations/${name}`),
  ]);
  const root = project({
    'model/library.ts': source,
    ...Object.fromEntries(files),
    'migrations/0003.sql': 'create table draft (); create index on author (name)',
  });
  const { stdout, stderr } = await cli(root, 'migrate', 'new', 'model', '--check', '--shadow', await newDatabase());
  assert.equal(
    stdout.match(/drop .*(?=;)/g)?.sort(),
    [
      'drop column "sheets"',
      'drop constraint "book_title_key"',
      'drop constraint "positive"',
      'drop default',
      'drop view "byline"',
    ],
    stdout + stderr,
  );
});

/** Any change to a definition gives its row in the catalog another `xmin`. */
const VERSIONS = [
  'pg_class',
  'pg_attribute',
  'pg_constraint',
  'pg_attrdef',
  'pg_type',
  'pg_namespace',
  'pg_description',
  'depot.site',
]
  .map((table) => `select '${table}', xmin::text from ${table}`)
  .join(' union all ');

test('baseline adopts the stored tables with no change but the ledger, and its file makes them again', async () => {
  const [url, fresh, files] = [await newDatabase(), await newDatabase(), migrationsWith({ '.keep': '' })];
  await rowsOf(url, `${read('tables-1/tables.sql')}; insert into depot.site values (gen_random_uuid(), 'N1')`);
  const before = await rowsOf(url, `${VERSIONS} order by 1, 2`);
  const model = stored('tables-1');
  const { status, stderr } = await run('baseline', model, '--database', url, '--migrations', files);
  assert.equal([status, stderr.replace(/^Reading.*\n/, '')], [0, '']);
  assert.equal(await migrate(url, files), []);
  await rowsOf(url, 'drop table graphql_model_migrations');
  assert.equal(await rowsOf(url, `${VERSIONS} order by 1, 2`), before);

  assert.equal(await migrate(fresh, files), ['0001-baseline.sql']);
  await outputOf(run('status', model, '--database', fresh, '--migrations', files));
});

test.run();
