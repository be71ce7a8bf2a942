// The subgraph that owns orders. They are in a list, behind hand-written loaders.
import { SchemaBuilder } from 'graphql-model-builder';
import { serveSubgraph } from '../subgraph.js';

await serveSubgraph(await SchemaBuilder.build(new URL('model', import.meta.url), { federation: true, strict: true }));
