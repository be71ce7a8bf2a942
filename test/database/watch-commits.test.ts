// What a commit costs its subscribers, and how long a verdict on them lasts.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { counts, shouts } from '../fixtures/tables-fair/model.js';
import { pause } from '../support/api.js';
import { database, statementsOf } from '../support/database.js';
import { createAll, fairOn, follow, reset, times } from '../support/fair.js';
import { until } from '../support/servers.js';

const schema = await fairOn(database);

const notes = (user) => follow(schema, 'noteChanged { node { text } }', user);
const note = (owner, text) => createAll(schema, [{ owner, text }], owner);
const demote = () => database.sql`update fair.member set is_admin = false where name = 'root'`;
const TEXTS = times(200, (index) => `n${index}`);

test.before.each(() => reset(database));

test('the authorizer is asked, and the rule made, once for each commit and subscriber', async () => {
  const create = () =>
    createAll(
      schema,
      TEXTS.map((text) => ({ owner: 'ada', text })),
    );
  Object.assign(counts, { authorizer: 0, rule: 0 });
  await create();
  const alone = { ...counts };
  const subscribers = await Promise.all(times(10, () => notes('ada')));
  Object.assign(counts, { authorizer: 0, rule: 0 });
  await create();
  for (const each of subscribers) assert.equal(await each.upTo('n199'), TEXTS);
  assert.equal(counts, { authorizer: alone.authorizer + 10, rule: alone.rule + 10 });
});

test("a rule over a relation judges a commit's rows together", async () => {
  const users = times(10, (index) => (index % 2 ? 'ada' : 'ben'));
  const subscribers = await Promise.all(users.map((user) => follow(schema, 'cardChanged { node { text } }', user)));
  const inputs = TEXTS.flatMap((text) => [
    { text: `ada ${text}`, folderId: 1 },
    { text: `ben ${text}`, folderId: 2 },
  ]);
  const statements = await statementsOf(async () => {
    await createAll(schema, inputs, 'root', 'Card');
    assert.equal(
      await Promise.all(subscribers.map((each) => each.upTo('n199'))),
      users.map((user) => TEXTS.map((text) => `${user} ${text}`)),
    );
  });
  assert.ok(statements.length <= 40, `${statements.length} statements`);
});

test("another tenant's rows take no room in the buffer of a subscriber who is not reading", async () => {
  const ada = await notes('ada');
  await note('ada', 'first');
  const inputs = times(5500, () => ({ owner: 'ben', text: 'hidden' }));
  for (const _ of [1, 2]) await createAll(schema, inputs, 'ben');
  await note('ada', 'last');
  assert.equal(await ada.upTo('last'), ['first', 'last']);
});

test('the next commit is judged without what the authorizer no longer provides', async () => {
  const root = await notes('root');
  await note('ben', 'seen');
  assert.is(await root.next(), 'seen');
  await demote();
  await note('ben', 'hidden');
  await note('root', 'own');
  assert.equal(await root.upTo('own'), ['own']);
});

test('a subscriber who is no longer admitted is refused at the next commit', async () => {
  const ada = await notes('ada');
  await database.sql`delete from fair.member where name = 'ada'`;
  await createAll(schema, [{ owner: 'ada', text: 'hidden' }]);
  assert.equal(await ada.upTo('hidden'), ['! FORBIDDEN']);
});

test('an event that has waited for its subscriber is judged again', async () => {
  const [root, ada] = [await notes('root'), await notes('ada')];
  counts.rule = 0;
  await createAll(
    schema,
    ['ben', 'ada', 'root'].map((owner) => ({ owner, text: `of ${owner}` })),
  );
  await until(() => counts.rule >= 3);
  await demote();
  await database.sql`delete from fair.member where name = 'ada'`;
  await pause(5100);
  assert.equal([await root.upTo('root'), await ada.upTo('ada')], [['of root'], ['! FORBIDDEN']]);
});

test('the build option reauthorize asks again for each event, and forgets what was provided', async () => {
  const strict = await fairOn(database, { reauthorize: true });
  const [kept, asked] = await Promise.all([schema, strict].map((each) => follow(each, 'noted { text }', 'root')));
  const next = (...owners) => {
    for (const owner of owners) shouts.next(owner);
    return Promise.all([kept.next(), asked.next()]);
  };
  assert.equal(await next('ada'), ['ada', 'ada']);
  await demote();
  assert.equal(await next('ben', 'root'), ['ben', 'root']);
  await database.sql`delete from fair.member where name = 'root'`;
  assert.equal(await next('root'), ['root', '! FORBIDDEN']);
  await kept.upTo('root');
});

test.run();
