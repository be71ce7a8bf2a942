import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { database as shared } from './database.js';
import { project } from './projects.js';

const PRELUDE = `import { AllowAll, Anyone, GraphQLIgnore, Mutation, Query, Restrict, where } from 'graphql-model-builder';
import type { Context, DataFetchingEnvironment, Decimal, ID, Int, Json, LocalDate, Ref, Where } from 'graphql-model-builder';
import { After, AfterCommit, Before, Column, Crud, Database, Relation, Table } from 'graphql-model-builder/database';
import type { Change, Many, Repository } from 'graphql-model-builder/database';
export class Open extends AllowAll { @Query static ready(): boolean { return true; } }
const rule = (make) => ({ create: async (env) => where(await make(env.context, env)) });
`;

/** Builds a model from the text of its classes, which may use the usual imports and `rule((context, env) => condition)`. */
export async function modelOf(source, { database = shared, sync = true, ...options } = {}) {
  const root = project({ 'model/tables.ts': PRELUDE + source });
  const schema = await SchemaBuilder.build(join(root, 'model'), { database, ...options });
  if (sync) await database.sync();
  return { schema, root, classes: await import(join(root, 'model/tables.ts')) };
}
