// An install without the optional packages, which are the compiler and tsx.
import { cpSync, existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cli, node, outputOf, project, start, tsc } from '../support/projects.js';
import { post, until } from '../support/servers.js';
import { installed, shell, tarball } from '../support/tarball.js';

const MODEL = `import { AllowAll, Anyone, type Int, Restrict } from 'graphql-model-builder';
import { Crud, Table } from 'graphql-model-builder/database';
export class Open extends AllowAll {}
@Table @Restrict(Anyone) @Restrict(Anyone, { on: 'write' }) @Crud
export class Note { id!: Int; text!: string; }`;

const MAIN = `import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { serve } from 'graphql-model-builder/server';
const database = await Database.open('./data');
const server = await serve(await SchemaBuilder.build('./dist/model', { database }), { port: 0 });
const body = JSON.stringify({ query: 'mutation { createNote(input: { text: "a" }) { id } }' });
console.log(await (await fetch(server.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).text());
await server.close();
await database.close();`;

const BIN = 'node_modules/graphql-model-builder/dist/src/cli/main.js';
const REMEDY =
  /^Reading TypeScript needs the optional package (?:typescript|tsx), which is not installed\. Install without --omit=optional[^\n]*\n$/;

const root = await installed({ 'main.js': MAIN, 'model/note.ts': MODEL }, '--omit=optional', tarball, 'graphql@16');

test('it has no compiler, and takes at most 50 MB', () => {
  const modules = join(root, 'node_modules');
  assert.equal(
    ['typescript', '@typescript', 'tsx', 'esbuild'].filter(
      (name) => existsSync(join(modules, name)) && readdirSync(join(modules, name)).length > 0,
    ),
    [],
  );
  const files = readdirSync(modules, { recursive: true }).map((name) => lstatSync(join(modules, name)));
  const megabytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) / 1e6;
  assert.ok(megabytes <= 50, `${megabytes} MB`);
});

test('it migrates, and serves a compiled model by code and by command', async () => {
  const compilerOptions = { target: 'es2022', module: 'nodenext', rootDir: '.', outDir: 'dist', skipLibCheck: true };
  const built = project({ 'model/note.ts': MODEL, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  await outputOf(cli(built, 'index', 'model'));
  await outputOf(cli(built, 'migrate', 'new', 'model', '--name', 'notes'));
  await tsc(built);
  for (const name of ['dist', 'migrations']) cpSync(join(built, name), join(root, name), { recursive: true });
  await shell(
    root,
    'npm',
    'install',
    '--omit=optional',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    '@electric-sql/pglite',
  );

  await outputOf(node(root, BIN, 'migrate', 'up', '--database', './data'));
  assert.is(await outputOf(node(root, 'main.js')), '{"data":{"createNote":{"id":1}}}\n');
  const { child, output, ended } = start(
    process.execPath,
    [BIN, 'serve', 'dist/model', '--port', '0', '--database', './data'],
    root,
  );
  try {
    const url = await until(() => child.exitCode !== null || /http:\S+/.exec(output.stdout + output.stderr)?.[0]);
    assert.type(url, 'string', output.stderr);
    assert.equal(await post(url, '{ note(id: 1) { text } }'), { data: { note: { text: 'a' } } });
  } finally {
    child.kill();
    await ended;
  }
});

test('what needs the compiler says how to get it', async () => {
  for (const [command, ...rest] of [
    ['schema'],
    ['index'],
    ['audit'],
    ['serve', '--port', '0'],
    ['query', '{ __typename }'],
  ]) {
    const { status, stderr } = await node(root, BIN, command, 'model', ...rest);
    assert.is(status, 1, command);
    assert.match(stderr, REMEDY, `${command}: ${stderr}`);
  }
  const build =
    "import { SchemaBuilder } from 'graphql-model-builder'; await SchemaBuilder.build('./model').catch(({ message }) => console.log(message));";
  assert.match(await outputOf(node(root, '--input-type=module', '-e', build)), REMEDY);
});

test.run();
