import { SchemaBuilder } from 'graphql-model-builder';
import index from './entities/model.index.js';

export { loads } from './subgraph-data.js';

export default await SchemaBuilder.build(index, { federation: true });
