import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture } from '../support/api.js';
import { database } from '../support/database.js';
import { execAll, mutationsOf } from '../support/mutations.js';

const schema = await buildFixture('tables-sets', { database, strict: true });
await database.sync();

const [log, links] = [[], []];
const { mutate, codeOf, empty } = mutationsOf(schema, 'sets', { log, links });
const create = (...titles) => `createArticles(inputs: [${titles.map((title) => `{ title: "${title}" }`)}]) { title }`;

test.before.each(async () => {
  log.length = links.length = 0;
  await empty();
});

test("a static hook gets a statement's rows once, even if it takes a repository", async () => {
  assert.equal(await mutate(create(' a ', 'b')), [{ title: 'a' }, { title: 'b' }]);
  assert.equal(log.splice(0), ['before 2, with 0 stored', 'after 1,2', 'committed a,b']);
  assert.equal(await mutate('updateArticle(id: 2, input: { title: " c " }) { title }'), { title: 'c' });
  await mutate('deleteArticles(ids: [2, 1]) { id }');
  assert.equal(log, ['after 2', 'after 2,1']);
});

test('the rules judge what it leaves, and its throw undoes all', async () => {
  assert.is(await codeOf(create('a', ' banned ')), 'FORBIDDEN');
  assert.is(await codeOf(create('a', 'broken')), 'Not indexed.');
  assert.equal(log, ['before 2, with 0 stored', 'before 2, with 0 stored']);
});

test('the nested rows of several parents share a call', async () => {
  const input = (...texts) => `{ title: "t", remarks: { create: [${texts.map((text) => `{ text: "${text}" }`)}] } }`;
  await mutate(`createArticles(inputs: [${input('a', 'b')}, ${input('c')}]) { id }`);
  assert.equal(
    log.filter((line) => line.startsWith('remarks')),
    ['remarks a,b,c'],
  );
});

test("a change's links are the keys that its nested forms named", async () => {
  await execAll('insert into sets.tag values (1), (2), (3)', "insert into sets.remark (text) values ('r')");
  await mutate('createArticle(input: { title: "t", tags: { connect: [1, 2] } }) { id }');
  await mutate(
    'updateArticle(id: 1, input: { tags: { connect: [3], disconnect: [1] }, remarks: { connect: [1] } }) { id }',
  );
  await mutate('updateArticle(id: 1, input: { title: "u", tags: { connect: [] } }) { id }');
  assert.equal(links, [
    { tags: { connected: [1, 2], disconnected: [] } },
    { tags: { connected: [3], disconnected: [1] }, remarks: { connected: [1], disconnected: [] } },
    {},
  ]);
});

test.run();
