import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { basename, dirname, resolve } from 'node:path';
import { watch as watchFiles } from 'chokidar';
import { nearestFile } from '../../load/nearest-file.js';
import { hasModuleExtension } from '../../load/paths.js';
import type { Run } from '../options.js';
import { warn } from '../terminal.js';

const SETTINGS = /^(?:tsconfig.*|package)\.json$/;
const SETTLE_MS = 100;

/** Serves from a child process, which is replaced on each change, since Node cannot forget a module. */
export const watch: Run = async (directories, { context, tsconfig }) => {
  const args = process.argv.slice(2).filter((arg) => arg !== '--watch');
  // A model imports from outside its own folder, so its whole package is watched.
  const packages = directories.map((directory) =>
    dirname(nearestFile(resolve(directory), 'package.json') ?? resolve(directory, 'package.json')),
  );
  const roots = [...packages, ...[...directories, context ?? [], tsconfig ?? []].flat().map((path) => resolve(path))];
  const ignored = (path: string): boolean => !roots.includes(path) && /^(?:node_modules$|\.)/.test(basename(path));
  const watcher = watchFiles([...new Set(roots)], { ignored, ignoreInitial: true }).on('error', (error) =>
    warn(String(error)),
  );
  await new Promise<void>((ready) => watcher.once('ready', ready));

  let child: ChildProcess | undefined;
  const stop = async (): Promise<void> => {
    const running = child;
    child = undefined;
    if (running?.kill()) await once(running, 'exit');
  };
  const start = (): void => {
    const started = fork(process.argv[1] ?? '', args);
    child = started;
    started.once('exit', () => {
      if (child !== started) return;
      child = undefined;
      warn('Waiting for a change...');
    });
  };

  let restarts = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  watcher.on('all', (event, path) => {
    if (event.endsWith('Dir') || !(hasModuleExtension(path) || SETTINGS.test(basename(path)))) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      warn(`${basename(path)} changed. Restarting...`);
      restarts = restarts.then(stop).then(start);
    }, SETTLE_MS);
  });
  start();

  await Promise.race(['SIGTERM', 'SIGINT'].map((signal) => once(process, signal)));
  await watcher.close();
  clearTimeout(timer);
  await restarts.then(stop);
  return 0;
};
