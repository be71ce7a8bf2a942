// Ada owns the invoices 1 to 5, and has deleted the sixth. Bob owns the seventh, the customer Hidden and the third tag.
import { actAs } from 'graphql-model-builder/database';
import { buildFixture, dataOf, run } from './api.js';
import { database } from './database.js';
import { execAll, mutationsOf } from './mutations.js';

export const schema = await buildFixture('tables-questions', { database });
await database.sync();

export async function fill() {
  await mutationsOf(schema, 'asked').empty();
  await execAll(
    "insert into asked.customer (name, owner, parent_id) values ('Zed', 'ada', null), ('Amy', 'ada', 1), ('Hidden', 'bob', 1), ('New', 'ada', 3)",
    `insert into asked.invoice (subject, notes, total, weight, units, issued, due, settings, margin, cost, customer_id, owner, deleted_at) values
      ('Red fox', null, 0.1, 0.5, 9007199254740993, '2026-01-31 23:30Z', '2026-01-04', '{"plan": "pro", "seats": [1, 2]}', 1, 5, 1, 'ada', null),
      ('Fox', 'fox and fox', 0.2, 1, 9007199254740993, '2026-03-28 23:30Z', '2026-01-05', '{"plan": "free"}', 20, 5, 1, 'ada', null),
      ('Dog', 'red roofs', 10, null, null, '2026-03-29 21:30Z', '2026-04-01', '["plan"]', 300, 6, 2, 'ada', null),
      ('Cat', 'fox red', 20, null, null, '2026-03-29 22:30Z', null, 'null', null, null, 3, 'ada', null),
      ('Eel', null, 30, null, null, '2026-12-31 23:30Z', null, null, null, null, null, 'ada', null),
      ('Fox', null, 1000, 9, 9, '2020-01-01 00:00Z', null, '{"plan": "pro"}', 9, 9, 2, 'ada', now()),
      ('Fox', null, 5000, 9, 9, '2030-01-01 00:00Z', null, '{"plan": "pro"}', 9, 9, 4, 'bob', null)`,
    "insert into asked.tag (rank, owner) values (1, 'ada'), (2, 'ada'), (4, 'bob')",
    'insert into asked.invoice_tag (invoice_id, tag_id) values (1, 1), (1, 2), (1, 3), (2, 2), (3, 3), (6, 1), (7, 1)',
  );
}

/** The answer of one root field. */
export const ask = async (field, user = 'ada') => Object.values(await dataOf(schema, `{ ${field} }`, { user }))[0];

export const refusalOf = async (field) => (await run(schema, `{ ${field} }`, { user: 'ada' })).errors?.[0].extensions;

export const idsOf = async (field) => (await ask(`${field} { nodes { id } }`)).nodes.map(({ id }) => id);

export const asAda = (table, work) =>
  actAs(schema, { context: { user: 'ada' } }, ({ repository }) => work(repository(table)));

/** The values in an answer, in order, as one line. */
export const line = (value) =>
  typeof value === 'object' && value !== null ? Object.values(value).map(line).join(' ') : String(value);

/** The nodes of a connection, fetched two at a time forwards, and then backwards. */
export async function walks(field, args, selection = 'id') {
  const both = [];
  for (const [size, side, edge, more, add] of [
    ['first', 'after', 'endCursor', 'hasNextPage', 'push'],
    ['last', 'before', 'startCursor', 'hasPreviousPage', 'unshift'],
  ]) {
    const seen = [];
    for (let cursor = null, goesOn = true; goesOn && seen.length < 100; ) {
      const { nodes, pageInfo } = await ask(
        `${field}(${args} ${size}: 2, ${side}: ${JSON.stringify(cursor)}) { nodes { ${selection} } pageInfo { ${edge} ${more} } }`,
      );
      seen[add](...nodes);
      [cursor, goesOn] = [pageInfo[edge], pageInfo[more]];
    }
    both.push(line(seen));
  }
  return both;
}
