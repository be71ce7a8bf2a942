// Gets a fresh clone ready: installs the dependencies if they are missing or outdated, and builds.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const cwd = new URL('..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, cwd), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts', { cwd, stdio: ['ignore', 2, 2] });
}
await import('./build.js');
