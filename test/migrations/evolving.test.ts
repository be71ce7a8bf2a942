// A model changes at random, and a database with rows follows it. For more seeds, set MIGRATION_SEEDS to a range such as 1-40.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { newDatabase, rowsOf } from '../support/migrating.js';
import { cli, outputOf, project, write } from '../support/projects.js';
import { shapeOf } from './dumps.js';
import { Evolution } from './evolving/changes.js';
import { sourceOf, tableOf } from './evolving/model.js';
import { expectedRows, handWritten, writeRows } from './evolving/rows.js';

const [first, last = first] = (process.env.MIGRATION_SEEDS ?? '1-3').split('-').map(Number);
const [STEPS, CHANGES_A_STEP] = [4, 25];

async function using(url, work) {
  const database = await Database.open(url);
  return work(database).finally(() => database.close());
}

async function requireRows(url, model) {
  const expected = expectedRows(model);
  const [found] = await rowsOf(url, `select ${expected.map(([query]) => `array(${query})`)}`);
  for (const [place, [query, digits]] of expected.entries()) assert.equal(found[place], digits, query);
}

/** The statements of one text that the other lacks. */
const beyond = (text, other) => text.split(';\n').filter((each) => !other.split(';\n').includes(each));

async function follow(evolution, root, url, shadow, step) {
  const { model } = evolution;
  evolution.step(CHANGES_A_STEP);
  // A fill stays in the class after its migration, as users leave it.
  for (const column of model.tables.flatMap(({ id, columns }) => [id, ...columns]))
    Object.assign(column, { fill: column.filling?.() ?? column.fill, filling: undefined });
  const folder = `model-${step}`;
  write(root, { [`${folder}/tables.ts`]: sourceOf(model) });

  const flags = evolution.isLossy ? ['--allow-loss'] : [];
  await outputOf(cli(root, 'migrate', 'new', folder, '--name', 'step', '--shadow', shadow, ...flags));
  if (step === 1) write(root, { 'migrations/0002-by-hand.sql': handWritten(model.tables[0]) });
  await using(url, (database) => database.migrate(join(root, 'migrations')));
  await requireRows(url, model);
  await rowsOf(url, writeRows(model));

  const fresh = await newDatabase();
  await using(fresh, async (database) => {
    await SchemaBuilder.build(join(root, folder), { database });
    await database.sync();
    assert.equal((await database.sync()).statements, []);
  });
  await rowsOf(fresh, handWritten(model.tables[0]));
  // Whether a view's * has the column that was added by hand depends on which came first.
  const [migrated, made] = [url, fresh].map((each) => shapeOf(each).replace(/^ .*\.hand_column\n/gm, ''));
  assert.equal({ extra: beyond(migrated, made), missing: beyond(made, migrated) }, { extra: [], missing: [] });
  assert.is(migrated, made);
}

for (let seed = first; seed <= last; seed++) {
  test(`migrations keep the rows and what was written by hand, and end at the tables of a new database (seed ${seed})`, async () => {
    const [evolution, root] = [new Evolution(seed), project({ 'migrations/.keep': '' })];
    const [url, shadow] = [await newDatabase(), await newDatabase()];
    for (let step = 1; step <= STEPS; step++) {
      await follow(evolution, root, url, shadow, step).catch((error) => {
        const file = readdirSync(join(root, 'migrations')).sort().at(-1);
        if (process.env.MIGRATION_SEEDS)
          console.error(`${sourceOf(evolution.model)}\n${readFileSync(join(root, 'migrations', file), 'utf8')}`);
        error.message = `Step ${step}: ${error.message}`;
        throw error;
      });
    }
    assert.equal(await rowsOf(url, `select distinct hand_column from ${tableOf(evolution.model.tables[0])}`), [
      ['kept'],
    ]);
  });
}

test.run();
