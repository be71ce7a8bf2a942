import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { graphql, parse, printType, subscribe } from 'graphql';
import { ModelError, printSchema, SchemaBuilder } from 'graphql-model-builder';
import * as assert from 'uvu/assert';

/** The tests of test/model run once in each decorator mode, chosen by this file. */
export const tsconfig = process.env.TSX_TSCONFIG_PATH;
export const isLegacy = tsconfig?.includes('legacy') === true;

export const testPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const bin = testPath('../dist/src/cli/main.js');

const indexed = new Set();

/** One run of test/model builds each fixture from its generated index, which must make no difference. */
export async function buildFixture(name, given = {}) {
  // Some fixtures make a mistake on purpose, to show that it is harmless.
  const options = { onWarning() {}, ...given };
  const folder = testPath(`fixtures/${name}`);
  if (process.env.BUILD_FROM !== 'index') return SchemaBuilder.build(folder, { tsconfig, ...options });
  const isNew = !indexed.has(name);
  if (isNew) execFileSync(process.execPath, [bin, 'index', folder], { stdio: 'pipe' });
  indexed.add(name);
  const schema = await SchemaBuilder.build((await import(`../fixtures/${name}/model.index.ts`)).default, options);
  if (isNew) assert.is(printSchema(schema), printSchema(await SchemaBuilder.build(folder, { tsconfig, ...options })));
  return schema;
}

/** The `ModelError` that a build must end in. */
export async function failureOf(building) {
  const error = await building.then(
    () => assert.unreachable('the build should have failed'),
    (thrown) => thrown,
  );
  if (!(error instanceof ModelError)) throw error;
  return error;
}

/** A result as a client receives it. */
export const received = (result) => JSON.parse(JSON.stringify(result));

/** Every operation that the tests have run, for the last test to run again through the server. */
export const history = [];

export async function run(schema, source, contextValue?, variableValues?) {
  history.push({ schema, source, contextValue, variableValues });
  return received(await graphql({ schema, source, contextValue, variableValues }));
}

/** The data of an operation that must succeed. */
export async function dataOf(schema, source, contextValue?, variableValues?) {
  const { data, errors } = await run(schema, source, contextValue, variableValues);
  assert.equal(errors, undefined);
  return data;
}

/** A result with each error as `path: code`, or `path: message` when it has no code. */
export function brief({ data, errors = [] }) {
  return {
    data,
    errors: errors.map(({ path, extensions, message }) => `${path?.join('.')}: ${extensions?.code ?? message}`),
  };
}

export async function outcomeOf(schema, source, contextValue?, variableValues?) {
  return brief(await run(schema, source, contextValue, variableValues));
}

/** The same for subscriptions. */
export const subscriptions = [];

/** The stream of a subscription, or the result that refused it. */
export function listen(schema, source, contextValue?) {
  subscriptions.push({ schema, source, contextValue });
  return subscribe({ schema, document: parse(source), contextValue });
}

/** Reads a stream to its end. An error that ends it is the last entry, as `! code` or `! message`. */
export async function drain(stream) {
  const seen = [];
  try {
    for await (const result of stream)
      seen.push(result.errors ? brief(received(result)).errors[0] : Object.values(received(result).data)[0]);
  } catch (error) {
    seen.push(`! ${error.extensions?.code ?? error.message}`);
  }
  return seen;
}

/** Asserts the SDL of one type, whatever its layout. */
export function assertType(schema, name, expected) {
  const squeezed = (sdl) =>
    sdl
      .replace(/\s+/g, ' ')
      .replace(/\( | \)/g, (bracket) => bracket.trim())
      .trim();
  assert.ok(schema.getType(name), `the schema has ${name}, among: ${Object.keys(schema.getTypeMap())}`);
  assert.is(squeezed(printType(schema.getType(name))), squeezed(expected));
}

export const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
