import { delimiter, dirname } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { node24 } from '../../scripts/node-24.js';
import { ANSWER, GUARDED_MODEL, mainFor } from '../support/guarded-app.js';
import { outputOf, start } from '../support/projects.js';
import { cleanCopy, installed, shell, tarball } from '../support/tarball.js';

const root = await installed({ ...GUARDED_MODEL, 'src/main.ts': mainFor("'src/model'") }, tarball, 'graphql@17');
const node = node24();
const newNode = (cwd, ...args) =>
  outputOf(start(node, args, cwd, { PATH: dirname(node) + delimiter + process.env.PATH }).ended);

test('the tarball works with graphql 17', async () => {
  assert.match(await newNode(root, '-p', "process.version + ' ' + require('graphql').version"), /^v24\.\S+ 17\./);
  assert.is(await newNode(root, '--import', 'tsx', 'src/main.ts'), ANSWER);
});

test('the tests of models, tables, the server and leaks pass with graphql 17', async () => {
  const copy = await cleanCopy();
  await shell(
    copy,
    'npm',
    'install',
    '--save-dev',
    '--ignore-scripts',
    '--prefer-offline',
    '--legacy-peer-deps',
    'graphql@17',
  );
  await newNode(copy, 'scripts/build.js');
  assert.match(
    await newNode(copy, 'scripts/test.js', 'database-legacy', 'standard', 'server', 'leaks'),
    /^\d{3,} passed, 0 failed/m,
  );
});

test.run();
