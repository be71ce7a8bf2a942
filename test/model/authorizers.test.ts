import { pathToFileURL } from 'node:url';
import { SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { steps } from '../fixtures/authorizers/verdicts/verdicts.js';
import { buildFixture, dataOf, outcomeOf, run, testPath, tsconfig } from '../support/api.js';

const schema = await buildFixture('authorizers');

async function reachedWith(keys, on = schema, fields = 'base deep admin onInstance below open') {
  const { data, errors } = await outcomeOf(on, `{ ${fields} }`, { keys });
  const denied = Object.keys(data).filter((field) => data[field] === null);
  assert.equal(
    errors,
    denied.map((field) => `${field}: FORBIDDEN`),
  );
  return Object.keys(data).filter((field) => data[field] !== null);
}

async function judged(verdict) {
  steps.length = 0;
  return { ...(await outcomeOf(schema, '{ judged(input: { text: "in" }) }', { verdict })), steps: [...steps] };
}

test('an authorizer guards its folder and each one below without its own', async () => {
  assert.equal(await reachedWith(['base']), ['base', 'deep', 'open']);
});

test('the nearest authorizer decides alone', async () => {
  assert.equal(await reachedWith(['admin']), ['admin', 'onInstance', 'below', 'open']);
  const log = [];
  await dataOf(schema, '{ below }', { keys: ['admin'], log });
  assert.equal(log, ['admin']);
});

test('AllowAll opens a folder, and neither a re-export nor a subclass moves a field or an authorizer', async () => {
  assert.equal(await reachedWith([]), ['open']);
});

test('mutations are guarded as queries are', async () => {
  assert.equal(await outcomeOf(schema, 'mutation { change }', {}), {
    data: { change: null },
    errors: ['change: FORBIDDEN'],
  });
  assert.equal(await dataOf(schema, 'mutation { change }', { keys: ['base'] }), { change: 'changed' });
});

test('true admits, and then wrappers, input construction and the method run in that order', async () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable that is no promise
  for (const verdict of [() => true, async () => true, () => ({ then: (resolve) => resolve(true) })]) {
    assert.equal(await judged(verdict), { data: { judged: 'in' }, errors: [], steps: ['wrapper', 'input', 'method'] });
  }
});

test('anything but true is FORBIDDEN, and nothing further runs', async () => {
  for (const value of [false, undefined, null, 1, 'true', {}, [true], Object(true)]) {
    for (const verdict of [() => value, async () => value]) {
      assert.equal(await judged(verdict), { data: { judged: null }, errors: ['judged: FORBIDDEN'], steps: [] });
    }
  }
});

test('a throw is passed on, and nothing further runs', async () => {
  const thrower = () => {
    throw new Error('expired');
  };
  for (const verdict of [thrower, async () => thrower()]) {
    assert.equal(await judged(verdict), { data: { judged: null }, errors: ['judged: expired'], steps: [] });
  }
});

test('the authorizer is asked for each root field, aliases included', async () => {
  const log = [];
  await run(schema, '{ a: base b: base admin }', { keys: ['base'], log });
  assert.equal(log, ['base', 'base', 'admin']);
});

test("an entity's own fields do not answer to its folder", async () => {
  assert.equal(await dataOf(schema, '{ report { title } }', { keys: ['base'] }), { report: { title: 'title' } });
});

test('an entity outside the tree keeps its restrictions, and its root fields are not exposed', async () => {
  assert.equal(await dataOf(schema, '{ visitors { name } }', { keys: ['base'] }), { visitors: [{ name: 'seen' }] });
  assert.not(schema.getQueryType().getFields().fromOutside);
});

test('each of several directories has its own authorizer', async () => {
  const both = await SchemaBuilder.build(
    [testPath('fixtures/authorizers'), pathToFileURL(testPath('fixtures/second-tree'))],
    { tsconfig },
  );
  assert.equal(await reachedWith(['base'], both, 'base second'), ['base']);
  assert.equal(await reachedWith(['second'], both, 'base second'), ['second']);
});

test.run();
