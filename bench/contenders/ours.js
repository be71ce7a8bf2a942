import { SchemaBuilder } from 'graphql-model-builder';
import index from './model/model.index.js';

export default await SchemaBuilder.build(index);
