// Works out the aggregates of made-up rows in memory, and compares the API's with them.

import * as assert from 'uvu/assert';
import { generateRows, generateRules, isLive, isSortable, KINDS } from './generate.js';
import { isShown, reachedRows } from './twin-world.js';

const asReceived = (value) => (typeof value === 'bigint' ? String(value) : (value?.toJSON?.() ?? value));
const inAnyOrder = (list) => list.map((each) => JSON.stringify(each)).sort();

/** One round on new rows and rules. It gives the number of groups that it compared. */
export async function checkAggregates({ seed, random, tables, store, ask }) {
  const world = { ...generateRows(tables, random), rules: generateRules(tables, random) };
  await store(world);
  const reached = reachedRows(tables, world.rows, world.rules);
  const seen = (rows) => rows.filter((row) => reached.has(row) && isLive(row));
  const cell = (table, column, row) => (isShown(table, column, world.rules, row) ? row[column.name] : null);

  const among = ({ columns }, pattern) => columns.filter(({ name, isHidden }) => !isHidden && pattern.test(name));
  const [summed, ordered] = [/count|huge/, /count|huge|ratio|price|moment|day/];
  const selection = (table) => {
    const names = (pattern) => among(table, pattern).map(({ name }) => name);
    return `count sum { ${names(summed)} } min { ${names(ordered)} } max { ${names(ordered)} }`;
  };
  const aggregates = (table, rows) => {
    const each = (pattern, reduce) =>
      Object.fromEntries(
        among(table, pattern).map((column) => {
          const values = rows.map((row) => cell(table, column, row)).filter((value) => value !== null);
          return [column.name, values.length > 0 ? asReceived(reduce(values, KINDS[column.name].values)) : null];
        }),
      );
    return {
      count: rows.length,
      sum: each(summed, (values) => values.reduce((sum, value) => sum + BigInt(value), 0n)),
      min: each(ordered, (values, inOrder) => inOrder.find((value) => values.includes(value))),
      max: each(ordered, (values, inOrder) => inOrder.findLast((value) => values.includes(value))),
    };
  };

  let compared = 0;
  for (const table of tables) {
    const rows = seen(world.rows[table.name]);
    const [column, ref] = [
      random.pick(table.columns.filter(isSortable)),
      table.relations.find(({ kind }) => kind === 'ref'),
    ];
    const many = table.relations.filter(({ kind }) => kind !== 'ref');
    const keyOf = (row) =>
      JSON.stringify({
        [column.name]: asReceived(cell(table, column, row)),
        [ref.name]: reached.has(row[ref.name]) ? { id: row[ref.name].id } : null,
      });
    const groups = [...new Set(rows.map(keyOf))].map((key) => ({
      key: JSON.parse(key),
      ...aggregates(
        table,
        rows.filter((row) => keyOf(row) === key),
      ),
    }));
    const source = `{ whole: all${table.name}Aggregate { ${selection(table)} }
      groups: all${table.name}Grouped(by: [{ ${column.name}: VALUE }, { ${ref.name}Id: VALUE }]) { key { ${column.name} ${ref.name} { id } } ${selection(table)} }
      parents: all${table.name} { nodes { id ${many.map(({ name, target }) => `${name}: ${name}Aggregate { ${selection(target)} }`)} } } }`;
    const answer = await ask(source, world);
    assert.equal(
      { whole: answer.whole, groups: inAnyOrder(answer.groups), parents: answer.parents.nodes },
      {
        whole: aggregates(table, rows),
        groups: inAnyOrder(groups),
        parents: rows.map((row) => ({
          id: row.id,
          ...Object.fromEntries(many.map(({ name, target }) => [name, aggregates(target, seen(row[name]))])),
        })),
      },
      `Seed ${seed}: ${source}`,
    );
    compared += groups.length;
  }
  return compared;
}
