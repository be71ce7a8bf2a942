import { where } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { database } from '../support/database.js';
import { checkAggregates } from './aggregate-oracle.js';
import { generateCondition, generateRows, generateRules, isLive, truthOf } from './generate.js';
import { sortTerm } from './generate-query.js';
import { isShown, reachedRows } from './twin-world.js';
import { checkPromise, worldOf } from './worlds.js';

const worlds = [];
for (let seed = 1; seed <= Number(process.env.SEEDS ?? 4); seed++) worlds.push(await worldOf(seed));

test('a response is the same as if the hidden rows, deleted rows and hidden cells did not exist', async () => {
  const tally = { queries: 0, hidden: 0, shown: 0 };
  for (const world of worlds) await checkPromise(world, 8, tally);
  assert.ok(tally.hidden > 80 && tally.shown > 80, JSON.stringify(tally));
});

test('aggregates and groups are those of the visible rows and cells, worked out in memory', async () => {
  let groups = 0;
  for (const world of worlds) for (let round = 0; round < 8; round++) groups += await checkAggregates(world);
  assert.ok(groups > 100, String(groups));
});

test('a row shows the cells that their rules allow, and its Refs lead to deleted rows too', async () => {
  const met = new Set();
  for (const { seed, random, tables, store, ask } of worlds) {
    for (let round = 0; round < 8; round++) {
      const world = { ...generateRows(tables, random), rules: generateRules(tables, random) };
      await store(world);
      const reached = reachedRows(tables, world.rows, world.rules);
      for (const table of tables) {
        const refs = table.relations.filter(({ kind }) => kind === 'ref').map(({ name }) => name);
        const columns = table.columns.filter(({ isRestricted }) => isRestricted);
        const live = world.rows[table.name].filter(isLive);
        const expected = live
          .filter((row) => reached.has(row))
          .map((row) => {
            const shown = columns.filter((column) => isShown(table, column, world.rules, row));
            if (shown.length < columns.length) met.add('hidden cell');
            if (refs.some((name) => reached.has(row[name]) && !isLive(row[name]))) met.add('deleted row');
            return {
              id: row.id,
              refs: refs.map((name) => (reached.has(row[name]) ? row[name].id : undefined)),
              filled: shown.map(({ name }) => name).filter((name) => row[name] !== null),
            };
          });
        const selection = `{ id ${columns.map(({ name }) => name)} ${refs.map((name) => `${name} { id }`)} }`;
        const { page, given } = await ask(
          `{ page: all${table.name} { nodes ${selection} } given: given${table.name} ${selection} }`,
          { rules: world.rules, rows: { [table.name]: live } },
        );
        const seen = (rows) =>
          rows.map((row) => ({
            id: row.id,
            refs: refs.map((name) => row[name]?.id),
            filled: columns.map(({ name }) => name).filter((name) => row[name] !== null),
          }));
        assert.equal(
          { stored: seen(page.nodes), given: seen(given) },
          { stored: expected, given: expected },
          `Seed ${seed}, round ${round}: ${table.name}`,
        );
      }
    }
  }
  assert.is(met.size, 2);
});

test('a filter finds no deleted row in a Many', async () => {
  for (const { seed, random, tables, store, ask } of worlds) {
    const world = generateRows(tables, random, 50);
    await store(world);
    const rules = Object.fromEntries(tables.map(({ name }) => [name, true]));
    for (const table of tables) {
      for (const { name } of table.relations.filter(({ kind }) => kind !== 'ref')) {
        const source = `{ page: all${table.name}(where: { ${name}: { some: { id: { gt: 0 } } } }) { nodes { id } } }`;
        assert.equal(
          (await ask(source, { rules })).page.nodes,
          world.rows[table.name].filter((row) => isLive(row) && row[name].some(isLive)).map(({ id }) => ({ id })),
          `Seed ${seed}: ${source}`,
        );
      }
    }
  }
});

test('cursors give each visible row once, in any order, both ways, and between two of them', async () => {
  for (const { seed, random, tables, store, ask } of worlds) {
    for (let round = 0; round < 15; round++) {
      await store(generateRows(tables, random));
      const [table, rules] = [random.pick(tables), generateRules(tables, random)];
      const order = random.times(1, 3, () => sortTerm(table, random));
      const edgesOf = async (args) =>
        (
          await ask(`{ page: all${table.name}(orderBy: [${order}] ${args}) { edges { cursor node { id } } } }`, {
            rules,
          })
        ).page.edges;
      const all = await edgesOf('');
      for (const [place, { cursor }] of all.entries()) {
        const end = Math.min(place + 3, all.length - 1);
        assert.equal(
          [
            await edgesOf(`after: "${cursor}", first: 2, offset: 1`),
            await edgesOf(`before: "${cursor}", last: 2`),
            await edgesOf(`after: "${cursor}", before: "${all[end].cursor}"`),
          ],
          [all.slice(place + 2, place + 4), all.slice(Math.max(place - 2, 0), place), all.slice(place + 1, end)],
          `Seed ${seed}: ${order}`,
        );
      }
    }
  }
});

test('memory and SQL agree on every condition and row', async () => {
  const truths = new Map();
  for (const { seed, random, tables, store, ask, classes } of worlds) {
    const data = generateRows(tables, random, 0);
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
