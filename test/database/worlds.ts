// Made-up tables with their rows, rules and queries, for the property tests and the soak.

import { join } from 'node:path';
import { graphql } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import * as assert from 'uvu/assert';
import { randomFrom } from '../leaks/random.js';
import { received } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { project } from '../support/projects.js';
import { generateQuery, generateRows, generateRules, generateTables, sourceOf, truthOf, valueFor } from './generate.js';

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
        const members = [['id', 'id'], ...table.columns.map((column) => [column.name, column.name]), ...keys];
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
  const ask = async (source, contextValue) => {
    const result = received(await graphql({ schema, source, contextValue }));
    assert.equal(result.errors, undefined, `Seed ${seed}: ${source}`);
    return result.data;
  };
  return { seed, random, tables, store, ask, classes: await import(join(root, 'model/tables.ts')) };
}

/** Deletes the hidden rows and scrambles the hidden columns. No response may change. */
export async function checkPromise({ seed, random, tables, store, ask }, rounds, tally) {
  for (let round = 0; round < rounds; round++) {
    const { rows, links } = generateRows(tables, random);
    const rules = generateRules(tables, random);
    const queries = random.times(12, 12, () => generateQuery(tables, random));
    await store({ rows, links });
    const guarded = [];
    for (const query of queries) guarded.push(await ask(query, { rules }));

    const visible = new Set(
      tables.flatMap((table) => rows[table.name].filter((row) => truthOf(table, rules[table.name], row) === true)),
    );
    const scrambled = (table, row) => ({
      ...row,
      ...Object.fromEntries(
        table.columns.filter(({ isHidden }) => isHidden).map((column) => [column.name, valueFor(column, random)]),
      ),
      ...Object.fromEntries(
        table.relations
          .filter(({ kind, name }) => kind === 'ref' && !visible.has(row[name]))
          .map(({ name }) => [`${name}Id`, null]),
      ),
    });
    await store({
      rows: Object.fromEntries(
        tables.map((table) => [
          table.name,
          rows[table.name].filter((row) => visible.has(row)).map((row) => scrambled(table, row)),
        ]),
      ),
      links: links.filter((link) => link.every((row) => visible.has(row))),
    });
    const open = Object.fromEntries(tables.map(({ name }) => [name, true]));
    for (const [index, query] of queries.entries())
      assert.equal(guarded[index], await ask(query, { rules: open }), `Seed ${seed}: ${query}`);
    tally.queries += queries.length * 2;
    tally.shown += visible.size;
    tally.hidden += Object.values(rows).flat().length - visible.size;
  }
}
