import { once } from 'node:events';
import { isOrigin } from '../../server/options.js';
import { checkContextPath } from '../context-module.js';
import type { Run } from '../options.js';
import { WrongCall } from '../status.js';
import { print } from '../terminal.js';

export const serve: Run = async (directories, options) => {
  const { port = '4000', host, allowOrigin } = options;
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) throw new WrongCall('--port takes a number from 0 to 65535.');
  if (host === '') throw new WrongCall('--host takes a name or an address.');
  if (allowOrigin && !allowOrigin.every(isOrigin))
    throw new WrongCall('--allow-origin takes an origin without a path, such as https://app.example.com.');
  if (options.sync && options.migrate) throw new WrongCall('Pass --sync or --migrate, and not both.');
  checkContextPath(options.context);
  if (options.watch) return (await import('../watch/watch.js')).watch(directories, options);

  const { url, close } = await (await import('../serving.js')).startServing(directories, options);
  const stopped = Promise.race(['SIGTERM', 'SIGINT'].map((event) => once(process, event)));
  print(`Serving ${url}`);
  await stopped;
  await close();
  return 0;
};
