import { graphqlSync, parse } from 'graphql';
import { execute, Validate } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Form, steps } from '../fixtures/validation/forms.js';
import { buildFixture, dataOf, received, run } from '../support/api.js';

const schema = await buildFixture('validation');

async function issuesOf(source) {
  const got = [];
  const { errors } = await run(schema, source, got);
  assert.equal([errors.length, errors[0].extensions.code, got], [1, 'BAD_USER_INPUT', []]);
  return errors[0].extensions.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
}

test('a failing argument is one BAD_USER_INPUT error with its issues', async () => {
  const [{ message, extensions }] = (await run(schema, 'mutation { invite(email: "nope") }', [])).errors;
  assert.equal(
    [message, extensions],
    ['Invalid email: not an email', { code: 'BAD_USER_INPUT', issues: [{ path: ['email'], message: 'not an email' }] }],
  );
  assert.equal(await issuesOf('{ page { repeat(times: 4) } }'), ['times: too many']);
});

test('a value that is absent is for its type to judge', async () => {
  const got = [];
  await dataOf(schema, 'mutation { a: invite b: invite(email: null) c: invite(email: "a@example.com") }', got);
  assert.equal(got, [undefined, undefined, 'a@example.com']);
});

test('zod and valibot, sync and async, on properties and classes, at any depth, give all their issues at once', async () => {
  const source =
    'mutation { submit(form: { form: { name: "taken", alias: "taken", ranges: [{ from: 1, to: 2 }, { from: 2, to: 1 }] } }) }';
  assert.equal(await issuesOf(source), [
    'form.form.name: zod says taken',
    'form.form.alias: valibot says taken',
    'form.form.ranges.1.to: ends too early',
  ]);
  assert.equal(await issuesOf('mutation { submit(form: { form: { name: " a " } }) }'), ['form.form.name: too short']);
});

test("the method gets the schema's output, with nothing lost that the schema does not mention", async () => {
  const got = [];
  await dataOf(
    schema,
    'mutation { submit(form: { form: { name: " Ada ", ranges: [{ from: 1, to: 2, label: "kept" }] } }) }',
    got,
  );
  assert.instance(got[0], Form);
  assert.equal(received(got), [{ name: 'Ada', ranges: [{ from: 1, to: 2, label: 'kept' }] }]);
});

test('validation runs after the wrappers and before input construction, without a promise if no schema makes one', () => {
  const ask = (code) => {
    steps.length = 0;
    return [
      graphqlSync({ schema, source: `{ ordered(code: ${code}, range: { from: 1, to: 1 }) }` }).data?.ordered,
      ...steps,
    ];
  };
  assert.equal(ask(5), [51, 'wrapper', 'validation 50', 'input', 'method']);
  assert.equal(ask(50), [undefined, 'wrapper', 'validation 500']);
});

test("the arguments of a client's directive are validated too", async () => {
  assert.equal(await issuesOf('{ page @Within(range: { from: 2, to: 1 }) { __typename } }'), [
    'range.to: ends too early',
  ]);
});

test('so are a type that is made from a validated class, and the arguments of PageArgs', async () => {
  assert.equal(await issuesOf('{ noted(range: { from: 2, to: 1 }) }'), ['range.to: ends too early']);
  assert.equal(await issuesOf('{ few(first: 3) }'), ['first: too large']);
});

test('what is no Standard Schema is refused', () => {
  assert.throws(() => Validate((value) => value), /needs a Standard Schema/);
});

test('our execute returns the extensions of its own run, beside errors that keep theirs', async () => {
  const document = parse('query ($key: String!, $delay: Int!) { traced(key: $key, delay: $delay) }');
  const shared = { schema, document, contextValue: {}, rootValue: {} };
  const results = await Promise.all(
    [
      ['slow', 10],
      ['failing', 0],
    ].map(([key, delay]) => execute({ ...shared, variableValues: { key, delay } })),
  );
  assert.equal(
    results.map(({ extensions }) => extensions),
    [{ slow: { delay: 10 } }, { failing: { delay: 0 } }],
  );
  assert.equal(received(results[1]).errors[0].extensions, { code: 'SOLD_OUT', left: 0 });
});

test("it is otherwise graphql's execute: synchronous when it can be, and without extensions when there are none", () => {
  assert.equal(
    received(
      execute({
        schema,
        document: parse('query A { __typename } query B { page { repeat(times: 1) } }'),
        operationName: 'B',
      }),
    ),
    { data: { page: { repeat: 'x' } } },
  );
});

test.run();
