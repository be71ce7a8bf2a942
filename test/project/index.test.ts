import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse, print } from 'graphql';
import { printSchema, SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import version1 from '../stored/1/model.index.js';
import subgraph from '../stored/2-subgraph/model.index.js';
import { failureOf, outcomeOf, testPath } from '../support/api.js';
import { ANSWER, GUARDED_MODEL, mainFor, tsconfigWith } from '../support/guarded-app.js';
import { cli, node, OPEN, outputOf, project, tsc, write } from '../support/projects.js';

const INDEX = 'src/model/model.index.ts';
const read = (root, path) => readFileSync(join(root, path), 'utf8');
const app = (more = {}, name?) =>
  project(
    { ...GUARDED_MODEL, 'src/main.ts': mainFor("'./dist/model'"), 'tsconfig.json': tsconfigWith(), ...more },
    name,
  );
const index = (root, ...flags) => cli(root, 'index', 'src/model', ...flags);

const original = app();
await outputOf(index(original));

/** The application with its sources changed after the index was written, compiled and run. */
async function runChanged(change) {
  const root = app({ [INDEX]: read(original, INDEX) });
  change(root, (path, from, to) => write(root, { [path]: read(root, path).replace(from, to) }));
  await tsc(root, '--noCheck');
  return node(root, 'dist/main.js');
}

async function assertRefused(change, expected) {
  const { status, stdout, stderr } = await runChanged(change);
  assert.equal([status, stdout], [1, '']);
  assert.match(stderr, expected);
}

test('a compiled tree builds from its index', async () => {
  assert.is(await outputOf(runChanged(() => {})), ANSWER);
});

test('a missing index is refused', () =>
  assertRefused((root) => rmSync(join(root, INDEX)), 'dist/model missing-index'));

test('a stale index never leaves a new authorizer unnoticed', async () => {
  const guard =
    "import type { Authorizer } from 'graphql-model-builder'; export class Shut implements Authorizer { allow = () => false; }";
  await assertRefused(
    (root) => write(root, { 'src/model/admin/deep/shut.ts': guard }),
    'dist/model/admin/deep/shut.js stale-index',
  );
  await assertRefused((_, edit) => edit('src/model/notes.ts', /$/, guard), 'notes.ts exports Shut, which is not in it');
  await assertRefused(
    (_, edit) => edit('src/model/admin/admin.ts', 'class Secrets {', 'class Secrets { allow() { return false; }'),
    'Secrets have changed',
  );
  await assertRefused(
    (_, edit) => edit('src/model/admin/admin.ts', 'class Secrets {', 'class Secrets { allow = () => false;'),
    'Secrets has gained a property allow',
  );
});

test('so is one whose modules, exports or marks have changed', async () => {
  await assertRefused((root) => rmSync(join(root, 'src/model/admin'), { recursive: true }), 'stale-index');
  await assertRefused(
    (_, edit) => edit('src/model/notes.ts', 'export class OwnNotes', 'class OwnNotes'),
    'notes.ts no longer exports OwnNotes',
  );
  await assertRefused(
    (_, edit) => edit('src/model/notes.ts', 'text: string', '@GraphQLIgnore text: string'),
    'the decorators of Note have changed',
  );
  await assertRefused(
    (_, edit) => edit('src/model/notes.ts', '@Entity', '@Entity({ explicit: true })'),
    'the decorators of Note have changed',
  );
});

test('where sources are present, the index is ignored', async () => {
  const root = app({ [INDEX]: 'throw new Error("stale");' });
  assert.ok((await SchemaBuilder.build(join(root, 'src/model'))).getType('Note'));
});

test('it is the same across runs, checkout paths, line moves and decorator modes, and holds no absolute path', async () => {
  const moved = {
    'src/model/notes.ts': `\n\n${GUARDED_MODEL['src/model/notes.ts']}`,
    'tsconfig.json': tsconfigWith({ experimentalDecorators: true }),
  };
  const other = app(moved, 'some/where else');
  await outputOf(cli(join(other, 'src'), 'index', join(other, 'src/model')));
  assert.is(read(other, INDEX), read(original, INDEX));
  assert.not.match(read(other, INDEX), /["']\/|node_modules/);
  assert.equal(readdirSync(join(other, 'src/model')), ['admin', 'model.index.ts', 'notes.ts']);
});

test('--check writes nothing, and fails when the index is missing or stale', async () => {
  const root = app();
  assert.match((await index(root, '--check')).stderr, 'is missing');
  write(root, { [INDEX]: `\uFEFF${read(original, INDEX).replaceAll('\n', '\r\n')}` });
  assert.is((await index(root, '--check')).status, 0);
  write(root, {
    [INDEX]: read(original, INDEX),
    'src/model/notes.ts': read(root, 'src/model/notes.ts').replace('text: string', 'text?: string'),
  });
  const { status, stderr } = await index(root, '--check');
  assert.equal([status, stderr.includes('is stale'), read(root, INDEX)], [1, true, read(original, INDEX)]);
});

test('it regenerates when the old one no longer compiles, and a model that fails leaves the old one whole', async () => {
  const root = app({ [INDEX]: "import * as gone from './gone.js'; export default {{" });
  await outputOf(index(root));
  assert.is(read(root, INDEX), read(original, INDEX));
  write(root, { 'src/model/broken.ts': 'export const = ;' });
  assert.equal([(await index(root)).status, read(root, INDEX)], [1, read(original, INDEX)]);
});

test("users' text stays text, and scripts, JavaScript and modules of types compile with it", async () => {
  const folder = `it's "a" \`b\` $\{c} *`;
  const odd = `it's "a" \`$\{process.exit(3)}\` \\n \\ \u2028 </script>`;
  const root = project({
    'tsconfig.json': tsconfigWith({ allowJs: true }),
    'src/model/open.ts': OPEN,
    'src/model/types.ts': 'export interface Unused { a: 1 }',
    'src/model/script.ts': 'void 0;',
    'src/model/plain.js': 'export const plain = 1;',
    [`src/model/${folder}/odd.ts`]: `import { Query } from 'graphql-model-builder';
      export class Odd { /** ${odd.replace('\u2028', '')} */ @Query static odd(text = ${JSON.stringify(`${odd} */`)}): string { return text; } }`,
    'src/main.ts': `import { printSchema, SchemaBuilder } from 'graphql-model-builder';
      console.log(printSchema(await SchemaBuilder.build('./dist/model')));`,
  });
  await outputOf(index(root));
  await tsc(root);
  const sdl = await outputOf(node(root, 'dist/main.js'));
  assert.is(sdl, await outputOf(cli(root, 'schema', 'src/model')));
  assert.match(sdl, '{process.exit(3)}');
});

test('a path that an ES module cannot import is refused', async () => {
  const { status, stderr } = await index(app({ 'src/model/#1/a.ts': 'export {};' }));
  assert.equal([status, stderr.split('\n')[2].split(': ')[0]], [1, 'src/model/#1/a.ts unindexable-path']);
});

test('an index of version 1 still opens whole', async () => {
  const schema = await SchemaBuilder.build(version1);
  assert.is(`${printSchema(schema)}\n`, read(testPath('stored/1'), 'schema.graphql'));
  const source =
    '{ secret shelf(filter: { text: { prefix: "b" } }, first: 1) { totalCount edges { node { title shouted author { name } length } } } }';
  assert.equal(await outcomeOf(schema, source), {
    data: {
      secret: null,
      shelf: {
        totalCount: 2,
        edges: [{ node: { title: 'bees', shouted: 'BEES', author: { name: 'Ada' }, length: 4 } }],
      },
    },
    errors: ['secret: FORBIDDEN'],
  });
  assert.equal((await outcomeOf(schema, '{ shelf(filter: { text: { prefix: "" } }) { totalCount } }')).errors, [
    'shelf: BAD_USER_INPUT',
  ]);
});

test('an index of version 2 with keys and nodes still opens whole, with its guards', async () => {
  const schema = await SchemaBuilder.build(subgraph, { federation: true });
  const { data } = await outcomeOf(schema, '{ _service { sdl } }');
  assert.is(data._service.sdl, print(parse(read(testPath('stored/2-subgraph'), 'schema.graphql'))));
  const jar = (key, kitchen = 'north') => `{ __typename: "Jar", ${key}, kitchen: "${kitchen}" }`;
  const wanted = [
    jar('number: 1'),
    jar('label: "Salt"'),
    jar('number: 2'),
    jar('number: 3'),
    jar('number: 3', 'closed'),
  ];
  const source = `{
    _entities(representations: [${wanted}, { __typename: "Recipe", code: "a", grams: 700 }]) {
      ... on Jar { shouted } ... on Recipe { jarsNeeded }
    }
    node(id: "SmFyL25vcnRoOjE=") { ... on Jar { label } }
    jars(kitchen: "north") { id }
  }`;
  assert.equal(await outcomeOf(schema, source), {
    data: {
      _entities: [{ shouted: 'Salt!' }, { shouted: 'Salt!' }, null, null, null, { jarsNeeded: 2 }],
      node: { label: 'Salt' },
      jars: [{ id: 'SmFyL25vcnRoOjE=' }],
    },
    errors: ['_entities.4: FORBIDDEN'],
  });
});

test('a newer or a damaged index is refused', async () => {
  const problemOf = async (given) =>
    (await failureOf(SchemaBuilder.build(given))).diagnostics.map(
      ({ line, code, message }) => `:${line} ${code} ${message}`,
    )[0];
  assert.match(
    await problemOf({ version: 4 }),
    ':0 unsupported-index The index has format version 4, and this release reads up to version 3. Upgrade',
  );
  assert.match(
    await problemOf({ ...version1, model: version1.model.slice(1) }),
    ':0 stale-index The index does not match the code: it is damaged.',
  );
});

test("under moduleResolution bundler the index imports as the project's own modules do", async () => {
  const importIn = async (compilerOptions, specifier?) => {
    const root = project({
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'model/open.ts': specifier ? `import '${specifier}';\n${OPEN}` : OPEN,
      'other.ts': 'export {};',
    });
    await outputOf(cli(root, 'index', 'model'));
    return /m0 from '(.*)'/.exec(readFileSync(join(root, 'model/model.index.ts'), 'utf8'))[1];
  };
  const bundler = { module: 'esnext', moduleResolution: 'bundler' };
  assert.equal(
    await Promise.all([
      importIn({ ...bundler, noEmit: true }),
      importIn(bundler, '../other'),
      importIn({ ...bundler, noEmit: true }, '../other.js'),
      importIn(bundler),
      importIn({ noEmit: true }, '../other'),
    ]),
    ['./open', './open', './open.js', './open.js', './open.js'],
  );
});

test('with roots, a type may have the usual name of a root type, from an index too', async () => {
  const root = project({
    'model/open.ts': OPEN,
    'model/plan.ts': `import { Entity, Subscription as Stream } from 'graphql-model-builder';
      @Entity export class Subscription { plan = 'pro'; @Stream static async *renewed() { yield new Subscription(); } }`,
    'tables/plan.ts': `import { Crud, Table } from 'graphql-model-builder/database';
      @Table @Crud({ operations: ['read'] }) export class Subscription { id!: string; }`,
    'tables/open.ts': OPEN,
    'context.ts': "export default () => ({}); export const options = { roots: { subscription: 'Events' } };",
  });
  assert.match(await outputOf(cli(root, 'sql', 'tables', '--context', 'context.ts')), 'create table "subscription"');
  await outputOf(cli(root, 'index', 'model', '--context', 'context.ts'));
  assert.match(
    await outputOf(cli(root, 'schema', 'model', '--context', 'context.ts')),
    /type Subscription \{\s+plan[\s\S]*/,
  );
  assert.match(
    await outputOf(cli(root, 'query', 'model', 'subscription { renewed { __typename } }', '--context', 'context.ts')),
    '"__typename": "Subscription"',
  );
});

test.run();
