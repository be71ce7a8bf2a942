import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin } from '../support/api.js';
import { blocksOf, read } from '../support/docs.js';
import { migrate, newDatabase, rowsOf, SERVERS, ticketWith } from '../support/migrating.js';
import { cli, node, outputOf, project, start, write } from '../support/projects.js';
import { post, until } from '../support/servers.js';

const FIRST = 'create table ticket (id uuid primary key default gen_random_uuid(), title text not null);';
const filesOf = (root) => readdirSync(join(root, 'migrations'));
const tablesOf = async (url) =>
  (await rowsOf(url, "select tablename from pg_tables where schemaname = 'public' order by 1")).flat();

async function failureOf(running, expected = 1) {
  const { status, stdout, stderr } = await running;
  assert.is(status, expected, stdout + stderr);
  assert.not.match(stderr, /^\s+at /m);
  return stdout + stderr;
}

test('with nothing but PGlite, a file is written, is pending, and is applied', async () => {
  const root = project(ticketWith('title!: string'));
  const run = (...args) => cli(root, 'migrate', ...args);
  assert.match(await outputOf(run('new', 'model', '--name', 'First tables!')), '0001-first-tables.sql');
  assert.is(await failureOf(run('status', '--database', './data')), 'pending  0001-first-tables.sql\n');
  assert.is(await outputOf(run('up', '--database', './data')), 'Applied 0001-first-tables.sql.\n');
  assert.match(await outputOf(run('status', 'model', '--database', './data')), 'the database matches the model');
  assert.match(await outputOf(run('baseline', 'model', '--database', './data')), 'Recorded 0001-first-tables.sql');
});

test('behind PgBouncer, a column is renamed without downtime as the manual says', () =>
  SERVERS['behind PgBouncer']((url, direct) =>
    SERVERS['behind PgBouncer'](async (shadow) => {
      const root = project(ticketWith('title!: string'));
      const run = (...args) => cli(root, 'migrate', ...args, '--database', url);
      const next = (...args) => cli(root, 'migrate', 'new', 'model', '--shadow', shadow, ...args);
      await rowsOf(direct, `${FIRST} insert into ticket (title) values ('a')`);
      const adopted = await run('baseline', 'model', '--shadow', shadow);
      assert.equal([adopted.status, adopted.stderr.includes('Mend')], [0, false]);

      write(root, ticketWith("@Column({ fill: 'title' }) subject!: string"));
      assert.match(await failureOf(next('--check')), 'add column "subject"');
      assert.match(await failureOf(next('--name', 'subject')), /would lose data.*title.*was.*--allow-loss/s);
      assert.equal(filesOf(root), ['0001-baseline.sql']);
      await outputOf(next('--name', 'subject', '--allow-loss'));

      const [mirror, cleanup] = blocksOf(read('docs/migrations.md'), 'sql');
      const name = 'migrations/0002-subject.sql';
      write(root, {
        [name]: readFileSync(join(root, name), 'utf8').replace(/^.*drop column "title";$/m, () => mirror),
      });
      await outputOf(run('up'));
      await rowsOf(
        url,
        `insert into ticket (title) values ('b'), ('x'); insert into ticket (subject) values ('c'), ('y');
        update ticket set title = 'd' where title = 'x'; update ticket set subject = 'e' where subject = 'y'`,
      );
      assert.is((await rowsOf(url, 'select title || subject from ticket order by 1')).join(), 'aa,bb,cc,dd,ee');
      await outputOf(run('status', 'model'));

      write(root, { ...ticketWith('subject!: string'), 'migrations/0003-drop-title.sql': cleanup });
      await outputOf(run('up'));
      assert.match(await outputOf(next('--check')), 'Nothing is missing');
      assert.is((await rowsOf(url, 'select subject from ticket order by 1')).join(), 'a,b,c,d,e');
      assert.equal(await tablesOf(shadow), []);
    }),
  ));

test('a shadow database that holds anything is left alone, and one is emptied after a failure too', async () => {
  const [shadow, root] = [await newDatabase(), project(ticketWith('title!: string'))];
  const next = () => failureOf(cli(root, 'migrate', 'new', 'model', '--name', 'next', '--shadow', shadow));
  write(root, {
    'migrations/1.sql': `${FIRST} create type mood as enum (); create schema other`,
    'migrations/2.sql': '\nselect 1 / 0',
  });
  assert.match(await next(), '2.sql:2 failed');
  assert.equal(await rowsOf(shadow, "select to_regclass('ticket'), to_regtype('mood'), to_regnamespace('other')"), [
    [null, null, null],
  ]);
  await rowsOf(shadow, 'create table precious ()');
  assert.match(await next(), 'The shadow database is not empty');
  assert.equal([await tablesOf(shadow), filesOf(root)], [['precious'], ['1.sql', '2.sql']]);
});

test('baseline refuses a database that differs, and adopts a second one with the same file', async () => {
  const [first, second, shadow] = [await newDatabase(), await newDatabase(), await newDatabase()];
  const root = project(ticketWith('title!: string'));
  const adopt = (url) => cli(root, 'migrate', 'baseline', 'model', '--database', url, '--shadow', shadow);
  assert.match(await failureOf(adopt(first)), 'does not match the model');
  assert.equal([await tablesOf(first), existsSync(join(root, 'migrations'))], [[], false]);
  for (const url of [first, second]) {
    await rowsOf(url, FIRST);
    await outputOf(adopt(url));
  }
  write(root, { 'migrations/0002-more.sql': 'alter table ticket add note text' });
  for (const url of [first, second]) assert.equal(await migrate(url, join(root, 'migrations')), ['0002-more.sql']);
  assert.match(await failureOf(adopt(first)), 'has more than a first file');
});

test('status passes a database that is ahead, and fails on an edit and on drift', async () => {
  const url = await newDatabase();
  const root = project({
    ...ticketWith('title!: string; note?: string'),
    'migrations/1.sql': FIRST,
    'migrations/2.sql': '',
    'old/1.sql': FIRST,
  });
  const status = (...args) => cli(root, 'migrate', 'status', '--database', url, ...args);
  await migrate(url, join(root, 'migrations'));
  assert.match(await outputOf(status('--migrations', 'old')), 'applied  1.sql\napplied  2.sql (not in the folder)\n');
  assert.match(await failureOf(status('model')), /differs from the model.*add column "note"/s);
  write(root, { 'migrations/2.sql': 'select 1' });
  assert.match(await failureOf(status()), '2.sql was edited');
  assert.match(await failureOf(cli(root, 'migrate', 'up', '--database', url)), '2.sql was edited');
});

test('a wrong call says what is missing', async () => {
  const root = project(ticketWith(''));
  const run = (...args) => start(process.execPath, [bin, 'migrate', ...args], root, { DATABASE_URL: '' }).ended;
  assert.match(await failureOf(run('up'), 2), '--database or DATABASE_URL');
  assert.match(await failureOf(run('new', 'model', '--name', '?'), 2), '--name takes a few words');
  assert.match(await failureOf(run('up', '--database', await newDatabase())), 'cannot be read from ./migrations');
});

test('up loads neither the reader nor a compiler', async () => {
  const root = project({
    'migrations/1.sql': FIRST,
    'watch.js': "import { register } from 'node:module'; register('./hooks.js', import.meta.url);",
    'hooks.js': `import { appendFileSync } from 'node:fs';
      export const load = (url, context, next) => (appendFileSync('loaded.txt', url + '\\n'), next(url, context));`,
  });
  await outputOf(node(root, '--import', './watch.js', bin, 'migrate', 'up', '--database', await newDatabase()));
  const loaded = readFileSync(join(root, 'loaded.txt'), 'utf8');
  assert.match(loaded, 'migrations/runner.js');
  assert.equal(loaded.match(/.*(?:node_modules\/(?:@?typescript|tsx|esbuild)|dist\/src\/read\/).*/g), null);
});

test('serve says what the database lacks, and with --migrate applies it first', async () => {
  const [url, root] = [await newDatabase(), project({ ...ticketWith('title!: string'), 'sql/1.sql': FIRST })];
  async function served(...flags) {
    const { child, output, ended } = start(
      process.execPath,
      [bin, 'serve', 'model', '--port', '0', '--database', url, ...flags],
      root,
    );
    const answer = await until(
      () =>
        /http:\S+/.exec(output.stdout)?.[0] ??
        (child.exitCode === null ? undefined : assert.unreachable(output.stderr)),
    )
      .then((address) => post(address, '{ tickets { totalCount } }'))
      .finally(() => child.kill());
    return { answer, said: (await ended).stderr };
  }
  assert.match((await served()).said, /does not have all of the model.*create table "ticket"/s);
  const { answer, said } = await served('--migrate', '--migrations', 'sql');
  assert.equal(answer, { data: { tickets: { totalCount: 0 } } });
  assert.match(said, 'Applied 1.sql.');
  assert.not.match(said, 'does not have');
});

test.run();
