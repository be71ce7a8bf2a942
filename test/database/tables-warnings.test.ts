// The warnings that came after `strict: true` had its checks.
import { readFileSync } from 'node:fs';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, failureOf, testPath } from '../support/api.js';

/** `// ! code` stands above each line that must be warned of. An index keeps no lines. */
const marked = readFileSync(testPath('fixtures/doubtful-newer/model.ts'), 'utf8')
  .split('\n')
  .flatMap((line, index) =>
    line.includes('// ! ') ? `${process.env.BUILD_FROM ? 0 : index + 2} ${line.split('! ')[1]}` : [],
  )
  .sort();
const placesOf = (diagnostics) => diagnostics.map(({ line, code }) => `${line} ${code}`).sort();

const database = await Database.open('memory:');
test.after(() => database.close());

test('each is a warning with a remedy, even under strict: true', async () => {
  await buildFixture('doubtful-newer', { database });
  const warnings = [];
  await buildFixture('doubtful-newer', { database, strict: true, onWarning: (warning) => warnings.push(warning) });
  assert.equal(placesOf(warnings), marked);
  for (const { message } of warnings) assert.match(message, /\. [A-Z].+\.$/);
});

test("strict: 'all' makes each an error", async () => {
  assert.equal(
    placesOf((await failureOf(buildFixture('doubtful-newer', { database, strict: 'all' }))).diagnostics),
    marked,
  );
});

test.run();
