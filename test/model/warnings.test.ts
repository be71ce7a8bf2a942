import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, failureOf, testPath } from '../support/api.js';

const folder = testPath('fixtures/doubtful');
const hasLines = !process.env.BUILD_FROM;

/** `// ! code` marks a line that must be warned of, and `// strict ! code` one that only `strict` refuses. */
function marked(pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.includes('index'))
    .flatMap((name) =>
      readFileSync(join(folder, name), 'utf8')
        .split('\n')
        .flatMap((line, index) =>
          pattern.test(line) ? `${name}:${hasLines ? index + 1 : 0} ${line.split('! ').at(-1)}` : [],
        ),
    )
    .sort();
}

const placesOf = (diagnostics) =>
  diagnostics.map(({ file, line, code }) => `${relative(line > 0 ? folder : '.', file)}:${line} ${code}`).sort();

test('what looks like a mistake is a warning with a remedy, from sources and from an index', async () => {
  await buildFixture('doubtful');
  const warnings = [];
  await buildFixture('doubtful', { onWarning: (warning) => warnings.push(warning) });
  assert.equal(placesOf(warnings), marked(/\/\/ ! /));
  for (const { message } of warnings) assert.match(message, /\. [A-Z].+\.$/);
});

test('strict makes each an error, and refuses a type with an id that nobody has decided on', async () => {
  const { diagnostics } = await failureOf(buildFixture('doubtful', { strict: true }));
  assert.equal(placesOf(diagnostics), marked(/\/\/ (?:strict )?! /));
});

test('a misspelt option is a warning', async () => {
  const warnings = [];
  await buildFixture('star-wars', {
    warp: [],
    onWarning: (warning) => warnings.push(`:${warning.line} ${warning.code}`),
  });
  assert.equal(warnings, [':0 unknown-option']);
});

test.run();
