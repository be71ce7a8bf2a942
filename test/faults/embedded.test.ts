import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, folderWith, start } from '../support/projects.js';
import { until } from '../support/servers.js';
import { Load, SEEDED_TENANTS } from './load.js';
import { nodeProgram, tracker } from './programs.js';
import { assertEventsTrue, assertTenantsApart, assertWritesHold, statesOf, summaryOf } from './verdicts.js';

const folder = folderWith({ '.keep': '' });
const only = tracker(folder);
const load = new Load([only], SEEDED_TENANTS);

// The checkpoint puts the changes that are not committed into the folder's files.
const HALFWAY = `import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from 'graphql-model-builder/database';
const database = await Database.open(process.env.FOLDER);
await database.transaction(async (inside) => {
  await inside.sql\`update ticket set title = 'never committed'\`;
  await inside.sql\`checkpoint\`;
  console.log('halfway');
  await new Promise((resolve) => setTimeout(resolve, 600_000));
});`;
const halfway = nodeProgram(
  ['--input-type=module', '--eval', HALFWAY],
  { FOLDER: folder, NODE_ENV: 'test' },
  /^halfway/m,
);

// It dies at the first file of a table, which is too short a moment to hit from outside.
const INTERRUPTED = `import fs from 'node:fs';
const { openSync } = fs;
fs.openSync = (file, ...rest) => /base.1.[0-9]+$/.test(file) ? process.kill(process.pid, 'SIGKILL') : openSync(file, ...rest);
await (await import('graphql-model-builder/database')).Database.open(process.env.FOLDER);
process.exit();`;

/** Kills the tracker while it has writes to answer. */
async function killAmongWrites() {
  const writes = Array.from({ length: 8 }, () => load.create(0, SEEDED_TENANTS[0], 50));
  await Promise.race(writes);
  await only.kill();
  return (await Promise.all(writes)).some(({ ids }) => !ids);
}

test.after(() => Promise.all([load.stop(), only.kill(), halfway.kill()]));

test('the embedded database opens again after its process is killed in the middle of writes, with all of them whole', async () => {
  await only.start();
  load.start();
  await load.served();
  const cutOff = [await killAmongWrites()];
  await only.start();
  await load.served();
  await until(
    () => load.trespasses.length > 0 && load.tenants.every((of) => load.rows.some(({ tenant }) => tenant === of)),
  );
  cutOff.push(await killAmongWrites());
  await load.stop();
  console.log(`\n${summaryOf(load)}`);
  assert.ok(cutOff.includes(true), 'a kill cut off a write');
  await halfway.start();
  await halfway.kill();

  const database = await Database.open(folder);
  const states = await statesOf(load, database).finally(() => database.close());
  assertWritesHold(load, states);
  assertTenantsApart(load);
  assertEventsTrue(load, states);
});

test('SIGTERM to npm start closes the embedded database cleanly', async () => {
  // Without prestart, which would build the package again under the other tests.
  const npm = start('npm', ['start', '--ignore-scripts'], checkout, {
    DATABASE_URL: folder,
    PORT: '0',
    NODE_ENV: 'test',
  });
  await until(() => npm.output.stdout.includes('The tracker is at') || npm.child.exitCode !== null, 300_000);
  const lock = join(folder, '.lock');
  const server = Number.parseInt(readFileSync(lock, 'utf8'), 10);
  npm.child.kill('SIGTERM');
  try {
    await until(() => !existsSync(lock), 30_000);
  } finally {
    if (existsSync(lock)) process.kill(server, 'SIGKILL');
  }
  assert.is((await npm.ended).status, 0);
  // PostgreSQL's control file has the state DB_SHUTDOWNED.
  assert.is(readFileSync(join(folder, 'global/pg_control')).readInt32LE(16), 1);
});

test('an embedded database whose creation was interrupted is made again, and then keeps its rows', async () => {
  const fresh = folderWith({ '.keep': '' });
  const creating = start(process.execPath, ['--input-type=module', '--eval', INTERRUPTED], checkout, { FOLDER: fresh });
  await creating.ended;
  assert.is(creating.child.signalCode, 'SIGKILL');
  const first = await Database.open(fresh);
  await first.sql`create table note as select 'kept' as text`.finally(() => first.close());
  const second = await Database.open(fresh);
  assert.equal(await second.sql`select text from note`.finally(() => second.close()), [{ text: 'kept' }]);
});

test.run();
