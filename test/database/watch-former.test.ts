// No state from within a transaction, and none from before access was given, earns a subscriber an event.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { database } from '../support/database.js';
import { follow, mutate } from '../support/fair.js';

const schema = await buildFixture('tables-granted', { database });
await database.sync();

/** What Ben is told of a mutation, on a project with one task. */
async function told(mutation, { isPublic = true, isBanned = false, isDraft = false } = {}) {
  await database.sql`truncate granted.project, granted.guest restart identity cascade`;
  await database.sql`insert into granted.project (is_public) values (${isPublic}), (true)`;
  await database.sql`insert into granted.guest (name) values ('ben')`;
  await database.sql`insert into granted.ban (name, project_id) values (${isBanned ? 'ben' : 'cy'}, 1)`;
  await database.sql`insert into granted.task (id, title, is_draft, cost, project_id) values (1, 'old', ${isDraft}, 9, 1)`;
  const ben = await follow(schema, 'taskChanged(leaving: true) { kind node { title cost } }', 'ben');
  await mutate(schema, `mutation { ${mutation} }`);
  await mutate(schema, 'createTask(input: { id: 9, title: "end", projectId: 2 })');
  const lines = await ben.upTo(' end');
  assert.is(lines.pop(), 'CREATED end null');
  return lines;
}

test('a row is judged only as its transaction found it or left it', async () => {
  for (const [id, steps, expected, start] of [
    [2, ['create', 'hide'], []],
    [2, ['create', 'delete'], []],
    [2, ['create', 'next', 'last'], ['CREATED new null', 'UPDATED next null', 'UPDATED last null']],
    [1, ['secret', 'hide'], ['REMOVED old null']],
    [1, ['secret', 'delete'], ['DELETED old null']],
    [1, ['show', 'hide'], [], { isDraft: true }],
    [1, ['show', 'delete'], [], { isDraft: true }],
  ])
    assert.equal(await told(`steps(id: ${id}, steps: ${JSON.stringify(steps)})`, start), expected, String(steps));
});

for (const [kind, change] of [
  ['DELETED', 'tasks: { delete: [1] }'],
  ['REMOVED', 'tasks: { update: [{ id: 1, input: { isDraft: true } }] }'],
]) {
  const beside = (input, start?) => told(`updateProject(id: 1, input: { ${input}, ${change} }) { id }`, start);

  test(`${kind} is not sent beside a change to related rows that may have opened the row or a cell`, async () => {
    assert.equal(await beside('isPublic: true', { isPublic: false }), []);
    assert.equal(await beside('guests: { connect: [1] }', { isPublic: false }), []);
    assert.equal(await beside('bans: { delete: [1] }', { isBanned: true }), []);
    assert.equal(await beside('showsCosts: true'), []);
  });

  test(`${kind} is sent beside one that cannot have`, async () => {
    for (const input of ['name: "new"', 'isPublic: true', 'bans: { create: [{ name: "di" }] }'])
      assert.equal(await beside(input), [`${kind} old null`], input);
  });
}

if (process.env.ON_POSTGRES)
  test("transactions that fill an operation's share can still read outside themselves", async () => {
    const { counts } = await dataOf(schema, '{ counts(times: 12) }', { user: 'nobody' });
    assert.is(counts.length, 12);
  });

test.run();
