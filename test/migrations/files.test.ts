import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { migrate, migrationsWith, newDatabase, rowsOf } from '../support/migrating.js';

const url = await newDatabase();

/** What a file puts in an empty table, or why it is refused. */
async function resultOf(content, others = {}, name = '0001-file.sql') {
  await rowsOf(url, 'drop schema public cascade; create schema public; create table log (n serial, said text)');
  const folder = migrationsWith({ '.keep': '', ...others });
  writeFileSync(join(folder, name), content);
  const outcome = await migrate(url, folder);
  const said = (await rowsOf(url, 'select said from log order by n')).flat();
  if (typeof outcome === 'string') assert.equal(said, [], outcome);
  else assert.equal(outcome, [name]);
  return typeof outcome === 'string' ? outcome : said;
}

const say = (sql) => `insert into log (said) values (${sql})`;
const PLAIN = `-- It's two rows; no more.\n${say("'Zoë'")};\n\n${say("'a\nb'")};\n`;
const INDEX = 'create index concurrently by_said on log (said);\n';

for (const [how, saved] of Object.entries({
  'as it is': (text) => text,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'without its last semicolon': (text) => text.slice(0, -2),
  'with a comment in place of that': (text) => `${text.slice(0, -2)} -- done`,
  'with blank lines and spare semicolons': (text) => `\n \t\n${text.replaceAll(');', ');; \t')}\n\n;`,
})) {
  test(`a file is read ${how}`, async () => {
    assert.equal(await resultOf(saved(PLAIN)), ['Zoë', 'a\nb']);
    assert.equal(await resultOf(saved(`-- no transaction\n${INDEX}${PLAIN}`)), ['Zoë', 'a\nb']);
  });
}

for (const [what, text, said] of [
  ['nothing', '', []],
  ['only comments', '-- a;\n/* b; /* c; */ d; */', []],
  [
    'quotes',
    [String.raw`'a;''--\'`, String.raw`E'b\';'`, '$$c;$x$ $$', '$x$d;$$$x$'].map(say).join(';'),
    ["a;'--\\", "b';", 'c;$x$ ', 'd;$$'],
  ],
  ['any script', say("'Бизу 吏锋 👩‍🔬 ℃'"), ['Бизу 吏锋 👩‍🔬 ℃']],
  ['odd names', `create table "a;""b" (c$d$ text); ${say("'a'")}`, ['a']],
  ['a block', `do $$ begin ${say("'a'")}; ${say("'b'")}; end $$;`, ['a', 'b']],
  [
    'a routine in SQL',
    `create procedure p() begin atomic ${say("case when true then 'a' end")}; ${say("'b'")}; end; call p()`,
    ['a', 'b'],
  ],
  [
    'a rule of two actions',
    `create table t (); create rule r as on insert to t do (${say("'a'")}; ${say("'b'")}); insert into t default values`,
    ['a', 'b'],
  ],
  ['a savepoint', `savepoint s; ${say("'a'")}; rollback to s; ${say("'b'")}`, ['b']],
  ['a mark under a heading', `-- Speeds up the list.\n\n--No Transaction.\n${INDEX}${say("'a'")}`, ['a']],
]) {
  test(`a file may hold ${what}`, async () => assert.equal(await resultOf(text), said));
}

test('other files in the folder are left alone', async () => {
  const others = [
    'README.md',
    '0002-a.sql.bak',
    '0002-a.sql~',
    '.#0002-a.sql',
    '._0001-file.sql',
    'old.sql/0002-a.sql',
  ];
  assert.equal(await resultOf(say("'a'"), Object.fromEntries(others.map((name) => [name, 'no SQL']))), ['a']);
});

test('a name needs only its number', async () => {
  for (const name of ['1.sql', '20260101120000_add_notes.SQL', '0001 add notes.sql', '0001.notes.sql'])
    assert.equal(await resultOf(say("'a'"), {}, name), ['a']);
  assert.match(await resultOf(say("'a'"), {}, 'notes.sql'), 'notes.sql has no number');
});

const after = (text) => `${say("'a'")};\n${text}`;

for (const [what, content, message] of [
  ['UTF-16', Buffer.from(`\uFEFF${PLAIN}`, 'utf16le'), ' is not UTF-8'],
  ['UTF-16 without a mark', Buffer.from(say("'a'"), 'utf16le'), 'save it as UTF-8'],
  ['a NUL', after(say("'a\0'")), ':2 has a NUL character'],
  ['the colours of a terminal', after('\x1b[32mselect 1;\x1b[0m'), ':2 failed (syntax error'],
  ['Latin-1', Buffer.from(PLAIN, 'latin1'), ' is not UTF-8'],
  ['an open dollar quote', after('do $body$ begin'), ':2 opens $body$, and never closes it'],
  ['an open comment', after('/* /* */'), ':2 opens /*, and never closes it'],
  ['an open bracket', after('select (1;\nselect 2;'), ':2 failed (syntax error'],
  ['a commit', after('COMMIT;'), ':2 begins or ends a transaction'],
  ['a command of psql', after('\\i other.sql'), ':2 has a command of psql'],
  ['the data of a dump', after("copy log from stdin;\n1\tit's\n\\."), ':2 copies from stdin'],
  [
    'a lasting setting',
    after("select pg_catalog.set_config('search_path', '', false);"),
    ':2 changes a setting for good',
  ],
  ['a setting without a transaction', "-- no transaction\nset work_mem = '1GB';", ':2 changes a setting'],
  ['the marks of a merge', after('<<<<<<< HEAD\nselect 1;'), ':2 failed (syntax error'],
  ['a concurrent index in a transaction', after(INDEX), /:2 failed .* a file that begins "-- no transaction"/],
  [
    'a concurrent index without a name',
    `-- no transaction\n${after('create index concurrently on log (n)')}`,
    ':3 gives its index no name',
  ],
  [
    'a failure under a comment that is no mark',
    `-- No transaction is lost by this.\n${after('select 1 / 0')}`,
    /:3 failed .* Nothing of that file/,
  ],
]) {
  test(`a file with ${what} is refused by name`, async () => {
    const result = await resultOf(content);
    assert.match(result, /^0001-file\.sql/);
    assert.match(result, message);
  });
}

test.run();
