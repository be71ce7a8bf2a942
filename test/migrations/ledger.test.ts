import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { migrate, migrationsWith, newDatabase, opened, outcomeOf, rowsOf, SERVERS } from '../support/migrating.js';
import { write } from '../support/projects.js';

const LOG = 'create table log (n integer);\n';
const noting = (n) => `insert into log values (${n});\n`;
const logOf = async (url) => (await rowsOf(url, 'select n from log order by n')).flat();

const PLACES = { ...SERVERS, embedded: (use) => use('memory:') };

for (const [where, withUrl] of Object.entries(PLACES)) {
  test(`${where}: files are applied once and in order, and a failure is undone or resumed`, () =>
    withUrl((url) =>
      opened(url, async (database) => {
        const folder = migrationsWith({ '9-log.sql': LOG, '10-one.sql': noting(1) });
        const up = () => outcomeOf(database.migrate(pathToFileURL(folder)));
        const log = async () => (await database.sql`select n from log order by n`).map(({ n }) => n);
        assert.equal((await Promise.all([up(), up()])).flat().sort(), ['10-one.sql', '9-log.sql']);
        assert.equal(await up(), []);

        write(folder, { '11-two.sql': `${noting(2)}\n/* 🌱 */ select '🌱🌱🌱🌱🌱🌱',\n  nothing\n  from log;` });
        assert.is(
          await up(),
          '11-two.sql:4 failed (column "nothing" does not exist). Nothing of that file was applied.',
        );
        assert.equal(await log(), [1]);

        const steps = (last) => `-- no transaction\n${noting(3)}create index concurrently by_n on log (n);\n${last}`;
        write(folder, { '11-two.sql': noting(2), '12-steps.sql': steps('select 1 / 0;') });
        assert.match(await up(), /^12-steps.sql:4 failed \(division by zero\)\. The statements before it were applied/);
        write(folder, { '12-steps.sql': steps(noting(4)).replace('(3)', '(30)') });
        assert.match(await up(), '12-steps.sql was edited after its first 2 statements were applied');
        write(folder, { '12-steps.sql': steps(noting(4)) });
        assert.equal((await Promise.all([up(), up()])).flat(), ['12-steps.sql']);
        assert.equal(await log(), [1, 2, 3, 4]);
      }),
    ));

  if (where in SERVERS)
    test(`${where}: a file leaves no setting and no lock on its connection`, () =>
      withUrl((url, direct) =>
        opened(
          url,
          async (database) => {
            const settings = () =>
              database.sql`select current_setting('search_path') a, current_setting('lock_timeout') b, current_setting('statement_timeout') c`;
            const before = await settings();
            await database.migrate(migrationsWith({ '1.sql': `create schema other; SET search_path = other; ${LOG}` }));
            assert.equal(await settings(), before);
            assert.equal(await rowsOf(direct, 'select from other.log'), []);
            assert.equal(await rowsOf(direct, "select from pg_locks where locktype = 'advisory'"), []);
          },
          { poolSize: 1 },
        ),
      ));
}

async function withTwoApplied() {
  const [url, folder] = [await newDatabase(), migrationsWith({ '0001-log.sql': LOG, '0003-three.sql': noting(3) })];
  assert.equal(await migrate(url, folder), ['0001-log.sql', '0003-three.sql']);
  return { url, folder };
}

for (const [what, files, gone, message] of [
  ['an edited file', { '0001-log.sql': `${LOG}-- more` }, [], '0001-log.sql was edited after it was applied'],
  ['a doubled number', { '4-other.sql': '' }, [], '0004-four.sql and 4-other.sql have the same number'],
  ['a file out of order', { '0002-two.sql': '' }, [], '0002-two.sql is pending, but the later 0003-three.sql'],
  ['a number that is taken', { '0003-mine.sql': '' }, ['0003-three.sql'], 'has the number of 0003-three.sql'],
  ['a gap in the folder', {}, ['0003-three.sql'], '0003-three.sql is applied, but is not in the folder'],
  ['a later file that cannot be read', { '0005-five.sql': "\nselect 'a" }, [], "0005-five.sql:2 opens '"],
]) {
  test(`${what} is refused before anything runs`, async () => {
    const { url, folder } = await withTwoApplied();
    write(folder, { '0004-four.sql': noting(4), ...files });
    for (const name of gone) rmSync(join(folder, name));
    assert.match(await migrate(url, folder), message);
    assert.equal(await logOf(url), [3]);
  });
}

test('a database may be ahead of the folder, and a file may be renamed or saved in another way', async () => {
  const { url } = await withTwoApplied();
  assert.equal(await migrate(url, migrationsWith({ '0001-first.sql': `\uFEFF${LOG.replace('\n', '\r\n')}` })), []);
  assert.equal(await rowsOf(url, 'select name, checksum from graphql_model_migrations where number = 1'), [
    ['0001-log.sql', createHash('sha256').update(LOG).digest('hex')],
  ]);
});

test('a unique index that fails to build is built again, and not taken for done', async () => {
  const [url, folder] = [await newDatabase(), migrationsWith({ '1.sql': LOG + noting(1) + noting(1) })];
  write(folder, {
    '2.sql': '-- no transaction\ncreate unique index concurrently if not exists "By n" on public.log (n);',
  });
  assert.match(await migrate(url, folder), '2.sql:2 failed (could not create unique index "By n")');
  await rowsOf(url, 'delete from log');
  assert.equal(await migrate(url, folder), ['2.sql']);
  assert.equal(await rowsOf(url, "select indisvalid from pg_index where indrelid = 'log'::regclass"), [[true]]);
});

test('a deferred constraint fails with the name of its file', async () => {
  const text = `create table log (n integer unique deferrable initially deferred);\n${noting(1)}${noting(1)}`;
  assert.match(
    await migrate(await newDatabase(), migrationsWith({ '1.sql': text })),
    /^1.sql:3 failed \(duplicate key/,
  );
});

test('a statement may take longer than those of a request, with or without a transaction', async () => {
  const folder = migrationsWith({
    '1.sql': `${LOG}${noting(1)} select pg_sleep(0.8);
      create function slow(n integer) returns integer immutable language sql as 'select n from pg_sleep(0.8)';`,
    '2.sql': '-- no transaction\ncreate index concurrently slowly on log (slow(n));',
  });
  assert.equal(await migrate(await newDatabase(), folder, { statementTimeoutMs: 500 }), ['1.sql', '2.sql']);
});

test('migrate says what it needs: a folder, two connections, and no transaction around it', async () => {
  const [url, folder] = [await newDatabase(), migrationsWith({ '1.sql': `-- no transaction\n${LOG}` })];
  assert.match(await migrate(url, join(folder, 'missing')), /cannot be read from .*missing/);
  assert.match(await migrate(url, folder, { poolSize: 1 }), '1.sql has no transaction, and so needs two connections');
  assert.match(
    await opened(url, (database) => outcomeOf(database.transaction((inside) => inside.migrate(folder)))),
    'Call it outside a mutation and a transaction',
  );
  assert.equal(await migrate(url, folder, { poolSize: 2 }), ['1.sql']);
});

test.run();
