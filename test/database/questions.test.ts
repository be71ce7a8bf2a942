// Aggregates, search and views in models that each test builds for itself.
import { printSchema } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, outcomeOf } from '../support/api.js';
import { exec, failureIn, server } from '../support/database.js';
import { modelOf } from '../support/models.js';

const test = suite('questions');

// Some builds here do not fit their tables, which would fail every later sync of the shared database.
let latest: { sql: string; values: unknown[] };
const database = await Database.open(server?.url ?? 'memory:', { onQuery: (query) => (latest = query) });
test.after(() => database.close());

const CRUD = "@Crud({ operations: ['read', 'aggregate'] })";
const build = async (source, options = {}) =>
  (await modelOf(`import { View } from 'graphql-model-builder/database';\n${source}`, { database, ...options })).schema;
const run = (text) => exec(text, database);

test('a composite foreign key groups by its own part, and leads to a row only where the group agrees on the rest', async () => {
  const schema = await build(`
    @Restrict(rule(({ realms }) => ({ realm: { in: realms } }))) export abstract class Placed { @GraphQLIgnore realm!: string; id!: Int; }
    @Table({ schema: 'realms', key: ['realm', 'id'] }) ${CRUD}
    export class Shelf extends Placed { name!: string; @Relation({ aggregate: true }) books!: Many<Book>; }
    @Table({ schema: 'realms', key: ['realm', 'id'] }) ${CRUD}
    export class Book extends Placed { shelfId!: Int; @Relation({ by: ['realm', 'shelfId'] }) shelf!: Ref<Shelf>; }`);
  await run("insert into realms.shelf (realm, id, name) values ('a', 1, 'A1'), ('b', 1, 'B1'), ('b', 2, 'B2')");
  await run("insert into realms.book (realm, id, shelf_id) values ('a', 1, 1), ('a', 2, 1), ('b', 1, 1), ('b', 2, 2)");
  const groups = async (...realms) =>
    (
      await dataOf(schema, '{ all: booksGrouped(by: [{ shelfId: VALUE }]) { key { shelf { name } } count } }', {
        realms,
      })
    ).all.map(({ key, count }) => `${key.shelf?.name} ${count}`);
  assert.equal(await groups('a'), ['A1 2']);
  assert.equal(await groups('b'), ['B1 1', 'B2 1']);
  assert.equal(await groups('a', 'b'), ['undefined 3', 'B2 1']);
  const { shelves } = await dataOf(schema, '{ shelves { nodes { booksAggregate { count } } } }', {
    realms: ['a', 'b'],
  });
  assert.equal(
    shelves.nodes.map(({ booksAggregate }) => booksAggregate.count),
    [2, 1, 1],
  );
});

const SHOP = (namespace) => `
  @Table({ schema: '${namespace}' }) ${CRUD} export class Customer { id!: Int; fullName!: string; @Relation({ aggregate: true }) openBills!: Many<Bill>; }
  @Table({ schema: '${namespace}' }) ${CRUD} export class Bill { id!: Int; netTotal!: Int; @Column({ type: 'timestamp' }) paidAt!: Date; paidBy!: Ref<Customer>; }`;

test('the naming options apply to the new fields, arguments and types', async () => {
  const snake = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const naming = {
    field: snake,
    argument: snake,
    enumValue: (name) => name.toLowerCase(),
    type: (name) => `My${name}`,
  };
  const schema = await build(SHOP('snakes'), { naming });
  await run("insert into snakes.customer (full_name) values ('Ada')");
  await run("insert into snakes.bill (net_total, paid_at, paid_by_id) values (3, '2026-01-31 23:30', 1)");
  const source = `{
    bills_grouped(by: [{ paid_at: month }, { paid_by_id: value }], time_zone: "Europe/Oslo", order_by: [{ sum: { net_total: desc } }]) {
      key { paid_at paid_by { full_name } } ... on MyBillGroup { sum { net_total } } }
    customers(order_by: [{ open_bills: { count: asc } }]) { nodes { open_bills_aggregate { max { net_total } } } } }`;
  assert.equal(await dataOf(schema, source), {
    bills_grouped: [
      { key: { paid_at: '2026-01-31T23:00:00.000Z', paid_by: { full_name: 'Ada' } }, sum: { net_total: '3' } },
    ],
    customers: { nodes: [{ open_bills_aggregate: { max: { net_total: 3 } } }] },
  });
});

test('two subgraphs may each resolve the types of aggregates', async () => {
  const sdl = printSchema(await build(SHOP('subgraph'), { federation: true }));
  for (const suffix of ['Aggregate', 'Sums', 'Extremes', 'Group', 'GroupKey'])
    assert.match(sdl, `type Bill${suffix} @shareable`);
  assert.not.match(sdl, 'type Bill @shareable');
});

test("a model keeps its own type where a related table's order would take the name", async () => {
  const schema = await build(`
    @Table({ schema: 'taken' }) export class Customer { id!: Int; name!: string; }
    @Table({ schema: 'taken' }) ${CRUD} export class CustomerOrder { id!: Int; customer!: Ref<Customer>; }`);
  assert.equal(Object.keys(schema.getType('CustomerOrder').getFields()), ['id', 'customer']);
  assert.equal(await dataOf(schema, '{ customerOrders(orderBy: [{ customer: { name: ASC } }]) { totalCount } }'), {
    customerOrders: { totalCount: 0 },
  });
});

test('contains and hasKey need jsonb', async () => {
  const schema = await build(
    `@Table({ schema: 'plain' }) ${CRUD} export class Doc { id!: Int; @Column({ type: 'json' }) body!: Json; }`,
  );
  assert.equal((await outcomeOf(schema, '{ docs(where: { body: { hasKey: "a" } }) { totalCount } }')).errors, [
    'docs: BAD_USER_INPUT',
  ]);
});

test('a search uses its index, which follows the model', async () => {
  const notes = (search) =>
    build(
      `@Table({ schema: 'sought', ${search && `search: ${search}`} }) ${CRUD} export class Note { id!: Int; title!: string; @Column({ type: 'varchar(99)' }) body?: string; }`,
    );
  const indexes = async () =>
    (await run("select indexname from pg_indexes where schemaname = 'sought' and indexdef like '%gin%'")).map(
      ({ indexname }) => indexname,
    );
  await notes("['title']");
  await run(
    "insert into sought.note (title, body) select 'note', 'roofs' || nullif(n, 7) from generate_series(1, 3000) n",
  );
  await run("update sought.note set body = 'roofs' where id = 7");
  const before = await indexes();

  const schema = await notes("{ members: ['title', 'body'], language: 'english' }");
  const after = await indexes();
  assert.equal([before.length, after.length, before[0] === after[0]], [1, 1, false]);
  await run('analyze sought.note');
  assert.equal(await dataOf(schema, '{ notes(search: "roof") { nodes { id } } }'), { notes: { nodes: [{ id: 7 }] } });
  const plan = await run(`explain ${latest.sql.replace(/\$(\d+)/g, (_, place) => `'${latest.values[place - 1]}'`)}`);
  assert.match(JSON.stringify(plan), `Index Scan on ${after[0]}`);

  await notes('');
  assert.equal(await indexes(), []);
});

test('a view whose sql changes is made anew, with those that stand on it', async () => {
  const views = (sql) =>
    build(`@View({ schema: 'stacked', sql: 'select id + 1 as id from stacked.low' }) @Crud export class High { id!: Int; }
      @View({ schema: 'stacked', sql: '${sql}' }) export class Low { id!: Int; }`);
  const ids = async (schema) => (await dataOf(schema, '{ highs { nodes { id } } }')).highs.nodes;
  assert.equal(await ids(await views('select 1 as id')), [{ id: 2 }]);
  const schema = await views('select 5 as id -- five');
  assert.equal(await ids(schema), [{ id: 6 }]);
  assert.match((await failureIn(views('select 5 as id, nonsense'))).message, 'nothing was changed');
  assert.equal(await ids(schema), [{ id: 6 }]);
});

test.run();
