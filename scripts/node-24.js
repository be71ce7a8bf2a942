// graphql 17 and PostGraphile need a newer Node than the oldest that this package supports.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of Node 24: the running one, conda-forge's build, or without micromamba, that of npm's package `node`. */
export function node24() {
  if (process.version.startsWith('v24.')) return process.execPath;
  const folder = fileURLToPath(new URL('../node_modules/.cache/node-24', import.meta.url));
  const [path, command, ...args] = spawnSync('micromamba', ['--version']).error
    ? ['node_modules/node/bin/node', 'npm', 'install', '--prefix', folder, '--no-audit', '--no-fund', 'node@24']
    : ['bin/node', 'micromamba', 'create', '-y', '-p', folder, '--override-channels', '-c', 'conda-forge', 'nodejs=24'];
  if (!existsSync(join(folder, path))) execFileSync(command, args);
  return join(folder, path);
}
