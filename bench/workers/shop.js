// The shop under `serve`, compiled.
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { serve } from 'graphql-model-builder/server';
import index from '../out/shop/model.index.js';

const database = await Database.open(process.argv[2], { prepare: process.argv[3] === 'prepare' });
const schema = await SchemaBuilder.build(index, { database });
await database.sync();
process.send((await serve(schema, { port: 0, context: () => ({ tenant: 'acme' }) })).url);
