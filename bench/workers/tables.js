import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';

// A build needs no answer from its database.
const database = Database.from({ connect: () => Promise.reject(new Error('There is none.')) });
const start = performance.now();
const schema = await SchemaBuilder.build(process.argv[2], { database });
const [ms, types] = [performance.now() - start, Object.keys(schema.getTypeMap()).length];
console.log(JSON.stringify({ ms, types, MB: process.resourceUsage().maxRSS / 1024 }));
