// Shows that the leak test can fail: in a copy of the checkout, it takes out one enforcement point at a time and runs
// the quick round. Usage: npm run mutants -- [parts of points' names or files]

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { checkout, folderWith, node, tsc } from '../support/projects.js';
import { points } from './enforcement-points.js';

const { include } = JSON.parse(readFileSync(join(checkout, 'tsconfig.json'), 'utf8'));

function copyOfCheckout() {
  const copy = folderWith({ node_modules: { link: join(checkout, 'node_modules') } });
  for (const name of [...include, 'dist', 'test', 'package.json', 'tsconfig.json'])
    cpSync(join(checkout, name), join(copy, name), { recursive: true });
  return copy;
}

/** Only the comparison counts as catching a mutant. One that merely crashes proves nothing. */
async function verdictOn(copy, test?) {
  await tsc(copy, '--noCheck', '--declaration', 'false', '--declarationDir', 'null');
  const file = test ? `test/${test.includes('/') ? '' : 'model/'}${test}.test.ts` : 'test/leaks/leaks.test.ts';
  const { status, stdout, stderr } = await node(copy, '--import', 'tsx', file);
  if (status === 0) return 'MISSED';
  if (test && /FAIL[\s\S]*(?:\((?:equal|is|match)\)|It should have failed)/.test(stdout)) return `caught by ${file}`;
  const seed = /Seed (\d+)[,:]/.exec(stdout)?.[1];
  return seed ? `caught by seed ${seed}` : `CRASHED\n${(stdout + stderr).slice(0, 600)}`;
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : [''];
const queue = points.filter(({ file, name }) => wanted.some((part) => `${file} ${name}`.includes(part)));
const total = queue.length;
let caught = 0;

async function work(copy) {
  for (let point = queue.shift(); point; point = queue.shift()) {
    const path = join(copy, point.file);
    const source = readFileSync(path, 'utf8');
    writeFileSync(path, point.remove(source));
    const verdict = await verdictOn(copy, point.test);
    writeFileSync(path, source);
    if (verdict.startsWith('caught')) caught++;
    console.log(`${point.file}: ${point.name}: ${verdict}`);
  }
}

const copies = Array.from({ length: Math.min(availableParallelism(), 4) }, copyOfCheckout);
const untouched = await verdictOn(copies[0]);
if (untouched !== 'MISSED') throw new Error(`The round fails with nothing taken out: ${untouched}`);
await Promise.all(copies.map(work));
console.log(`${caught} of ${total} caught.`);
process.exitCode = total > 0 && caught === total ? 0 : 1;
