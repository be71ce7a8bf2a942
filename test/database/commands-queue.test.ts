// The manual's recipe, with the real pg-boss on a server of its own.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf, read } from '../support/docs.js';
import { startPostgres } from '../support/postgres.js';
import { checkout, outputOf, project, start } from '../support/projects.js';

const SCRIPT = `import { graphql } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { Invoice, Session } from './model/invoice.js';
import { boss } from './queue.js';
import { startWorker } from './worker.js';

const database = await Database.open(process.env.DATABASE_URL);
const schema = await SchemaBuilder.build('./model', { database });
await database.sync();
await database.sql\`alter table invoice add check (team <> 'closed')\`;
await database.unrestricted(Invoice).create({ team: 'other' });
await startWorker(schema);

const codes = [];
for (const team of ['closed', 'acme']) {
  const { errors } = await graphql({ schema, source: 'mutation { bill { id } }', contextValue: new Session(team) });
  codes.push(errors?.[0].extensions.code ?? errors?.[0].message ?? 'OK');
}
while ((await database.sql\`select from pgboss.job where name = 'send-invoices' and state < 'completed'\`).length > 0)
  await new Promise((resolve) => setTimeout(resolve, 50));
const jobs = await database.sql\`select data, state from pgboss.job where name = 'send-invoices'\`;
const invoices = await database.sql\`select team, is_sent from invoice order by team\`;
console.log(JSON.stringify({ codes, jobs, invoices }));
await boss.stop();
await database.close();`;

test('a mutation that fails queues nothing, and the job of one that commits runs under its rules', async () => {
  const { url, stop } = await startPostgres();
  const root = project({
    ...filesOf(read('docs/jobs.md')),
    'script.ts': SCRIPT,
    'node_modules/pg-boss': { link: join(checkout, 'node_modules/pg-boss') },
  });
  const running = start(process.execPath, ['--import', 'tsx', 'script.ts'], root, { DATABASE_URL: url });
  assert.equal(JSON.parse(await outputOf(running.ended).finally(stop)), {
    codes: ['BAD_USER_INPUT', 'OK'],
    jobs: [{ data: { team: 'acme' }, state: 'completed' }],
    invoices: [
      { team: 'acme', is_sent: true },
      { team: 'other', is_sent: false },
    ],
  });
});

test.run();
