import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { shouts } from '../fixtures/tables-fair/model.js';
import { database } from '../support/database.js';
import { aliased, answerOf, context, createAll, fairOn, linesOf, reset, STREAMS, TRANSPORTS } from '../support/fair.js';
import { until, withServer } from '../support/servers.js';

const schema = await fairOn(database);

const REFUSAL = { code: 'LIMIT_EXCEEDED', limit: 'responseBytes' };
const served = (options, use) => withServer(schema, { context, limits: { responseBytes: 100_000 }, ...options }, use);
const fill = () =>
  database.sql`insert into fair.note (owner, text, is_sealed) select 'ada', repeat('x', 30000), false from generate_series(1, 10)`;

test.before.each(() => reset(database));

for (const [transport, send] of Object.entries(TRANSPORTS))
  for (const compile of [true, false])
    test(`${transport}, compile ${compile}: too large an answer, or too much read for one, is refused`, async () => {
      await fill();
      await served({ compile }, async (url, logged) => {
        const ask = (query) => answerOf(send(url, query));
        for (const query of [
          '{ notes { nodes { text } } }',
          `{ note(id: 1) ${aliased(4, 'text')} }`,
          '{ byRepository }',
          '{ bySql }',
          '{ words(count: 20000) }',
          'mutation { sign(length: 100000) }',
        ]) {
          const refusal = await ask(query);
          const ran = query.startsWith('mutation') && { ran: ['sign'] };
          assert.equal(refusal.errors?.[0].extensions, { ...REFUSAL, ...ran }, query);
          assert.match(refusal.errors[0].message, 'raise limits.responseBytes');
          assert.ok(JSON.stringify(refusal).length < 1000, query);
        }
        assert.is((await ask('{ notes(first: 2) { nodes { text } } }')).data.notes.nodes[1].text.length, 30_000);
        assert.equal(await database.sql`select text from fair.note where id > 10`, [{ text: 'signed' }]);
        assert.equal(logged, []);
      });
    });

test('an answer of exactly the limit is served, and one of a byte more is not', () =>
  served({}, async (url) => {
    const length = 100_000 - '{"data":{"sign":""}}'.length;
    const sign = (more) => answerOf(TRANSPORTS.HTTP(url, `mutation { sign(length: ${length + more}) }`));
    assert.is((await sign(0)).data.sign.length, length);
    assert.equal((await sign(1)).errors[0].extensions, { ...REFUSAL, ran: ['sign'] });
  }));

test('by default an answer of 90 MB is refused, on a first and a repeated run, and one of 30 MB is served', async () => {
  await fill();
  await served({ limits: {} }, async (url) => {
    const copies = (count) => answerOf(TRANSPORTS.HTTP(url, `{ notes { nodes ${aliased(count, 'text')} } }`));
    for (const _ of [1, 2]) assert.equal((await copies(300)).errors[0].extensions, REFUSAL);
    assert.is((await copies(100)).data.notes.nodes[9].a99.length, 30_000);
  });
});

for (const [transport, send] of Object.entries(STREAMS)) {
  test(`${transport}: each event counts for itself, and one that is too large fails alone`, () =>
    served({}, async (url) => {
      const client = send(url, 'subscription { shouted }');
      await until(() => shouts.observed);
      // The last would fit if characters were counted.
      for (const text of ['x'.repeat(60_000), 'x'.repeat(100_000), 'x'.repeat(60_000), 'é'.repeat(60_000)])
        shouts.next(text);
      assert.equal(
        (await linesOf(client, 4)).map((line) => line.slice(0, 4)),
        ['xxxx', '! LI', 'xxxx', '! LI'],
      );
      client.stop();
      await until(() => !shouts.observed);
    }));

  test(`${transport}: what a subscription reads does not add up over its events`, async () => {
    const opened = [];
    const plugins = [{ onSubscribe: () => ({ onSubscribeResult: ({ result }) => void opened.push(result) }) }];
    await database.sql`insert into fair.card (text, folder_id) values (repeat('x', 40000), 1)`;
    await served({ plugins }, async (url) => {
      const client = send(
        url,
        'subscription { cardChanged { node { folder { cards(first: 1) { nodes { text } } } } } }',
      );
      await until(() => opened.length > 0);
      await createAll(schema, Array(4).fill({ text: 'small', folderId: 1 }), 'ada', 'Card');
      assert.equal(
        (await linesOf(client, 4)).map((line) => line.length),
        Array(4).fill(40_000),
      );
      client.stop();
    });
  });
}

test.run();
