// Applies the files that the part `migrations` has written.
import assert from 'node:assert/strict';
import { Database } from 'graphql-model-builder/database';
import { startPostgres } from '../../test/support/postgres.js';
import { here } from '../measure.js';

for (const [name, url] of Object.entries({ PostgreSQL: (await startPostgres()).url, PGlite: 'memory:' })) {
  const database = await Database.open(url, { embedded: true });
  const start = performance.now();
  const { applied } = await database.migrate(here('out/migrating/files'));
  const seconds = (performance.now() - start) / 1000;
  assert.equal(applied.length, 2);
  console.log(`  ${`applying both, on ${name}`.padEnd(36)}${seconds.toFixed(1).padStart(8)} s`);
  await database.close();
}
