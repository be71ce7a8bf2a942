// Made-up tables with their rows, rules and queries, for the property tests and the soak.

import { join } from 'node:path';
import { graphql } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import * as assert from 'uvu/assert';
import { randomFrom } from '../leaks/random.js';
import { received } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { project } from '../support/projects.js';
import { generateRows, generateRules, generateTables, sourceOf } from './generate.js';
import { generateQuery } from './generate-query.js';
import { twinOf } from './twin-world.js';

export async function worldOf(seed) {
  const random = randomFrom(seed);
  const tables = generateTables(random);
  const name = `seed${seed}`;
  const root = project({ 'model/tables.ts': sourceOf(tables, name) });
  const schema = await SchemaBuilder.build(join(root, 'model'), { database });
  await database.sync();
  const store = ({ rows, links }) =>
    database.transaction(async (inside) => {
      // Rows refer to each other in circles.
      await exec('set local session_replication_role = replica', inside);
      const fill = async (table, records) => {
        const json = JSON.stringify(records, (_, value) => (typeof value === 'bigint' ? String(value) : value));
        await exec(`delete from ${name}.${table}`, inside);
        await exec(
          `insert into ${name}.${table} select * from json_populate_recordset(null::${name}.${table}, $json$${json}$json$)`,
          inside,
        );
      };
      for (const table of tables) {
        const keys = table.relations
          .filter(({ kind }) => kind === 'ref')
          .map((relation) => [`${relation.name}_id`, `${relation.name}Id`]);
        const members = [
          ['id', 'id'],
          ['deleted_at', 'deletedAt'],
          ...table.columns.map((column) => [column.name, column.name]),
          ...keys,
        ];
        await fill(
          table.name.toLowerCase(),
          rows[table.name].map((row) => Object.fromEntries(members.map(([column, member]) => [column, row[member]]))),
        );
      }
      await fill(
        't0_t1',
        links.map(([a, b]) => ({ t0_id: a.id, t1_id: b.id })),
      );
    });
  const ask = async (source, contextValue, variableValues?) => {
    const result = received(await graphql({ schema, source, contextValue, variableValues }));
    assert.equal(result.errors, undefined, `Seed ${seed}: ${source}`);
    return result.data;
  };
  return { seed, random, tables, store, ask, classes: await import(join(root, 'model/tables.ts')) };
}

/** Deletes the hidden rows and scrambles the hidden cells. No response may change. */
export async function checkPromise({ seed, random, tables, store, ask }, rounds, tally) {
  for (let round = 0; round < rounds; round++) {
    const world = { ...generateRows(tables, random), rules: generateRules(tables, random) };
    await store(world);
    const asked = [];
    for (const query of random.times(20, 20, () => generateQuery(tables, random))) {
      const answer = await ask(query, world);
      asked.push({ query, answer });
      const cursor = answer.page?.pageInfo.endCursor;
      if (cursor) asked.push({ query, cursor, answer: await ask(query, world, { cursor }) });
    }

    const twin = twinOf(tables, world, random);
    await store(twin);
    for (const { query, cursor, answer } of asked)
      assert.equal(answer, await ask(query, twin, { cursor }), `Seed ${seed}: ${query}, with the cursor ${cursor}`);
    const [all, shown] = [world, twin].map(({ rows }) => Object.values(rows).flat().length);
    tally.queries += asked.length * 2;
    tally.shown += shown;
    tally.hidden += all - shown;
  }
}
