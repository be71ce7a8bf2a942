import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { failureOf, testPath, tsconfig } from '../support/api.js';

/**
 * Each folder of test/invalid is a model that must fail. `// ! code text` marks a line that must be reported, with that
 * text in the message, and `folder: ! code` a problem of the base directory. Nothing else may be reported.
 */
function expectedIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) =>
      readFileSync(join(folder, name), 'utf8')
        .split('\n')
        .flatMap((line, index) => {
          const [, marker, code, text = ''] = /(\/\/|:) ! ([a-z-]+)(?: (.*))?$/.exec(line) ?? [];
          return code ? { place: marker === ':' ? `:0 ${code}` : `${name}:${index + 1} ${code}`, text } : [];
        }),
    );
}

for (const name of readdirSync(testPath('invalid'))) {
  test(`invalid model: ${name}`, async () => {
    const folder = testPath(`invalid/${name}`);
    const error = await failureOf(SchemaBuilder.build(folder, { tsconfig }));
    const found = error.diagnostics.map(({ file, line, code, message }) => ({
      place: `${relative(folder, file)}:${line} ${code}`,
      message,
    }));
    const expected = expectedIn(folder);
    assert.equal(found.map(({ place }) => place).sort(), expected.map(({ place }) => place).sort(), error.message);
    for (const { place, text } of expected) {
      const { message } = found.find((each) => each.place === place);
      assert.ok(message.includes(text), `${message} should say ${text}`);
      assert.match(message, /[.!?] [A-Z].+\.$/s, `${message} should go on to a remedy`);
    }
  });
}

test('the message shows each problem with its code frame, and no stack of ours', async () => {
  const error = await failureOf(SchemaBuilder.build(testPath('invalid/unknown-parameter'), { tsconfig }));
  assert.is(
    error.stack,
    `ModelError: The model has 1 problem.

test/invalid/unknown-parameter/model.ts:4 unknown-parameter: @Arg names "kye", but Calls.find has no such parameter. Use one of: key.
  3 | export class Calls {
> 4 |   @Query @Arg('kye', Id) static find(key: number): Int {} // ! unknown-parameter Use one of: key
  5 | }`,
  );
});

test.run();
