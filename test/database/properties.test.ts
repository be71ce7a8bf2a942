import { where } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { database } from '../support/database.js';
import { generateCondition, generateRows, truthOf } from './generate.js';
import { checkPromise, worldOf } from './worlds.js';

const worlds = [];
for (let seed = 1; seed <= Number(process.env.SEEDS ?? 4); seed++) worlds.push(await worldOf(seed));

test('a response is the same as if the hidden rows and columns did not exist', async () => {
  const tally = { queries: 0, hidden: 0, shown: 0 };
  for (const world of worlds) await checkPromise(world, 5, tally);
  assert.ok(tally.hidden > 80 && tally.shown > 80, JSON.stringify(tally));
});

test('memory and SQL agree on every condition and row', async () => {
  const truths = new Map();
  for (const { seed, random, tables, store, ask, classes } of worlds) {
    const data = generateRows(tables, random);
    await store(data);
    for (let round = 0; round < 150; round++) {
      const table = random.pick(tables);
      const condition = generateCondition(table, random, 3);
      const rows = data.rows[table.name];
      for (const row of rows) truths.set(truthOf(table, condition, row), 1);
      const idsOf = (found) => found.map(({ id }) => id);
      const expected = idsOf(rows.filter((row) => truthOf(table, condition, row) === true));
      const judged = await ask(`{ rows: given${table.name} { id } }`, {
        rows: data.rows,
        rules: { [table.name]: condition },
      });
      assert.equal(
        {
          sql: idsOf(await database.unrestricted(classes[table.name]).find({ where: condition })),
          asRowOfTable: idsOf(judged.rows),
          withoutTable: idsOf(rows.filter(where(condition).allow)),
        },
        { sql: expected, asRowOfTable: expected, withoutTable: expected },
        `Seed ${seed}: ${JSON.stringify(condition, (_, value) => (typeof value === 'bigint' ? `${value}n` : value))}`,
      );
    }
  }
  assert.is(truths.size, 3);
});

test.run();
