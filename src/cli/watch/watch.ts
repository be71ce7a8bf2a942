import { once } from 'node:events';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type FSWatcher, watch as watchFiles } from 'chokidar';
import { nearestFile } from '../../load/nearest-file.js';
import { hasModuleExtension } from '../../load/paths.js';
import { serveFlagsIn } from '../listening.js';
import type { Options, Run } from '../options.js';
import { print, warn, warnOfFailure } from '../terminal.js';
import { Front } from './front.js';
import type { RunReport } from './messages.js';
import { Runs } from './runs.js';

const SETTINGS = /^(?:tsconfig.*|package)\.json$/;

/** An editor may save in several steps. The old run takes about this long to end anyway. */
const SETTLE_MS = 40;

/** Serves through a port that stays open, from a process that is replaced on each change. */
export const watch: Run = async (directories, options) => {
  const watcher = await watchSources(directories, options);
  const front = new Front();
  const flags = serveFlagsIn(options);
  let changes = 0;
  let fail = (_error: unknown): void => {};
  const failed = new Promise((_, reject) => (fail = reject));

  const show = async (report: RunReport): Promise<void> => {
    if ('port' in report) print(`Serving ${await front.listen(report.wanted)}`);
    else {
      if (!front.isListening) await front.listen(flags);
      warnOfFailure(report.failure);
      warn('Waiting for a change...');
    }
    front.show(report);
  };
  const runs = new Runs({ directories, options }, (report) => show(report).catch(fail));
  const restart = async (change: number): Promise<void> => {
    const report = change === changes ? await runs.next() : undefined;
    if (!report || change !== changes) return;
    await show(report);
    setTimeout(() => change === changes && runs.prepare(), 200);
  };

  let restarts = restart(0).catch(fail);
  watcher.on('all', (event, path) => {
    if (event.endsWith('Dir') || !(hasModuleExtension(path) || SETTINGS.test(basename(path)))) return;
    const change = ++changes;
    if (!hasModuleExtension(path)) runs.discardSpare();
    const settled = Promise.all([front.hold().then(() => runs.stopCurrent()), sleep(SETTLE_MS)]);
    restarts = Promise.all([restarts, settled])
      .then(() => {
        if (change === changes) warn(`${basename(path)} changed. Restarting...`);
        return restart(change);
      })
      .catch(fail);
  });

  try {
    await Promise.race([failed, ...['SIGTERM', 'SIGINT'].map((signal) => once(process, signal))]);
    return 0;
  } finally {
    changes++;
    await watcher.close();
    await runs.stop();
    await restarts;
    front.close();
  }
};

/** A model imports from outside its own folder, so its whole package is watched. */
async function watchSources(
  directories: readonly string[],
  { context, tsconfig, database }: Options,
): Promise<FSWatcher> {
  const packages = directories.map((directory) =>
    dirname(nearestFile(resolve(directory), 'package.json') ?? resolve(directory, 'package.json')),
  );
  const roots = [...packages, ...[...directories, context ?? [], tsconfig ?? []].flat().map((path) => resolve(path))];
  const data = resolve(database ?? process.env.DATABASE_URL ?? '.data');
  const ignored = (path: string): boolean =>
    !roots.includes(path) && (path === data || /^(?:node_modules$|\.)/.test(basename(path)));
  const watcher = watchFiles([...new Set(roots)], { ignored, ignoreInitial: true }).on('error', (error) =>
    warn(String(error)),
  );
  await new Promise<void>((ready) => watcher.once('ready', ready));
  return watcher;
}
