import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Notice } from '../fixtures/builds/notice.js';
import { buildFixture, dataOf, listen } from '../support/api.js';
import { database } from '../support/database.js';

test("the builds of one database hear each other's writes, through their rules", async () => {
  const schemas = [];
  for (const name of ['writing', 'watching', 'watching', 'writing'])
    schemas.push(await buildFixture(`builds/${name}`, { database, strict: true }));
  await database.sync();
  const heard = [];
  for (const schema of schemas.slice(1, 3))
    heard.push(await listen(schema, 'subscription { noticeChanged { node { text } } }', { user: 'ada' }));

  const post = (schema, user, text) =>
    dataOf(schema, `mutation { createNotice(input: { owner: "${user}", text: "${text}" }) { id } }`, { user });
  for (const [index, schema] of schemas.entries()) {
    await post(schema, 'ben', 'hidden');
    await post(schema, 'ada', `build ${index}`);
  }
  await database.unrestricted(Notice).create({ owner: 'ada', text: 'job' });
  // Each hears its own build at least, so a lost event fails the comparison and does not hang.
  for (const schema of schemas.slice(1, 3)) await post(schema, 'ada', 'end');

  for (const events of heard) {
    const texts = [];
    for await (const { data } of events) {
      texts.push(data.noticeChanged.node.text);
      if (texts.at(-1) === 'end') break;
    }
    assert.equal(texts, ['build 0', 'build 1', 'build 2', 'build 3', 'job', 'end']);
  }
});

test.run();
