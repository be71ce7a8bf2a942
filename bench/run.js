// npm run bench -- [part ...]
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { cpus } from 'node:os';
import { here } from './measure.js';

const changedAt = (path) => statSync(here(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  execSync('npm ci --ignore-scripts', { cwd: here('.'), stdio: 'inherit' });

const { queries, entities, rows } = await import('./queries.js');
const { start, read, baseline, types } = await import('./building.js');
const parts = {
  queries,
  entities,
  start,
  read,
  baseline,
  http: (await import('./http.js')).http,
  ...(await import('./sockets.js')),
  ...(await import('./database.js')),
  ...(await import('./watch.js')),
  rows,
  types,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
if (!chosen.every((name) => Object.hasOwn(parts, name)))
  throw new Error(`The parts are: ${Object.keys(parts).join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
await (await import('./compile.js')).compileContenders();
for (const name of chosen) await parts[name]();
