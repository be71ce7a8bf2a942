// What a subscriber is told of a row that an update takes away from them.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { run } from '../support/api.js';
import { database } from '../support/database.js';
import { createAll, fairOn, follow, mutate, reset } from '../support/fair.js';

const schema = await fairOn(database);

const notes = (user, args = 'leaving: true') =>
  follow(schema, `noteChanged(${args}) { kind node { owner text code } }`, user);
const update = (input, id = 1) => mutate(schema, `updateNote(id: ${id}, input: { ${input} })`);
const finish = () =>
  createAll(
    schema,
    ['ada', 'ben', 'cy'].map((owner) => ({ owner, text: 'end', code: 'c' })),
  );
/** What came before the end, which each test's filter lets through. */
const told = async (subscriber) => {
  const lines = await subscriber.upTo(' end');
  assert.match(lines.pop(), /^CREATED \w+ end/);
  return lines;
};

test.before.each(async () => {
  await reset(database);
  await createAll(schema, [{ owner: 'ada', text: 'open', code: 'c' }]);
});

test('a row that leaves the filter is REMOVED once, as it was, and only for those who ask', async () => {
  const filter = 'where: { text: { in: ["open", "end"] } }';
  const subscribers = await Promise.all(
    [', leaving: true', ', leaving: false', ''].map((leaving) => notes('ada', filter + leaving)),
  );
  for (const text of ['closed', 'archived', 'open']) await update(`text: "${text}"`);
  await mutate(schema, 'deleteNote(id: 1)');
  await finish();
  const later = ['UPDATED ada open c', 'DELETED ada open c'];
  assert.equal(await Promise.all(subscribers.map(told)), [['REMOVED ada open c', ...later], later, later]);
});

test('a row that leaves sight shows none of its new values, and its new reader none of the old', async () => {
  const subscribers = await Promise.all(['ada', 'ben', 'cy'].map((user) => notes(user)));
  await update('owner: "ben", text: "secret", code: "new"');
  await finish();
  assert.equal(await Promise.all(subscribers.map(told)), [['REMOVED ada open c'], ['UPDATED ben secret new'], []]);
});

test('of a bulk update, each subscriber loses their own rows, among rows that are alike afterwards', async () => {
  await createAll(
    schema,
    ['ben', 'ada', 'ben'].map((owner, index) => ({ owner, text: `n${index}` })),
  );
  const subscribers = await Promise.all(['ada', 'ben'].map((user) => notes(user)));
  const inputs = [2, 1, 4, 3].map((id) => `{ id: ${id}, input: { owner: "cy" } }`);
  await mutate(schema, `updateNotes(updates: [${inputs}])`);
  await finish();
  assert.equal(await Promise.all(subscribers.map(told)), [
    ['REMOVED ada open c', 'REMOVED ada n1 null'],
    ['REMOVED ben n0 null', 'REMOVED ben n2 null'],
  ]);
});

test('a removed row hides the columns that it hid before, though the update has opened them', async () => {
  await update('isSealed: true');
  const [ada, guessing] = [await notes('ada'), await notes('ada', 'leaving: true, where: { code: { equals: "c" } }')];
  await update('owner: "ben", isSealed: false');
  await finish();
  assert.equal([await told(ada), await told(guessing)], [['REMOVED ada open null'], []]);
});

test('a row leaves a filter on a column that the update hides', async () => {
  const ada = await notes('ada', 'leaving: true, where: { code: { equals: "c" } }');
  await update('isSealed: true');
  await update('text: "sealed"');
  await finish();
  assert.equal(await told(ada), ['REMOVED ada open c']);
});

test('a row that one write creates and hides, or shows and hides, gives nothing', async () => {
  await update('owner: "ben"');
  const subscribers = await Promise.all(['ada', 'ben'].map((user) => notes(user)));
  await createAll(schema, [{ owner: 'ada', text: 'hand on' }]);
  await update('owner: "ada", text: "hand on"');
  await finish();
  assert.equal(await Promise.all(subscribers.map(told)), [[], ['REMOVED ben open c']]);
});

test('a row leaves a rule over a relation, and cannot be reached again through its old parent', async () => {
  await createAll(schema, [{ text: 'open', folderId: 1 }], 'ada', 'Card');
  const field =
    'cardChanged(leaving: true) { kind node { text folder { owner cards { totalCount nodes { text } } } } }';
  const [ada, ben] = await Promise.all(['ada', 'ben'].map((user) => follow(schema, field, user)));
  await mutate(schema, 'updateCard(id: 1, input: { text: "secret", folderId: 2 })');
  assert.equal(await ada.upTo('REMOVED'), ['REMOVED open ada 0']);
  assert.equal(await ben.upTo('UPDATED'), ['UPDATED secret ben 1 secret']);
});

test('a write that is rolled back removes nothing', async () => {
  const ada = await notes('ada');
  const inputs = '[{ id: 1, input: { owner: "ben" } }, { id: 99, input: { owner: "ben" } }]';
  const { errors } = await run(schema, `mutation { updateNotes(updates: ${inputs}) { id } }`, { user: 'root' });
  assert.is(errors[0].extensions.code, 'NOT_FOUND');
  await finish();
  assert.equal(await told(ada), []);
});

test.run();
