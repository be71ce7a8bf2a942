// Installs the example's own dependencies if they are missing or outdated.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const cwd = new URL('.', import.meta.url);
const changedAt = (path) => statSync(new URL(path, cwd), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd, stdio: ['ignore', 2, 2] });
}
