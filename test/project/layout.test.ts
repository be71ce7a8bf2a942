import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, node, outputOf, project } from '../support/projects.js';

const FOUR = ['authorizer', 'restrict', 'directives', 'scalars'];

/** From the top down. A file may import its own layer and those below. */
const LAYERS = [
  /^src\/cli\//,
  /^src\/server\//,
  /^src\/(?:index|schema-builder)\./,
  /^src\/read\/[^/]+$/,
  /^src\/read\/passes\//,
  /^src\/read\/entrances\//,
  /^src\/read\/tables\//,
  /^src\/read\/types\//,
  /^src\/read\/classes\//,
  /^src\/read\/checker\//,
  /^src\/load\//,
  /^src\/crud\//,
  /^src\/schema\//,
  /^src\/federation\//,
  /^src\/resolve\/fields\./,
  /^src\/resolve\/entrances\//,
  /^src\/resolve\/[^/]+$/,
  /^src\/resolve\/streams\//,
  /^src\/resolve\/outputs\//,
  /^src\/resolve\/calls\//,
  /^src\/resolve\/inputs\//,
  /^src\/database\/[^/]+$/,
  /^src\/database\/(?:writes|changes|migrations)\//,
  /^src\/database\/reads\//,
  /^src\/database\/policy\//,
  /^src\/database\/sql\//,
  /^src\/database\/schema\//,
  /^src\/database\/connection\//,
  /^src\/(?:stored\/|orms\/|pubsub\/|decorators\/|options\.)/,
  new RegExp(`^(${FOUR.join('|')})/`),
  /^core\//,
];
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
      target: target.startsWith('.') ? posix.join(posix.dirname(file), target).replace(/js$/, 'ts') : target,
      isLocal: target.startsWith('.'),
    })),
  );

const files = [...new Set(imports.map(({ file }) => file))];

/** All that a file imports, at any remove, for its types too. */
function reachedFrom(start) {
  const targetsOf = (from) => imports.flatMap(({ file, target }) => (file === from ? target : []));
  const reached = new Set(targetsOf(start));
  for (const file of reached) for (const target of targetsOf(file)) reached.add(target);
  return [...reached];
}

/** The files of `folder` that lead to a file or package that `pattern` matches. */
function leadingTo(folder, pattern) {
  const inside = files.filter((file) => file.startsWith(folder));
  assert.ok(inside.length > 0, folder);
  return inside.filter((file) => reachedFrom(file).some((target) => pattern.test(target)));
}

test('every file has a layer', () => {
  assert.equal(
    files.filter((file) => layerOf(file) < 0),
    [],
  );
});

test('the only circle of imports is the recursion from a type to its members and back', () => {
  const circling = files.filter((file) => reachedFrom(file).includes(file));
  const recursion = 'src/read/types/type-refs.ts';
  assert.ok(circling.includes(recursion));
  const isPart = (file) =>
    file.startsWith('src/read/types/') &&
    reachedFrom(file).includes(recursion) &&
    reachedFrom(recursion).includes(file);
  assert.equal(
    circling.filter((file) => !isPart(file)),
    [],
  );
});

test("loading knows no checker, and the checker's layer knows no Model", () => {
  assert.equal(leadingTo('src/load/', /^typescript\b|^src\/read\//), []);
  assert.equal(leadingTo('src/read/checker/', /^core\/model\/model\./), []);
});

test('the state of a read imports no pass', () => {
  assert.equal(leadingTo('src/read/passes/draft.', /^src\/read\/passes\//), []);
  assert.equal(leadingTo('src/read/types/mapping.', /type-refs/), []);
});

test('imports run one way, from each layer to those below it', () => {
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

/** The files of the database layer whose code, without its comments, matches. */
const matching = (pattern) =>
  files
    .filter((file) => /^src\/(?:database|crud)\//.test(file))
    .filter((file) =>
      pattern.test(readFileSync(join(checkout, file), 'utf8').replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '')),
    )
    .map((file) => file.replace('src/database/', ''))
    .sort();

test('visible is the one door to a table, and only writes and rules pass it without a policy', () => {
  assert.equal(matching(/\{\s*kind: 'table',\s*(?!settings)\w/), ['policy/visible.ts']);
  assert.equal(matching(/\{\s*kind: 'column',\s*of\b/), ['policy/visible.ts', 'sql/tree.ts']);
  assert.equal(
    matching(/\bUNRESTRICTED\b/).filter((file) => !file.startsWith('writes/')),
    ['policy/visible.ts', 'reads/read.ts'],
  );
});

test('the printer alone writes SQL, apart from definitions and the fixed texts of the catalog and of connections', () => {
  const writing = matching(/\bsql: (?!TEXT,)|[`'"] ?(?:select (?!\.)|insert into |delete from |update \$)/);
  assert.equal(
    writing.filter((file) => !/^(?:migrations|connection)\//.test(file)),
    ['schema/catalog.ts', 'sql/printer.ts'],
  );
  assert.equal(
    matching(/\bstatementOf\(/).filter((file) => !file.startsWith('writes/')),
    ['reads/read.ts', 'sql/printer.ts'],
  );
});

test('no folder of the source has more than 22 files', () => {
  const crowded = [...new Set(files.map(posix.dirname))].filter(
    (folder) => readdirSync(join(checkout, folder)).filter((name) => name.endsWith('.ts')).length > 22,
  );
  assert.equal(crowded, []);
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

test("no entry point's types lead to the checker's", () => {
  const { exports } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const files = new Set(
    Object.values(exports).flatMap((entry) => (entry.require ? join(checkout, entry.require.types) : [])),
  );
  const packages = new Set();
  for (const file of files) {
    for (const [, target] of readFileSync(file, 'utf8').matchAll(/(?:^\S.* from |import\()['"]([^'"]+)/gm)) {
      if (target.startsWith('.')) files.add(join(file, '..', target.replace(/js$/, 'd.ts')));
      else if (!target.startsWith('node:')) packages.add(target);
    }
  }
  assert.equal([...packages].sort(), ['@standard-schema/spec', 'drizzle-orm', 'graphql', 'graphql-yoga', 'rxjs']);
});

test.run();
