import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, folderWith, outputOf, start } from './projects.js';

export const shell = (cwd, command, ...args) => outputOf(start(command, args, cwd).ended);

/** A git repository of the checkout's files as they are now, with nothing built or installed. */
export async function cleanCopy() {
  const copy = folderWith({ '.gitignore': '' }, 'repository');
  const deleted = (await shell(checkout, 'git', 'ls-files', '--deleted')).split('\n');
  for (const file of (await shell(checkout, 'git', 'ls-files', '--cached', '--others', '--exclude-standard')).split(
    '\n',
  )) {
    if (file && !deleted.includes(file)) cpSync(join(checkout, file), join(copy, file));
  }
  await shell(copy, 'git', 'init', '--quiet');
  await shell(copy, 'git', 'add', '.');
  await shell(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--quiet',
    '--message=Copy',
  );
  return copy;
}

/** Packs a copy, since packing rebuilds dist, which other tests are using. */
async function pack() {
  const copy = await cleanCopy();
  cpSync(join(checkout, 'dist'), join(copy, 'dist'), { recursive: true });
  await shell(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
  await shell(copy, 'npm', 'pack', '--ignore-scripts');
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
}

export const tarball = await pack();

export async function installed(files, ...packages) {
  const root = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  await shell(root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return root;
}
