import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, cli, outputOf } from '../support/projects.js';

const audit = (...flags) => outputOf(cli(checkout, 'audit', 'test/fixtures/replaced', ...flags));

test('the audit shows a replaced field with the guards that it keeps', async () => {
  const text = await audit();
  assert.match(text, /Person\.address +full: @Role\(\{ role: 'hr' \}\) +\(overrides the entity's\)/);
  assert.match(text, /Person\.phone +@Role\(\{ role: 'hr' \}\) +@Role\(\{ role: 'staff' \}\) +\(overrides/);
  const { fields } = JSON.parse(await audit('--json'));
  const entryOf = (name) => {
    const {
      authorizer,
      wrappers,
      arguments: guarded,
      overrides,
    } = fields.find(({ coordinate }) => coordinate === name);
    return [authorizer, wrappers, guarded, overrides];
  };
  assert.equal(['Person.address', 'Manager.badge', 'Query.people'].map(entryOf), [
    ['Open', [], { full: ['Role'] }, true],
    ['Admins', [], undefined, true],
    ['Open', [], undefined, undefined],
  ]);
});

test("it shows the guarded arguments of root fields and of an entity's own", async () => {
  const { fields, wrappedMembers } = JSON.parse(
    await outputOf(cli(checkout, 'audit', 'test/fixtures/guarded-arguments', '--json')),
  );
  const guardsOf = (name) => [...fields, ...wrappedMembers].find(({ coordinate }) => coordinate === name).arguments;
  assert.equal(
    ['Query.sized', 'Query.paged', 'Essay.text'].map((name) =>
      Object.entries(guardsOf(name))
        .map(([key, guards]) => [key, guards])
        .sort(),
    ),
    [
      [['size', ['AtMost', 'Admin']]],
      [
        ['drafts', ['Admin']],
        ['last', ['Admin']],
      ],
      [['drafts', ['Admin']]],
    ],
  );
});

test.run();
