// The subgraph that owns products. They are rows of a table, in an embedded database.
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { serveSubgraph } from '../subgraph.js';
import { Product } from './model/product.js';

const database = await Database.open('memory:');
const schema = await SchemaBuilder.build(new URL('model', import.meta.url), {
  database,
  federation: true,
  strict: true,
});
await database.sync();
for (const product of [
  { shop: 'acme', sku: 'A1', name: 'Anvil', grams: 9000 },
  { shop: 'acme', sku: 'R2', name: 'Rocket skates', grams: 2000, isDraft: true },
  { shop: 'globex', sku: 'A1', name: 'Hammock', grams: 1000 },
])
  await database.unrestricted(Product).create(product);

await serveSubgraph(schema);
