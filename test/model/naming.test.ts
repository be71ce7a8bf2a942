import { getArgumentValues, parse, print } from 'graphql';
import { execute, printSchema } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertType,
  buildFixture,
  dataOf,
  drain,
  failureOf,
  listen,
  outcomeOf,
  received,
  run,
} from '../support/api.js';
import { postRaw, withServer } from '../support/servers.js';

const snake = (name) => name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter}`).toLowerCase();
const asked = [];
const noting =
  (element, rename) =>
  (name, { owner, kind }) =>
    asked.push(`${element} ${kind} ${owner} ${name}`) && rename(name);
const schema = await buildFixture('naming', {
  roots: { query: 'QueryRoot', mutation: 'Changes' },
  naming: {
    type: noting('type', (name) => `Api${name}`),
    field: noting('field', snake),
    argument: noting('argument', (name) => (name === 'first' ? 'take' : snake(name))),
    enumValue: noting('enumValue', (name) => snake(name).toUpperCase()),
  },
});

test('clients see the new names, in defaults and directives too', () => {
  assertType(
    schema,
    'ApiNoteFilter',
    'input ApiNoteFilter { title_part: String! sort_order: ApiSortOrder! = NEWEST_FIRST any_of: [ApiNoteFilter!] }',
  );
  const sdl = printSchema(schema);
  assert.match(sdl, /query: QueryRoot\s+mutation: Changes\s+subscription: Subscription/);
  assert.match(sdl, 'type ApiNote implements ApiItem @Tagged(tag_name: "type") {');
  assert.match(sdl, /note_filter: ApiNoteFilter! = \{ ?title_part: "ab", sort_order: OLDEST_FIRST ?\}/);
});

test('each name is asked for with its owner and kind', () => {
  const wanted = [
    'type interface undefined Item',
    'field query Query allItems',
    'argument query Query.allItems tenantId',
    'field input NoteFilter anyOf',
    'enumValue enum SortOrder newestFirst',
    'argument directive @Tagged tagName',
  ];
  assert.equal(
    wanted.filter((each) => !asked.includes(each)),
    [],
  );
});

test("guards and rows keep the model's names", async () => {
  const source =
    '{ all_items(tenant_id: "acme") { __typename note_title loud: note_title @Tagged(tag_name: "x") ... on ApiNote { sort_order } } }';
  assert.equal(await dataOf(schema, source), {
    all_items: [{ __typename: 'ApiNote', note_title: 'Of acme', loud: 'x', sort_order: 'OLDEST_FIRST' }],
  });
  assert.equal((await outcomeOf(schema, '{ all_items(tenant_id: "other") { note_title } }')).errors, [
    'all_items: FORBIDDEN',
  ]);
  assert.equal((await outcomeOf(schema, 'mutation { drop_all }')).errors, ['drop_all: FORBIDDEN']);
  assert.equal(await drain(await listen(schema, 'subscription { note_added(tenant_id: "acme") { note_title } }')), [
    { note_title: 'Of acme' },
  ]);
});

test("a guard's args and info are those that it would have had without naming", async () => {
  const seen = [];
  const source = `query ($inner: ApiNoteFilter!) {
    all_items(tenant_id: "acme", note_filter: { title_part: "ab", sort_order: OLDEST_FIRST, any_of: [$inner] }) { ...parts }
  } fragment parts on ApiNote { tenant_id }`;
  await dataOf(schema, source, { seen }, { inner: { title_part: 'cd' } });
  const [{ args, info }] = seen;
  const expected = {
    tenantId: 'acme',
    noteFilter: { titlePart: 'ab', sortOrder: 'old', anyOf: [{ titlePart: 'cd', sortOrder: 'new' }] },
  };
  assert.equal(received(args), expected);
  assert.equal([info.fieldName, String(info.parentType), String(info.returnType)], ['allItems', 'Query', '[Item!]!']);
  assert.is(print(info.fragments.parts).replace(/\s+/g, ' '), 'fragment parts on Note { tenant_id: tenantId }');
  assert.equal(
    received(getArgumentValues(info.parentType.getFields().allItems, info.fieldNodes[0], info.variableValues)),
    expected,
  );
});

test("issues have the clients' paths, and extensions arrive", async () => {
  const { errors } = await run(
    schema,
    '{ all_items(tenant_id: "acme", max_count: 10, note_filter: { title_part: "ab", any_of: [{ title_part: "a" }] }) { note_title } }',
  );
  assert.equal(
    errors[0].extensions.issues.map(({ path }) => path.join('.')),
    ['note_filter.any_of.0.title_part', 'max_count'],
  );
  const { extensions } = await execute({ schema, document: parse('{ all_items(tenant_id: "acme") { note_title } }') });
  assert.equal(extensions, { asked: 'allItems' });
});

test('the limit on cost follows a renamed page size', () =>
  withServer(schema, { limits: { cost: 100 } }, async (url) => {
    const ask = async (size) =>
      (
        await postRaw(
          url,
          JSON.stringify({ query: `{ note_page(tenant_id: "acme", take: ${size}) { nodes { note_title } } }` }),
        )
      ).json();
    assert.is((await ask(1)).errors, undefined);
    assert.is((await ask(900)).errors[0].extensions.limit, 'cost');
  }));

test('names that collide or are invalid fail the build, with both places', async () => {
  const failure = async (options) =>
    (await failureOf(buildFixture('naming', options))).diagnostics
      .map(({ code, message }) => `:0 ${code} ${message}`)
      .join('\n');
  assert.match(
    await failure({ naming: { field: (name) => (name === 'tenantId' ? 'noteTitle' : name) } }),
    /:0 naming-collision Note.tenantId and Note.noteTitle \(\S*model.ts\S*\) are both called noteTitle/,
  );
  assert.match(await failure({ roots: { query: 'Note' } }), /naming-collision Query and Note /);
  assert.match(
    await failure({ naming: { argument: (name) => `${name}-x` } }),
    /invalid-name "tenantId-x" \(what clients would call Query.allItems.tenantId/,
  );
  assert.match(await failure({ naming: { enumValue: () => undefined } }), /invalid-name "undefined"/);
  assert.match(await failure({ naming: { type: (name) => (name === 'Note' ? 'ID' : name) } }), /reserved-name/);
  assert.match(
    await failure({ naming: { field: (name, { kind }) => (kind === 'interface' ? 'other' : name) } }),
    /invalid-schema/,
  );
  for (const options of [{ naming: { fields: snake } }, { roots: { query: 1 } }])
    assert.match((await buildFixture('naming', options).catch((error) => error)).message, /^options.\w+ takes/);
});

test.run();
