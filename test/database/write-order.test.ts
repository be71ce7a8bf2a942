import { graphql } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { load, schema, storedState } from './teams/stored.js';

/** Ada is an admin of the first team, and a plain member of the second. */
async function answerTo(field) {
  await load({
    Team: [1, 2].map((id) => ({ id, name: `team ${id}` })),
    Seat: [1, 2].map((id) => ({ id, teamId: id, person: 'ada', isAdmin: id === 1 })),
    Doc: [{ id: 1, teamId: 1, title: 'plan', reader: 'all', isLive: true, stamp: 4 }],
    Label: [],
    Link: [],
  });
  const { errors } = await graphql({ schema, source: `mutation { ${field} { id } }`, contextValue: { user: 'ada' } });
  return [
    errors?.[0].extensions.code,
    errors?.[0].extensions.index,
    (await storedState()).Doc.map(({ title }) => title),
  ];
}

test('the rows that an upsert updates earn no permission for those that it creates', async () => {
  for (const title of ['coup', 'usurp', 'rise'])
    assert.equal(
      await answerTo(
        `upsertDocs(inputs: [{ id: 1, teamId: 1, title: "${title}" }, { id: 2, teamId: 2, title: "new" }])`,
      ),
      ['FORBIDDEN', 1, ['plan']],
    );
});

test("a member's refusal comes before a @Before hook's error", async () => {
  const create = (more) => answerTo(`createDoc(input: { id: 2, teamId: 1, title: "balk", isLive: false, ${more} })`);
  assert.equal(await create('note: "x"'), ['FORBIDDEN', undefined, ['plan']]);
  assert.equal(await create(''), ['BEFORE_HOOK', undefined, ['plan']]);
});

test.run();
