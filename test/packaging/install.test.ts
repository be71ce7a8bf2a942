import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { node, OPEN, outputOf } from '../support/projects.js';
import { cleanCopy, installed, shell, tarball } from '../support/tarball.js';

const files = {
  'model/open.ts': OPEN,
  'main.js': `import { graphql } from 'graphql';
    import { SchemaBuilder } from 'graphql-model-builder';
    console.log(JSON.stringify(await graphql({ schema: await SchemaBuilder.build('./model'), source: '{ ready }' })));`,
};

test('the package works from its tarball', async () => {
  assert.is(
    await outputOf(node(await installed(files, tarball, 'graphql@16'), 'main.js')),
    '{"data":{"ready":true}}\n',
  );
});

test('a missing driver names its install command', async () => {
  const main = `import { Database } from 'graphql-model-builder/database';
    for (const url of ['postgres://me:secret@127.0.0.1/none', 'memory:'])
      await Database.open(url).catch(({ message }) => console.log(message));`;
  assert.match(
    await outputOf(node(await installed({ 'main.js': main }, tarball, 'graphql@16'), 'main.js')),
    /^This database needs the package pg. Run: npm install pg\n.*Run: npm install @electric-sql\/pglite\n$/,
  );
});

test('the package works from a git URL', async () => {
  const root = await installed(files, `git+file://${await cleanCopy()}`, 'graphql@16');
  assert.is(await outputOf(node(root, 'main.js')), '{"data":{"ready":true}}\n');
});

test('the demo does all its own set-up in a fresh clone', async () => {
  assert.match(await shell(await cleanCopy(), 'npm', 'run', 'demo'), 'Ben: refused with FORBIDDEN');
});

test.run();
