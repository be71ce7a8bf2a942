import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin } from '../support/api.js';
import { exec, server } from '../support/database.js';
import { cli, outputOf, project, start, tsc, write } from '../support/projects.js';

const root = project({
  'tsconfig.json':
    '{ "compilerOptions": { "strict": true, "module": "nodenext", "target": "es2022", "noEmit": true, "skipLibCheck": true, "types": [] } }',
});
const url = server?.url.replace(/postgres$/, 'legacy') ?? join(root, '.data');
if (server) await exec('create database legacy');
const legacy = await Database.open(url);
for (const statement of [
  "create type mood as enum ('so-so', 'it''s fine')",
  'create table people (person_id serial primary key, "Full Name" varchar(40) not null unique, mood mood, born timestamp, boss integer references people, photo bytea)',
  'create table seat ("row" char(2), number smallint, price numeric(6, 2) default 1.5, primary key ("row", number))',
  'create table news (id uuid primary key default gen_random_uuid(), author_id integer not null references people on delete cascade, editor_id integer references people, "row" char(2), number smallint, foreign key ("row", number) references seat)',
  'create table follows (follower_id integer references people, followed_id integer references people, primary key (follower_id, followed_id))',
  'create table "*/ query\'s" (id bigint primary key, "constructor" real[])',
  'create table log (line text)',
  `insert into people ("Full Name", mood, born, boss) values ('Ada', 'it''s fine', '2000-01-01 00:00', null), ('Ben', null, null, 1)`,
  "insert into seat values ('A', 1)",
  'insert into news (author_id, editor_id, "row", number) values (1, 2, \'A\', 1)',
  'insert into follows values (2, 1)',
])
  await exec(statement, legacy);
await legacy.close();

test('init writes classes for a database, which compile and answer as they are', async () => {
  const said = await outputOf(cli(root, 'init', '--database', url));
  assert.match(said, /log\.ts.*only outside production/s);
  assert.not.match(said, 'Left out');
  assert.match(
    readFileSync(join(root, 'model/news.ts'), 'utf8'),
    "@Relation({ by: ['row', 'number'], index: false }) seat?: Ref<Seat>;",
  );
  await tsc(root);
  const source = `{ personByFullName(fullName: "Ada") { mood born people { nodes { fullName } } followers { totalCount }
    newsListByAuthor { nodes { editor { fullName } seat { price } } } } }`;
  const { stdout, stderr } = await start(process.execPath, [bin, 'query', 'model', source, '--strict'], root, {
    TZ: 'Pacific/Auckland',
    DATABASE_URL: url,
  }).ended;
  assert.equal(
    JSON.parse(stdout || `"${stderr}"`).data?.personByFullName,
    {
      mood: 'ItSFine',
      born: '2000-01-01T00:00:00.000Z',
      people: { nodes: [{ fullName: 'Ben' }] },
      followers: { totalCount: 1 },
      newsListByAuthor: { nodes: [{ editor: { fullName: 'Ben' }, seat: { price: '1.50' } }] },
    },
    stdout,
  );
});

test('sql prints what an empty or the given database lacks, and --check fails until it is synced', async () => {
  assert.match(await outputOf(cli(root, 'sql', 'model')), 'create table "seat" (');
  assert.is(await outputOf(cli(root, 'sql', 'model', '--database', url, '--check')), '');
  const news = readFileSync(join(root, 'model/news.ts'), 'utf8');
  write(root, { 'model/news.ts': news.replaceAll(', index: false', '') });
  const before = await cli(root, 'sql', 'model', '--database', url, '--check');
  assert.equal(
    [before.status, /^(?:create index .*;\s*)+$/.test(before.stdout)],
    [1, true],
    before.stdout + before.stderr,
  );
  await outputOf(cli(root, 'query', 'model', '{ __typename }', '--database', url, '--sync'));
  assert.is(await outputOf(cli(root, 'sql', 'model', '--database', url, '--check')), '');
});

test('in production a database must be named, and the audit needs none', async () => {
  const { status, stderr } = await start(process.execPath, [bin, 'query', 'model', '{ __typename }'], root, {
    NODE_ENV: 'production',
    DATABASE_URL: '',
  }).ended;
  assert.equal([status, /--database or DATABASE_URL/.test(stderr)], [1, true]);
  assert.match(
    await outputOf(cli(root, 'audit', 'model')),
    '  Seat\n    read  Anyone\n    clients filter by  newsList, number, price, row\n',
  );
});

test.run();
