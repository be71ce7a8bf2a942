import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, node, outputOf, project } from '../support/projects.js';

const FOUR = ['authorizer', 'restrict', 'directives', 'scalars'];

/** From the top down. A file may import its own layer and those below. */
const LAYERS = [/^src\/cli\//, /^src\/server\//, /^src\//, new RegExp(`^(${FOUR.join('|')})/`), /^core\//];
const layerOf = (file) => LAYERS.findIndex((layer) => layer.test(file));

const imports = ['src', 'core', ...FOUR]
  .flatMap((folder) => readdirSync(join(checkout, folder), { recursive: true }).map((name) => `${folder}/${name}`))
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [
      ...readFileSync(join(checkout, file), 'utf8').matchAll(
        /(?:^import |^(?:import|export|\}) [^'\n]*from |import\()'([^']+)'/gm,
      ),
    ].map(([, target]) => ({
      file,
      target: target.startsWith('.') ? posix.join(posix.dirname(file), target) : target,
      isLocal: target.startsWith('.'),
    })),
  );

test('imports run one way: cli, server, the rest of src, the four, core', () => {
  const local = imports.filter(({ isLocal }) => isLocal);
  assert.ok(local.length > 200);
  assert.equal(
    local.filter(({ file, target }) => layerOf(target) < layerOf(file)),
    [],
  );
});

test('the four do not import each other', () => {
  const top = (file) => file.split('/')[0];
  const among = imports.filter(({ file, target }) => FOUR.includes(top(file)) && FOUR.includes(top(target)));
  assert.equal(
    among.filter(({ file, target }) => top(file) !== top(target)),
    [],
  );
});

test('only src/read imports typescript', () => {
  const folders = imports
    .filter(({ target }) => /^typescript\b/.test(target))
    .map(({ file }) => file.split('/').slice(0, 2).join('/'));
  assert.equal([...new Set(folders)], ['src/read']);
});

test('the main entry point can be required, and loads only graphql and reflect-metadata', async () => {
  const root = project({
    'main.cjs': `const { Session } = require('node:inspector');
      const session = new Session();
      const packages = new Set();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => packages.add(/.*node_modules\\/([^/]+)/.exec(params.url)?.[1]));
      session.post('Debugger.enable');
      const { SchemaBuilder } = require('graphql-model-builder');
      console.log(typeof SchemaBuilder.build, [...packages].filter(Boolean).sort().join());`,
  });
  assert.is(await outputOf(node(root, 'main.cjs')), 'function graphql,reflect-metadata\n');
});

test.run();
