import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Photo } from '../fixtures/tables-columns/model.js';
import { buildFixture, dataOf, listen, outcomeOf, received, run } from '../support/api.js';
import { database, exec, failureIn } from '../support/database.js';

const schema = await buildFixture('tables-columns', { database, strict: true });
await database.sync();

const ask = async (source, variables?) => Object.values(await dataOf(schema, source, undefined, variables))[0];
const codesOf = async (source) => (await outcomeOf(schema, source)).errors;
const seat = (input) => `mutation { createSeat(input: { ${input} }) { name } }`;
const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const ALL = Buffer.from(EVERY_BYTE).toString('base64');

test.before.each(() => exec('truncate columns.photo, columns.host, columns.seat restart identity'));

test('bytes are base64 on every route, and a Uint8Array in code', async () => {
  await exec("insert into columns.host (id) values ('192.0.2.1')");
  const events = await listen(schema, 'subscription { photoChanged { node { content thumbnails } } }');
  const photo = { content: ALL, thumbnails: ['', 'XHgwMA==', ALL] };
  const create = 'mutation ($input: CreatePhotoInput!) { createPhoto(input: $input) { content thumbnails } }';
  assert.equal(await ask(create, { input: { ...photo, hostId: '192.0.2.1' } }), photo);
  assert.equal(received((await events.next()).value).data.photoChanged.node, photo);
  assert.equal(await ask('{ photo(id: 1) { content thumbnails } }'), photo);
  assert.equal(await ask('{ hosts { nodes { photos { nodes { content thumbnails } } } } }'), {
    nodes: [{ photos: { nodes: [photo] } }],
  });
  assert.equal(await dataOf(schema, '{ contents reversed(bytes: "AP8Q") }'), { contents: [ALL], reversed: 'EP8A' });
  assert.equal((await database.unrestricted(Photo).find())[0].content, EVERY_BYTE);

  // Only the part that a view of a larger buffer shows.
  await database.unrestricted(Photo).update(1, { content: EVERY_BYTE.subarray(1, 3), thumbnails: null });
  assert.equal(received((await events.next()).value).data.photoChanged.node, { content: 'AQI=', thumbnails: null });
  assert.equal(await exec("select encode(content, 'hex') as hex from columns.photo"), [{ hex: '0102' }]);
  assert.equal(await ask('mutation { deletePhoto(id: 1) { content } }'), { content: 'AQI=' });
  await events.return();
});

test('bytes are the same with bytea_output = escape', async () => {
  const contents = [
    EVERY_BYTE,
    new TextEncoder().encode('\\x41'),
    new TextEncoder().encode('x41\\101'),
    new Uint8Array(),
  ];
  await database.transaction(async (inside) => {
    await inside.sql`set local bytea_output = escape`;
    for (const content of contents) {
      const row = await inside.unrestricted(Photo).create({ content, thumbnails: contents });
      assert.equal([row.content, row.thumbnails], [content, contents]);
    }
    assert.equal(
      (await inside.unrestricted(Photo).find()).map(({ content }) => content),
      contents,
    );
  });
});

test('what is not base64 is refused', async () => {
  for (const literal of ['"A"', '"AP8Q!"', '"A P8Q"', '7'])
    assert.match((await run(schema, `{ reversed(bytes: ${literal}) }`)).errors[0].message, /Bytes|base64/, literal);
});

test('a string of another type is its text: in writes, as a key, in filters and in pages', async () => {
  const input = 'id: "192.0.2.7", opens: "9:30", pauses: ["90 minutes"], notes: "<a>b</a>"';
  const host = { id: '192.0.2.7', opens: '09:30:00', pauses: ['01:30:00'], notes: '<a>b</a>' };
  assert.equal(await ask(`mutation { createHost(input: { ${input} }) { id opens pauses notes } }`), host);
  await ask('mutation { createHost(input: { id: "192.0.2.10/24" }) { id } }');
  assert.equal(await ask('mutation { createPhoto(input: { content: "", hostId: "192.0.2.7" }) { host { opens } } }'), {
    host: { opens: '09:30:00' },
  });
  assert.equal(await dataOf(schema, '{ host(id: "192.0.2.7") { notes } none: host(id: "no address") { id } }'), {
    host: { notes: host.notes },
    none: null,
  });
  for (const [condition, ids] of [
    ['opens: { equals: "09:30:00" }', [host.id]],
    ['opens: { equals: "no time" }', []],
    ['opens: { isNull: true }', ['192.0.2.10/24']],
    ['notes: { contains: "<a>" }', [host.id]],
    ['pauses: { has: "01:30:00" }', [host.id]],
    ['id: { in: ["192.0.2.10/24", "no address"] }', ['192.0.2.10/24']],
    ['photos: { some: {} }', [host.id]],
  ])
    assert.equal(
      (await ask(`{ hosts(where: { ${condition} }) { nodes { id } } }`)).nodes.map(({ id }) => id),
      ids,
      condition,
    );

  const page = (after?) =>
    ask('query ($after: String) { hosts(first: 1, after: $after) { nodes { id } pageInfo { endCursor } } }', { after });
  const first = await page();
  assert.equal([first, await page(first.pageInfo.endCursor)].map(({ nodes }) => nodes[0].id).sort(), [
    '192.0.2.10/24',
    host.id,
  ]);
  assert.equal(await ask('mutation { updateHost(id: "192.0.2.7", input: { opens: "10:00" }) { opens } }'), {
    opens: '10:00:00',
  });
  assert.equal(await ask('mutation { deleteHost(id: "192.0.2.10/24") { id } }'), { id: '192.0.2.10/24' });
});

test("text that is no value of its type is the client's fault", async () => {
  for (const input of [
    'id: "no address"',
    'id: "192.0.2.1", opens: "25:61"',
    'id: "192.0.2.1", notes: "<a>"',
    'id: "192.0.2.1", pauses: ["soon"]',
  ])
    assert.equal(
      await codesOf(`mutation { createHost(input: { ${input} }) { id } }`),
      ['createHost: BAD_USER_INPUT'],
      input,
    );
});

test('a violated check is named', async () => {
  for (const [input, check] of [
    ['name: "a", rank: 0', 'positive'],
    ['name: "far too long", rank: 1', "it's short"],
  ]) {
    const { extensions } = (await run(schema, seat(input))).errors[0];
    assert.equal([extensions.code, extensions.check], ['BAD_USER_INPUT', check]);
  }
});

test('a unique index may ignore case, and hold only some rows', async () => {
  await ask(seat('name: "Ada", rank: 1'));
  assert.equal(await codesOf(seat('name: "ADA", rank: 2, state: held')), ['createSeat: CONFLICT']);
  assert.equal(await ask(seat('name: "ADA", rank: 2, state: gone')), { name: 'ADA' });
  assert.equal(await ask(seat(`name: "ada", rank: 3, note: "it's"`)), { name: 'ada' });
  assert.equal(
    Object.keys(schema.getQueryType().getFields()).filter((name) => name.startsWith('seatBy')),
    ['seatByRank'],
  );
});

test('rows can swap the values of a deferrable list, which holds at the commit', async () => {
  await exec("insert into columns.seat (name, rank) values ('a', 1), ('b', 2)");
  await database.transaction(async (inside) => {
    await inside.sql`update columns.seat set rank = 2 where name = 'a'`;
    await inside.sql`update columns.seat set rank = 1 where name = 'b'`;
  });
  assert.equal(await ask('{ seatByRank(rank: 1) { name } }'), { name: 'b' });
  assert.equal(await codesOf(seat('name: "c", rank: 1')), ['createSeat: CONFLICT']);
});

test('an index has its direction, and a foreign key may do without one', async () => {
  const indexes = await exec(
    "select substring(indexdef from '\\(.*') as keys from pg_indexes where schemaname = 'columns' and indexdef !~ 'UNIQUE'",
  );
  assert.equal(indexes, [{ keys: '(rank DESC, name)' }]);
  assert.match(
    (await failureIn(exec("insert into columns.photo (content, host_id) values ('', '192.0.2.9')"))).message,
    'foreign key',
  );
  assert.equal((await database.sync()).statements, []);
});

test.run();
