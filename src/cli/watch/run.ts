// One run of `serve --watch`, as a process of its own, since Node cannot forget a module. It is started ahead of the
// change that it will serve, so that all which does not depend on the model is loaded by then.

import { once } from 'node:events';
import { startServing } from '../serving.js';
import { explanationOf } from '../status.js';
import { flushed } from '../terminal.js';
import type { RunReport, Start } from './messages.js';
import { warmUp } from './warm-up.js';
import '../../read/sources.js';

// It must not outlive the watcher, which alone decides what a Ctrl-C means.
const stopped = Promise.race(['SIGTERM', 'disconnect'].map((event) => once(process, event)));
process.on('SIGINT', () => {});
const report = (message: RunReport): Promise<unknown> => new Promise((resolve) => process.send?.(message, resolve));

async function run({ directories, options }: Start): Promise<void> {
  // A request that the old code holds must not hold the new code up for long.
  const { url, wanted, close } = await startServing(directories, options, {
    port: 0,
    host: '127.0.0.1',
    graceMs: 2000,
  });
  const { port, host, path, allowedOrigins } = wanted;
  await report({ port: Number(new URL(url).port), wanted: { port, host, path, allowedOrigins } });
  await stopped;
  await close();
}

const told = once(process, 'message');
await warmUp(process.argv.slice(2)).catch(() => {});
const [start] = await Promise.race([told, stopped.then(() => [])]);
if (start) await run(start).catch((error) => report({ failure: explanationOf(error) }));
await flushed();
process.exit(0);
