// The server of `neighbours`, compiled and with the default limits. It answers any message with its peak memory.
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { serve } from 'graphql-model-builder/server';
import index from '../out/tenants/model.index.js';

const database = await Database.open(process.argv[2]);
const schema = await SchemaBuilder.build(index, { database });
await database.sync();
await database.sql`insert into tenant (name) values ('quiet'), ('noisy')`;
await database.sql`insert into note (tenant, text) select 'quiet', 'note ' || n from generate_series(1, 1000) n`;
await database.sql`insert into note (tenant, text) select 'noisy', repeat('x', 1000) from generate_series(1, 1000)`;
await database.sql`drop table report`;
await database.sql`create view report as select 1 as id, 'noisy'::text as tenant from pg_sleep(25)`;
await database.sql`analyze`;

const context = ({ headers, connectionParams }) => ({ tenant: connectionParams?.tenant ?? headers.get('tenant') });
process.on('message', () => process.send(process.resourceUsage().maxRSS / 1024));
process.send((await serve(schema, { port: 0, context })).url);
