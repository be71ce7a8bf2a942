import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { lookups } from '../fixtures/writes/writes.js';
import { buildFixture, dataOf, outcomeOf, pause } from '../support/api.js';

const schema = await buildFixture('writes');
const given = async (field) => Object.values(await dataOf(schema, `{ ${field} }`))[0];

test("a Partial invents no values, from the class's defaults or from its validator's", async () => {
  assert.equal(await given('patch(changes: { title: " ab " })'), { title: 'ab' });
  assert.equal(await given('patch(changes: { tags: ["a"] })'), { tags: ['a'] });
  assert.equal((await outcomeOf(schema, '{ patch(changes: { title: "a" }) }')).errors, ['patch: BAD_USER_INPUT']);
});

test('a Pick keeps the defaults of what it requires, and is not asked for what it leaves out', async () => {
  assert.equal(await given('picked(post: {})'), { published: false, tags: [] });
});

test('when a validator sorts or filters a list, each item keeps its own unmentioned fields', async () => {
  const lines = '[{ at: 3, name: " c ", note: "third" }, { at: 1, name: "a" }, { at: 2, name: "b ", note: "second" }]';
  const [a, b, c] = [
    { at: 1, name: 'a' },
    { at: 2, name: 'b', note: 'second' },
    { at: 3, name: 'c', note: 'third' },
  ];
  assert.equal(await given(`sorted(lines: ${lines})`), [a, b, c]);
  assert.equal(await given(`filtered(lines: ${lines})`), [c, b]);
});

test('items that a validator rewrites keep their places, unless it may have moved them, which is an error', async () => {
  const lines = '(lines: [{ at: 30, name: "last" }, { at: 10, name: "first" }])';
  assert.equal(await given(`doubled${lines}`), [
    { at: 60, name: 'last' },
    { at: 20, name: 'first' },
  ]);
  assert.match((await outcomeOf(schema, `{ renumbered${lines} }`)).errors[0], 'cannot be put back');
});

test('the default of a whole destructured parameter is that of its arguments', async () => {
  assert.is(await given('limited'), 7);
});

test('what a validator strips from JSON stays stripped', async () => {
  assert.equal(await given('settings(value: { admin: true, inner: { theme: "dark", admin: true } })'), {
    inner: { theme: 'dark' },
  });
});

for (const field of ['claim', 'claim3']) {
  test(`${field}: an async refinement runs once, and its rejection fails the field alone`, async () => {
    lookups.length = 0;
    const ask = (name) => `${name}: ${field}(user: { name: "${name}" })`;
    const { data, errors } = await outcomeOf(schema, `{ ${['down', 'taken', 'free'].map(ask).join(' ')} }`);
    await pause(10);
    assert.equal(
      [data, errors.sort(), lookups],
      [
        { down: null, taken: null, free: 'free' },
        ['down: lookup failed', 'taken: BAD_USER_INPUT'],
        ['down', 'taken', 'free'],
      ],
    );
  });
}

test('an input that names a member with write: true asks its wrapper, at any depth', async () => {
  const save = async (args, isAdmin) => {
    const { data, errors } = await outcomeOf(schema, `{ save(${args}) }`, { isAdmin });
    return errors[0] ?? data.save;
  };
  const promoting = 'team: { members: [{ name: "a" }, { name: "b", role: "owner" }] }';
  assert.is(await save(promoting, false), 'save: FORBIDDEN');
  assert.is(await save(promoting, true), 'guest,owner,');
  assert.is(await save('team: { members: [{ name: "a" }] }, changes: { name: "b" }', false), 'guest,');
  for (const role of ['null', '"guest"'])
    assert.is(await save(`team: { members: [] }, changes: { role: ${role} }`, false), 'save: FORBIDDEN');
});

test.run();
