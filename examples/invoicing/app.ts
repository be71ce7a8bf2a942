import type { GraphQLSchema } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';

/** Opens the database, applies the pending migrations, and builds the schema. */
export async function open(url: string): Promise<{ schema: GraphQLSchema; database: Database }> {
  const database = await Database.open(url);
  await database.migrate(new URL('migrations', import.meta.url));
  const schema = await SchemaBuilder.build(new URL('model', import.meta.url), { database, strict: 'all' });
  return { schema, database };
}
