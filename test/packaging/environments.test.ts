import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ANSWER, GUARDED_MODEL, mainFor, tsconfigWith } from '../support/guarded-app.js';
import { checkout, folderWith, node, outputOf, start, write } from '../support/projects.js';
import { USES_OF_PUBLIC_TYPES } from '../support/public-types.js';
import { installed, shell, tarball } from '../support/tarball.js';

// The tarball is installed once, with the user's own tools, and each test makes a project below that.
const tools = await installed(
  {},
  tarball,
  'graphql@16',
  '@electric-sql/pglite',
  'tsx',
  'esbuild',
  'vitest@4',
  'typescript@5',
  'typescript7@npm:typescript@7',
);
const tool = (path) => join(tools, 'node_modules', path);
const COMPILERS = { 5: tool('typescript/bin/tsc'), 7: tool('typescript7/bin/tsc') };

let count = 0;
const app = (type, files) =>
  write(join(tools, `app${count++}`), { 'package.json': JSON.stringify({ type }), ...GUARDED_MODEL, ...files });
const writeIndex = (root) => shell(root, tool('.bin/graphql-model-builder'), 'index', 'src/model');

for (const type of ['module', 'commonjs']) {
  test(`sources under tsx, as ${type}`, async () => {
    assert.is(
      await shell(app(type, { 'src/main.ts': mainFor("'src/model'") }), tool('.bin/tsx'), 'src/main.ts'),
      ANSWER,
    );
  });
}

test('sources under plain node', async () => {
  const main = mainFor("'src/model'")
    .replace(/import \{ Session.*/, '')
    .replace('new Session', "new (await import('./session.ts')).Session");
  assert.is(await outputOf(node(app('module', { 'src/main.js': main }), 'src/main.js')), ANSWER);
});

test("sources inside Vitest, with the test's own classes", async () => {
  const root = app('module', {
    'tsconfig.json': tsconfigWith({ experimentalDecorators: true }),
    'vitest.config.js': "export default { resolve: { alias: { graphql: 'graphql/index.js' } } };",
    'src/model.test.ts': `import { graphql } from 'graphql';
      import { SchemaBuilder } from 'graphql-model-builder';
      import { expect, test } from 'vitest';
      import { OwnNotes } from './model/notes.js';
      import { Session } from './session.js';

      test('model', async () => {
        const made = [];
        const schema = await SchemaBuilder.build('src/model', { instantiate: (type) => made.push(type) && new type() });
        const source = '{ secret notes { __typename text colour written } }';
        const { data, errors } = await graphql({ schema, source, contextValue: new Session('ada') });
        expect(JSON.stringify([data, errors.map((error) => error.extensions.code)])).toBe(${JSON.stringify(ANSWER.trim())});
        expect(made).toContain(OwnNotes);
      }, 60_000);`,
  });
  assert.match(await shell(root, tool('.bin/vitest'), 'run', '--no-color'), /Tests +1 passed/);
});

const SETTINGS = [
  [5, 'module', {}],
  [5, 'commonjs', { module: 'node16' }],
  [5, 'commonjs', { module: 'commonjs', moduleResolution: 'node10', experimentalDecorators: true }],
  [7, 'module', { experimentalDecorators: true }],
  [7, 'commonjs', {}],
];

for (const [version, type, options] of SETTINGS) {
  test(`compiled by TypeScript ${version} as ${type} with ${JSON.stringify(options)}, and the sources deleted`, async () => {
    const root = app(type, {
      'src/main.ts': mainFor("'dist/model'"),
      'src/uses.ts': USES_OF_PUBLIC_TYPES,
      'tsconfig.json': tsconfigWith({ declaration: true, ...options }),
    });
    await writeIndex(root);
    await outputOf(node(root, COMPILERS[version]));
    for (const path of ['src', 'tsconfig.json']) rmSync(join(root, path), { recursive: true });
    write(root, {
      'spy.cjs': `const session = new (require('node:inspector').Session)();
        session.connect();
        session.on('Debugger.scriptParsed', ({ params }) => /node_modules\\/(typescript|tsx)\\//.test(params.url) && console.log(params.url));
        session.post('Debugger.enable');`,
    });
    assert.is(await outputOf(node(root, '--require', './spy.cjs', 'dist/main.js')), ANSWER);
  });
}

for (const [format, file] of [
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
]) {
  test(`one minified ${format} bundle, without the checker or tsx, where there is no node_modules`, async () => {
    const root = app('module', { 'src/main.ts': mainFor('index', "import index from './model/model.index.js';") });
    await writeIndex(root);
    const flags = [
      '--bundle',
      '--minify',
      '--platform=node',
      '--target=node20',
      `--format=${format}`,
      '--metafile=meta.json',
      '--log-level=warning',
    ];
    const { stderr } = await start(tool('.bin/esbuild'), ['src/main.ts', `--outfile=${file}`, ...flags], root).ended;
    assert.is(stderr, '');
    const inputs = Object.keys(JSON.parse(readFileSync(join(root, 'meta.json'), 'utf8')).inputs);
    assert.equal(
      inputs.filter((path) => /node_modules\/(typescript|tsx|esbuild)\//.test(path)),
      [],
    );
    const elsewhere = folderWith({ 'empty.txt': '' });
    cpSync(join(root, file), join(elsewhere, file));
    assert.is(await outputOf(node(elsewhere, file)), ANSWER);
  });
}

test('an esm bundle with a watched table, beside its driver', async () => {
  const root = app('module', {
    'src/tables/tag.ts': `import { AllowAll, Anyone, type ID, Restrict } from 'graphql-model-builder';
      import { Crud, Table } from 'graphql-model-builder/database';
      export class Open extends AllowAll {}
      @Table @Restrict(Anyone) @Crud({ operations: ['read', 'watch'] }) export class Tag { id!: ID; }`,
    'src/main.ts': `import { graphql } from 'graphql';
      import { SchemaBuilder } from 'graphql-model-builder';
      import { Database } from 'graphql-model-builder/database';
      import index from './tables/model.index.js';
      const database = await Database.open('memory:');
      const schema = await SchemaBuilder.build(index, { database });
      await database.sync();
      console.log(JSON.stringify(await graphql({ schema, source: '{ tags { totalCount } }' })));
      await database.close();`,
  });
  await shell(root, tool('.bin/graphql-model-builder'), 'index', 'src/tables');
  const flags = '--bundle --minify --platform=node --target=node20 --format=esm --outfile=app.mjs'.split(' ');
  await shell(root, tool('.bin/esbuild'), 'src/main.ts', ...flags);
  assert.is(await outputOf(node(root, 'app.mjs')), '{"data":{"tags":{"totalCount":0}}}\n');
});

test('a bundle with the server and a Topic', async () => {
  const main = `import { SchemaBuilder } from 'graphql-model-builder';
    import { Topic } from 'graphql-model-builder/pubsub';
    import { serve } from 'graphql-model-builder/server';
    import index from './model/model.index.js';
    import { Session } from './session.js';
    SchemaBuilder.build(index).then(async (schema) => {
      await new Topic('started').publish(true);
      const server = await serve(schema, { port: 0, context: () => new Session('ada') });
      for (const _ of [1, 2]) console.log(await (await fetch(server.url + '?query={notes{text}}')).text());
      await server.close();
    });`;
  const root = app('module', { 'src/main.ts': main });
  await writeIndex(root);
  const elsewhere = folderWith({ 'empty.txt': '' });
  await shell(
    root,
    tool('.bin/esbuild'),
    'src/main.ts',
    '--bundle',
    '--minify',
    '--platform=node',
    '--target=node20',
    `--outfile=${elsewhere}/app.cjs`,
  );
  assert.is(await outputOf(node(elsewhere, 'app.cjs')), '{"data":{"notes":[{"text":"by ada"}]}}\n'.repeat(2));
});

test('publint and Are The Types Wrong pass', async () => {
  await shell(checkout, 'node_modules/.bin/publint', 'run', tarball, '--strict');
  await shell(checkout, 'node_modules/.bin/attw', tarball);
});

test.run();
