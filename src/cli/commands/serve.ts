import { once } from 'node:events';
import { isObject } from '../../../core/classes.js';
import { reasonOf } from '../../../core/problems.js';
import { isOrigin } from '../../server/options.js';
import { serve as serveSchema } from '../../server/serve.js';
import { checkContextPath, loadContextModule } from '../context-module.js';
import { readWithProgress } from '../models.js';
import type { Run } from '../options.js';
import { startModel } from '../running.js';
import { Fault, WrongCall } from '../status.js';
import { print } from '../terminal.js';

export const serve: Run = async (directories, options) => {
  const { port = '4000', host, allowOrigin } = options;
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) throw new WrongCall('--port takes a number from 0 to 65535.');
  if (host === '') throw new WrongCall('--host takes a name or an address.');
  if (allowOrigin && !allowOrigin.every(isOrigin))
    throw new WrongCall('--allow-origin takes an origin without a path, such as https://app.example.com.');
  checkContextPath(options.context);
  if (options.watch) return (await import('./watch.js')).watch(directories, options);

  const read = await readWithProgress(directories, options);
  const supplied = await loadContextModule(options.context, read);
  const { schema, close } = await startModel(read, supplied.options, options);
  const settings = {
    ...supplied.serveOptions,
    context: supplied.context,
    ...given({ port: options.port === undefined ? undefined : Number(port), host, allowedOrigins: allowOrigin }),
  };
  const server = await serveSchema(schema, settings).catch((error) => {
    const isTaken = isObject(error) && error.code === 'EADDRINUSE';
    throw new Fault(
      isTaken
        ? `Port ${error.port} is in use. Choose another with --port.`
        : `The server cannot start: ${reasonOf(error)}`,
    );
  });
  // Under --watch, this process must not outlive the one that started it.
  const stopped = Promise.race(['SIGTERM', 'SIGINT', 'disconnect'].map((event) => once(process, event)));
  print(`Serving ${server.url}`);
  await stopped;
  await server.close();
  await close();
  return 0;
};

function given(flags: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
}
