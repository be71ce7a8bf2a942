import { execFileSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, failureOf, outcomeOf, pause, testPath } from '../support/api.js';
import { node, OPEN, outputOf, project } from '../support/projects.js';

const query = (name) => `import { Query } from 'graphql-model-builder';
(globalThis.loaded ??= []).push('${name}');
export class Calls { @Query static ${name}(): string | null { return '${name}'; } }`;

async function problemsIn(files, options?) {
  const root = project(files);
  const { diagnostics } = await failureOf(SchemaBuilder.build(join(root, 'model'), options?.(root)));
  return diagnostics.map(({ file, line, code }) => `${relative(root, file)}:${line} ${code}`);
}

test('modules load in the order of their paths, and the listed kinds are skipped', async () => {
  const skipped = [
    'node_modules/a.ts',
    '.hidden/a.ts',
    '__tests__/a.ts',
    'a.d.ts',
    'a.test.ts',
    'a.spec.mts',
    'notes.md',
    'z.js',
  ];
  const root = project({
    'model/z.ts': query('z'),
    'model/open.ts': OPEN,
    'model/b/a.ts': query('ba'),
    'model/Z.mts': query('upper'),
    'model/.#z.ts': { link: 'an editor has locked this' },
    ...Object.fromEntries(skipped.map((name) => [`model/${name}`, 'throw new Error("loaded");'])),
  });
  await SchemaBuilder.build(join(root, 'model'));
  assert.equal(globalThis.loaded.splice(0), ['upper', 'ba', 'z']);
});

test('a directory is a relative path, a file URL, or the text of one', async () => {
  const model = join(project({ 'model/open.ts': OPEN }), 'model');
  for (const source of [relative('.', model), pathToFileURL(model), pathToFileURL(model).href, [model, `${model}/`]]) {
    assert.equal(await dataOf(await SchemaBuilder.build(source), '{ ready }'), { ready: true });
  }
});

test('a missing or empty directory is named', async () => {
  assert.equal(await problemsIn({}), ['model:0 missing-directory']);
  assert.equal(await problemsIn({ model: 'a file' }), ['model:0 missing-directory']);
  assert.equal(await problemsIn({ 'model/a.test.ts': '' }), ['model:0 empty-directory']);
});

test('links that loop, dangle or double a module are refused', async () => {
  const open = { 'model/open.ts': OPEN };
  assert.equal(await problemsIn({ ...open, 'model/a/back': { link: '..' } }), ['model/a/back:0 symlink-loop']);
  assert.equal(await problemsIn({ ...open, 'model/up': { link: '..' } }), ['model/up:0 symlink-loop']);
  assert.equal(await problemsIn({ ...open, 'model/self': { link: 'self' } }), ['model/self:0 symlink-loop']);
  assert.equal(await problemsIn({ ...open, 'model/guard.ts': { link: 'gone.ts' } }), [
    'model/guard.ts:0 unreadable-path',
  ]);
  assert.equal(await problemsIn({ ...open, 'model/public/open.ts': { link: '../open.ts' } }), [
    'model/public/open.ts:1 duplicate-module',
  ]);
});

test('a linked folder answers to the place of the link', async () => {
  const deny =
    "import { AllowAll } from 'graphql-model-builder'; export class Shut extends AllowAll { allow = () => false; }";
  const root = project({
    'model/open.ts': OPEN,
    'model/admin/shut.ts': deny,
    'model/admin/linked': { link: '../../shared' },
    'shared/a.ts': query('linked'),
  });
  assert.equal((await outcomeOf(await SchemaBuilder.build(join(root, 'model')), '{ linked }')).errors, [
    'linked: FORBIDDEN',
  ]);
});

test('each base directory needs its own authorizer', async () => {
  const root = project({ 'model/open.ts': OPEN, 'more/a.ts': query('a') });
  const { diagnostics } = await failureOf(SchemaBuilder.build([join(root, 'model'), join(root, 'more')]));
  assert.equal(
    diagnostics.map(({ file, code }) => [file, code]),
    [[join(root, 'more'), 'missing-authorizer']],
  );
});

test('a tsconfig that is missing or broken is named', async () => {
  const open = { 'model/open.ts': OPEN };
  assert.equal(await problemsIn(open, (root) => ({ tsconfig: join(root, 'gone.json') })), [
    'gone.json:0 invalid-tsconfig',
  ]);
  assert.match(
    (await problemsIn({ ...open, 'tsconfig.json': '{ "compilerOptions": ' }))[0],
    /^tsconfig.json:\d invalid-tsconfig/,
  );
  assert.match((await problemsIn({ ...open, 'tsconfig.json': '{ "extends": "./gone.json" }' }))[0], /invalid-tsconfig/);
});

test("the checker's process never outlives a build, failed or not", async () => {
  const checkers = () =>
    execFileSync('ps', ['-A', '-o', 'ppid=,args='], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => Number.parseInt(line, 10) === process.pid && line.includes('--api'));
  // This module is imported in the middle of the read, which shows that the process can be seen at all.
  globalThis.duringRead = () => (globalThis.seen = checkers().length);
  const root = project({
    'model/open.ts': `${OPEN}\nimport type { Row } from '../row.js';\nexport class Rows { @Query static row(): Row | null { return null; } }`,
    'row.ts':
      "import { Entity } from 'graphql-model-builder'; globalThis.duringRead(); @Entity export class Row { name = 'name'; }",
  });
  await SchemaBuilder.build(join(root, 'model'));
  assert.ok(globalThis.seen >= 1);
  await failureOf(SchemaBuilder.build(testPath('invalid/unmappable-type')));
  await problemsIn({ 'model/open.ts': OPEN, 'tsconfig.json': '{ "compilerOptions": ' });
  for (let tries = 0; tries < 100 && checkers().length > 0; tries++) await pause(20);
  assert.equal(checkers(), []);
});

test('a model that needs the module which awaits its build says so', async () => {
  const root = project({
    'model/open.ts': `${OPEN}\nimport type { Session } from '../main.js';\nexport class Calls { @Query static me(session: Session): string { return ''; } }`,
    'main.ts':
      "import { Context, SchemaBuilder } from 'graphql-model-builder'; @Context export class Session {}\nawait SchemaBuilder.build('./model');",
  });
  const { status, stderr } = await node(root, '--import', 'tsx', 'main.ts');
  assert.is(status, 1);
  assert.match(stderr, 'main.ts:1 load-failed: This module failed to load: it never finished loading');
});

test('under plain node, two models load with their own tsconfigs, and share their classes with the application', async () => {
  const root = project({
    'a/tsconfig.json': '{ "compilerOptions": { "paths": { "#name": ["./name.ts"] } } }',
    'a/name.ts': "export const name = 'a';",
    'a/model/calls.ts': `${OPEN}\nimport { name } from '#name';\nexport class Calls { static value = name; @Query static get(): string { return Calls.value; } }`,
    'b/tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'b/model/calls.ts': `${OPEN}\nimport { Entity, GraphQLIgnore, GraphQLName, Id } from 'graphql-model-builder';
      @Entity export class Parent { constructor(readonly shown: string, @GraphQLIgnore readonly hidden: string) {} }
      @Entity export class Row extends Parent { @Query static get(@Id @GraphQLName('id') key: number): number { return key + 1; } }`,
    'main.js': `import { graphql } from 'graphql';
      import { SchemaBuilder } from 'graphql-model-builder';
      const [a, b] = await Promise.all([SchemaBuilder.build('a/model'), SchemaBuilder.build('b/model')]);
      (await import('./a/model/calls.ts')).Calls.value += ' changed';
      const results = [await graphql({ schema: a, source: '{ get }' }), await graphql({ schema: b, source: '{ get(id: "1") }' })];
      console.log(JSON.stringify([...results, Object.keys(b.getType('Row').getFields())]));`,
  });
  assert.equal(JSON.parse(await outputOf(node(root, 'main.js'))), [
    { data: { get: 'a changed' } },
    { data: { get: 2 } },
    ['shown'],
  ]);
});

test.run();
