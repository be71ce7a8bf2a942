import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { bin, testPath } from './api.js';

export const checkout = testPath('..');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'model-builder-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Writes files by path. `{ link }` in place of text makes a symbolic link. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string') writeFileSync(path, content);
    else symlinkSync(content.link, path);
  }
  return folder;
}

/** A new folder outside the checkout. */
export function folderWith(files, name = 'app') {
  return write(join(mkdtempSync(`${scratch}/`), name), files);
}

/** A user's project outside the checkout, with this package linked into it. */
export function project(files, name?) {
  const links = ['graphql', 'rxjs', 'tsx'].map((each) => [
    `node_modules/${each}`,
    { link: join(checkout, 'node_modules', each) },
  ]);
  const base = { 'package.json': '{ "type": "module" }', 'node_modules/graphql-model-builder': { link: checkout } };
  return folderWith({ ...base, ...Object.fromEntries(links), ...files }, name);
}

/** Starts a program as a user would, with none of the test run's own settings. */
export function start(command, args, cwd, extra = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(TSX_|npm_|NODE_OPTIONS|FORCE_COLOR)/.test(name));
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...extra }, timeout: 900_000 });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return { child, output, ended };
}

export const node = (cwd, ...args) => start(process.execPath, args, cwd).ended;

export const cli = (cwd, ...args) => node(cwd, bin, ...args);

export const tsc = (cwd, ...args) => outputOf(node(cwd, join(checkout, 'node_modules/typescript/bin/tsc'), ...args));

/** What a program prints, given that it succeeds. */
export async function outputOf(running) {
  const { status, stdout, stderr } = await running;
  assert.is(status, 0, `${stdout}\n${stderr}`);
  return stdout;
}

export const OPEN = `import { AllowAll, Query } from 'graphql-model-builder';
export class Open extends AllowAll {
  @Query static ready(): boolean { return true; }
}
`;
