import { graphql } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, received } from '../support/api.js';

const denials = [];
const schema = await buildFixture('member-rules', { federation: true, onDenied: (denial) => denials.push(denial) });

/** What the listener is told of an operation whose one error is a bare `FORBIDDEN`. */
async function toldOf(source, user?) {
  denials.length = 0;
  const { errors } = received(await graphql({ schema, source, contextValue: { user } }));
  assert.equal(
    errors.map(({ message, extensions }) => [message, extensions]),
    [['Forbidden', { code: 'FORBIDDEN' }]],
  );
  return [...denials];
}

test('env.allows is env.check as a boolean, and like a row or a member that is left out, no denial', async () => {
  denials.length = 0;
  assert.equal(await dataOf(schema, '{ diaries { canEdit } people { salary } }', { user: 'ada' }), {
    diaries: [{ canEdit: true }, { canEdit: false }],
    people: [{ salary: 5 }, { salary: null }],
  });
  assert.equal(denials, []);
});

test('onDenied is told which authorizer has refused', async () => {
  assert.equal(await toldOf('{ people { name } }'), [
    { guard: 'SignedIn', type: undefined, operation: 'query', coordinate: 'Query.people' },
  ]);
});

test('onDenied is told which rule has refused a required value or env.check', async () => {
  const denial = (guard, operation, coordinate) => [{ guard, type: 'Diary', operation, coordinate }];
  assert.equal(await toldOf('{ diary(name: "ben") { name } }', 'ada'), denial('OwnInCode', 'read', 'Query.diary'));
  assert.equal(await toldOf('{ edit(isOpen: true) }', 'ben'), denial('OwnInCode', 'update', 'Query.edit'));
  assert.equal(await toldOf('{ edit(isOpen: false) }', 'ada'), denial('An inline rule', 'update', 'Query.edit'));
});

test("onDenied is told of a subclass's rule on a required member", async () => {
  assert.equal(await toldOf('{ shy(name: "ben") { nickname } }', 'ada'), [
    {
      guard: 'Own',
      type: 'Shy',
      operation: 'read',
      coordinate: 'Person.nickname',
    },
  ]);
});

test.run();
