import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith } from '../support/projects.js';
import { until } from '../support/servers.js';
import { Load, SEEDED_TENANTS } from './load.js';
import { nodeProgram, tracker } from './programs.js';
import { assertEventsTrue, assertTenantsApart, assertWritesHold, statesOf, summaryOf } from './verdicts.js';

const folder = folderWith({ '.keep': '' });
const only = tracker(folder);
const load = new Load([only], SEEDED_TENANTS);

// The checkpoint puts the changes that are not committed into the folder's files.
const HALFWAY = `import { Database } from 'graphql-model-builder/database';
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

test.run();
