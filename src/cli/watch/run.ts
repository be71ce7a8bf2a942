import { ConnectionPool } from '../../database/connection/pool.js';
// One run of `serve --watch`, as a process of its own, since Node cannot forget a module. It is started ahead of the
// change that it will serve, so that all which does not depend on the model is loaded by then.

import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { isServerUrl } from '../../database/connection/opening.js';
import { databaseSettingsFrom } from '../../database/connection/options.js';
import { Database, OVER } from '../../database/database.js';
import { nearestFile } from '../../load/nearest-file.js';
import { enableTypeScript } from '../../load/typescript-hooks.js';
import { type StartedChecker, startChecker } from '../../read/read-model.js';
import { explaining, openDatabase } from '../databases.js';
import { startServing } from '../serving.js';
import { explanationOf } from '../status.js';
import { flushed } from '../terminal.js';
import { borrow } from './lending.js';
import type { RunReport, Start } from './messages.js';

// It must not outlive the watcher, which alone decides what a Ctrl-C means.
const stopped = Promise.race(['SIGTERM', 'disconnect'].map((event) => once(process, event)));
process.on('SIGINT', () => {});

function report(message: RunReport): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}

/** It runs none of the user's code. */
async function warmUp([directory = '.', tsconfig]: readonly string[]): Promise<StartedChecker> {
  const root = realpathSync(directory);
  (await enableTypeScript(tsconfig ? resolve(tsconfig) : nearestFile(root, 'tsconfig.json')))();
  await Promise.all([
    import('../../read/sources.js'),
    import('../../crud/index.js'),
    import('../../../scalars/standard.js'),
  ]);
  return startChecker(root);
}

async function open(url: string): Promise<Database> {
  if (isServerUrl(url)) return openDatabase(url);
  return Database[OVER](new ConnectionPool(await explaining(borrow(url)), databaseSettingsFrom({})));
}

async function run({ directories, options }: Start, checker: StartedChecker | undefined): Promise<void> {
  // A request that the old code holds must not hold the new code up for long.
  const listening = { port: 0, host: '127.0.0.1', graceMs: 2000 };
  const { url, wanted, close } = await startServing(directories, options, { listening, checker, open });
  const { port, host, path, allowedOrigins } = wanted;
  await report({ port: Number(new URL(url).port), wanted: { port, host, path, allowedOrigins } });
  await stopped;
  await close();
}

const told = once(process, 'message');
// A failure is met again by the run itself, which reports it.
const checker = await warmUp(process.argv.slice(2)).catch(() => undefined);
const [start] = await Promise.race([told, stopped.then(() => [])]);
if (start) await run(start, checker).catch((error) => report({ failure: explanationOf(error) }));
await flushed();
process.exit(0);
