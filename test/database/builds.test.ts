import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Slip } from '../fixtures/builds/narrow/model.js';
import { Notice } from '../fixtures/builds/notice.js';
import { buildFixture, dataOf, drain, listen } from '../support/api.js';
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

test("another build's write is put to the subscriber's own authorizer", async () => {
  const guarded = await buildFixture('builds/guarded', { database, strict: true });
  await buildFixture('builds/writing', { database, strict: true });
  await database.sync();
  const context = { user: 'ada', isStaff: true };
  const events = await listen(guarded, 'subscription { noticeChanged { node { text } } }', context);
  const notices = database.unrestricted(Notice);

  await notices.create({ owner: 'ada', text: 'before' });
  assert.is((await events.next()).value.data.noticeChanged.node.text, 'before');
  context.isStaff = false;
  await notices.create({ owner: 'ada', text: 'after' });
  assert.equal(await drain(events), ['! FORBIDDEN']);
});

test("a change from another class of the table is not shown without the column that the subscriber's rule needs", async () => {
  const watching = await buildFixture('builds/watching', { database, strict: true });
  await database.sync();
  await buildFixture('builds/narrow', { database, strict: true });
  const { id } = await database.unrestricted(Notice).create({ owner: 'ben', text: 'hidden' });
  const events = await listen(watching, 'subscription { noticeChanged { node { text } } }', { user: 'ada' });

  await database.unrestricted(Slip).update(id, { text: 'still hidden' });
  await database.unrestricted(Notice).create({ owner: 'ada', text: 'own' });
  const { data, errors } = (await events.next()).value;
  assert.is(data, null);
  assert.equal(
    errors.map(({ message }) => message),
    ['A condition asks for owner, which this row lacks. Keep it in the object, if only as null.'],
  );
  assert.is((await events.next()).value.data.noticeChanged.node.text, 'own');
  await events.return();
});

test.run();
