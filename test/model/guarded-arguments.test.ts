import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { brief, buildFixture, dataOf, drain, listen, outcomeOf, received } from '../support/api.js';

const schema = await buildFixture('guarded-arguments');
const [guest, admin] = [{}, { isAdmin: true }];
const sorted = ({ data, errors }) => ({ data, errors: errors.toSorted() });

/** Nobody but an admin gets `data`. */
async function needsAdmin(source, path, data, variables?) {
  assert.equal((await outcomeOf(schema, source, guest, variables)).errors, [`${path}: FORBIDDEN`], source);
  assert.equal(await dataOf(schema, source, admin, variables), data);
}

test('anybody may leave a guarded argument out, or send its default', async () => {
  assert.equal(await dataOf(schema, '{ posts same: posts(drafts: false) optional computed renamed sized }', guest), {
    posts: 'false',
    same: 'false',
    optional: 'undefined',
    computed: '2',
    renamed: 'false',
    sized: 9,
  });
  const source = 'query ($unsent: Boolean, $same: Boolean! = false) { optional(drafts: $unsent) posts(drafts: $same) }';
  assert.equal(await dataOf(schema, source, guest), { optional: 'undefined', posts: 'false' });
});

test("the guard is asked about a literal, a variable and a variable's default", async () => {
  await needsAdmin('{ posts(drafts: true) }', 'posts', { posts: 'true' });
  await needsAdmin('query ($d: Boolean!) { posts(drafts: $d) }', 'posts', { posts: 'true' }, { d: true });
  await needsAdmin('query ($d: Boolean! = true) { posts(drafts: $d) }', 'posts', { posts: 'true' });
  await needsAdmin('{ renamed(all: true) }', 'renamed', { renamed: 'true' });
  await needsAdmin('mutation { publish(drafts: true) }', 'publish', { publish: 'true' });
});

test('without a constant default, it is asked about any value, null too', async () => {
  await needsAdmin('{ optional(drafts: null) }', 'optional', { optional: 'null' });
  await needsAdmin('{ required(drafts: false) }', 'required', { required: 'false' });
  await needsAdmin('{ computed(since: "2") }', 'computed', { computed: '2' });
});

test('a default of any kind counts as not sent, and nothing else does', async () => {
  const kinds = 'live 1 a 1 false 10';
  assert.equal(await dataOf(schema, '{ kinds partly }', guest), { kinds, partly: 'undefined' });
  for (const same of [
    'status: Live',
    'depth: Shallow',
    'tags: "a"',
    'owner: 1',
    'owner: "1"',
    'scope: {}',
    'scope: { limit: 10 }',
  ])
    assert.equal(await dataOf(schema, `{ kinds(${same}) }`, guest), { kinds }, same);
  assert.equal(await dataOf(schema, '{ partly(options: {}) }', guest), { partly: 'undefined' });
  for (const [other, shown] of [
    ['status: Draft', 'draft 1 a 1 false 10'],
    ['depth: Deep', 'live 2 a 1 false 10'],
    ['tags: []', 'live 1  1 false 10'],
    ['owner: 2', 'live 1 a 2 false 10'],
    ['scope: { drafts: true }', 'live 1 a 1 true 10'],
  ])
    await needsAdmin(`{ kinds(${other}) }`, 'kinds', { kinds: shown });
});

test('it judges the value that a wrapper has put in with withArgs', async () => {
  await needsAdmin('{ widened }', 'widened', { widened: 'true' });
  assert.equal(await dataOf(schema, '{ narrowed(drafts: true) }', guest), { narrowed: 'false' });
});

test('all guards must admit, and the fetcher gives them the value', async () => {
  await needsAdmin('{ sized(size: 5) }', 'sized', { sized: 5 });
  assert.equal(await outcomeOf(schema, '{ sized(size: 6) }', admin), {
    data: { sized: null },
    errors: ['sized: At most 5.'],
  });
});

test('a guard that wants another value than was sent refuses the call', async () => {
  assert.equal(
    await outcomeOf(schema, '{ reset(drafts: true) capped(size: 11) blanked(size: 1) }', guest).then(sorted),
    {
      data: { reset: null, capped: null, blanked: null },
      errors: ['blanked: FORBIDDEN', 'capped: FORBIDDEN', 'reset: FORBIDDEN'],
    },
  );
  assert.equal(await dataOf(schema, '{ reset(drafts: false) capped(size: 10) }', guest), {
    reset: 'false',
    capped: 10,
  });
});

test('it guards one member of a destructured parameter, or of PageArgs', async () => {
  assert.equal(await dataOf(schema, '{ spread(word: "a") paged(first: 5) { totalCount } }', guest), {
    spread: 'a false',
    paged: { totalCount: 1 },
  });
  await needsAdmin('{ spread(word: "a", drafts: true) }', 'spread', { spread: 'a true' });
  await needsAdmin('{ paged(drafts: true) { totalCount } }', 'paged', { paged: { totalCount: 2 } });
  await needsAdmin('{ paged(last: 1) { totalCount } }', 'paged', { paged: { totalCount: 1 } });
});

test('it is asked on subscribing', async () => {
  const source = 'subscription { events(drafts: true) }';
  assert.equal(brief(received(await listen(schema, source, guest))).errors, ['events: FORBIDDEN']);
  assert.equal(await drain(await listen(schema, source, admin)), ['true']);
  assert.equal(await drain(await listen(schema, 'subscription { events }', guest)), ['false']);
});

test('it holds in a subclass, behind a parent or an interface, in a copy and for a plain row', async () => {
  for (const root of ['essay', 'post', 'paper', 'readable']) {
    assert.equal(await dataOf(schema, `{ ${root} { text } }`, guest), { [root]: { text: 'essay false' } });
    await needsAdmin(`{ ${root} { text(drafts: true) } }`, `${root}.text`, { [root]: { text: 'essay true' } });
  }
  await needsAdmin('{ picked { text(drafts: true) } }', 'picked.text', { picked: { text: 'paper true' } });
  await needsAdmin('{ shelf { count(drafts: true) } }', 'shelf.count', { shelf: { count: 2 } });
});

test('it holds on an extension, batched or not', async () => {
  for (const field of ['notes', 'votes']) {
    assert.equal(await dataOf(schema, `{ essay { ${field} } }`, guest), { essay: { [field]: 'false' } });
    await needsAdmin(`{ essay { ${field}(drafts: true) } }`, `essay.${field}`, { essay: { [field]: 'true' } });
  }
});

test.run();
