// Two subgraphs that each have a table called Product, behind the example's gateway.
import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { serve } from 'graphql-model-builder/server';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { database } from '../support/database.js';
import { checkout, node, outputOf, project } from '../support/projects.js';
import { post } from '../support/servers.js';

await outputOf(node(checkout, 'examples/federation/set-up.js'));
const { serveGateway } = await import('../../examples/federation/gateway.js');

const OPERATIONS = "['read', 'create', 'update', 'delete', 'aggregate']";
const PRELUDE = `import { AllowAll, Anyone, Entity, type ID, type Int, Loader, Query, type Ref, Restrict, where } from 'graphql-model-builder';
import { Crud, type Many, Relation, Table } from 'graphql-model-builder/database';
import { External, Key } from 'graphql-model-builder/federation';
export class Open extends AllowAll {}
`;

const root = project({
  'catalog/model.ts': `${PRELUDE}
    @Table @Restrict(Anyone) @Restrict(Anyone, { on: 'write' }) @Crud({ operations: ${OPERATIONS} }) @Key('id')
    export class Product { id!: Int; name!: string; price!: Int; added?: Date; }
    @Entity @Key('id') export class Maker {
      id!: ID; name!: string;
      @Loader static byId(ids: ID[]): Maker[] { return ids.map((id) => ({ id, name: 'Maker ' + id })); }
    }`,
  'stock/model.ts': `${PRELUDE}
    @Table({ name: 'stock' }) @Restrict({ create: () => where({ units: { lt: 100 } }) }) @Restrict(Anyone, { on: 'write' })
    @Crud({ operations: ${OPERATIONS}, singular: 'stock', plural: 'stocks' }) @Key('id')
    export class Product { id!: Int; units!: Int; counted?: Date; @Relation({ aggregate: true }) bins!: Many<Bin>; }
    @Table @Restrict(Anyone) export class Bin { id!: Int; size!: Int; product!: Ref<Product>; }
    @Entity @Key('id', { stub: true }) export class Maker { @External id!: ID; @Query static supplier(): Maker { return { id: '7' }; } }`,
});

const build = (name, federation) => SchemaBuilder.build(join(root, name), { database, federation });
const schemas = { catalog: await build('catalog', true), stock: await build('stock', { prefix: 'Stock' }) };
await database.sync();
const servers = await Promise.all(
  Object.entries(schemas).map(async ([name, schema]) => ({ name, ...(await serve(schema, { port: 0 })) })),
);
const gateway = await serveGateway(servers, 0);
test.after(async () => {
  for (const each of [gateway, ...servers, database]) await each.close();
});

async function ask(source, variables?) {
  const { data, errors } = await post(gateway.url, source, variables);
  assert.equal(errors, undefined);
  return Object.values(data)[0];
}

test('each writes its own part of a row', async () => {
  for (const [name, price, units] of [
    ['Rope', 5, 9],
    ['Anvil', 20, 0],
    ['Skates', 20, 4],
  ]) {
    await ask('mutation ($input: CreateProductInput!) { createProduct(input: $input) { id } }', {
      input: { name, price },
    });
    assert.equal(
      await ask('mutation ($input: StockCreateProductInput!) { createStock(input: $input) { name units } }', {
        input: { units },
      }),
      { name, units },
    );
  }
  assert.equal(await ask('mutation { updateStock(id: 3, input: { units: 3 }) { name units } }'), {
    name: 'Skates',
    units: 3,
  });
  assert.equal(await ask('mutation { updateProduct(id: 1, input: { price: 6 }) { price units } }'), {
    price: 6,
    units: 9,
  });
});

test('each keeps its own filters and orders', async () => {
  const shown = '{ nodes { name units } }';
  assert.equal(
    await ask(`query ($w: ProductWhere) { products(where: $w, orderBy: [{ name: ASC }]) ${shown} }`, {
      w: { price: { gt: 10 } },
    }),
    {
      nodes: [
        { name: 'Anvil', units: 0 },
        { name: 'Skates', units: 3 },
      ],
    },
  );
  assert.equal(
    await ask(`query ($w: StockProductWhere) { stocks(where: $w, orderBy: [{ units: ASC }]) ${shown} }`, {
      w: { units: { gt: 0 }, bins: { none: {} } },
    }),
    {
      nodes: [
        { name: 'Skates', units: 3 },
        { name: 'Rope', units: 9 },
      ],
    },
  );
  const { errors } = await post(gateway.url, '{ stocks(where: { name: { equals: "Rope" } }) { totalCount } }');
  assert.match(errors[0].message, 'StockProductWhere');
});

test('each keeps its own aggregates, under its own rules', async () => {
  await database.sql`insert into stock (units) values (500)`;
  assert.equal(await ask('{ productsAggregate { count max { price } } }'), { count: 3, max: { price: 20 } });
  assert.equal(await ask('{ stocksAggregate { __typename count max { units } } }'), {
    __typename: 'StockProductAggregate',
    count: 3,
    max: { units: 9 },
  });
  assert.equal(await ask('{ productsGrouped(by: [{ price: VALUE }]) { key { price } count } }'), [
    { key: { price: 6 }, count: 1 },
    { key: { price: 20 }, count: 2 },
  ]);
  assert.equal(await ask('{ stocksGrouped(by: [{ counted: MONTH }]) { key { counted } count } }'), [
    { key: { counted: null }, count: 3 },
  ]);
  assert.equal(await ask('{ product(id: 1) { binsAggregate { count } } }'), { binsAggregate: { count: 0 } });
});

test('a key with @External composes, and leads to the subgraph that owns the row', async () => {
  assert.equal(await ask('{ supplier { id name } }'), { id: '7', name: 'Maker 7' });
});

test.run();
