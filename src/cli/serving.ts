import type { ServeOptions } from '../server/options.js';
import type { Server } from '../server/serve.js';
import { serve } from '../server/serve.js';
import { loadContextModule } from './context-module.js';
import { failureToListen, serveFlagsIn } from './listening.js';
import { readWithProgress } from './models.js';
import type { Options } from './options.js';
import { startModel } from './running.js';

export interface Serving extends Server {
  /** What the flags and the context module ask for. */
  readonly wanted: ServeOptions;
}

/**
 * Builds a model, opens its database, and serves it. `close` lets go of both.
 *
 * @param instead What to listen with, whatever is wanted.
 */
export async function startServing(
  directories: readonly string[],
  options: Options,
  instead: ServeOptions = {},
): Promise<Serving> {
  const read = await readWithProgress(directories, options);
  const supplied = await loadContextModule(options.context, read);
  const running = await startModel(read, supplied.options, options);
  const wanted = { ...supplied.serveOptions, context: supplied.context, ...serveFlagsIn(options) };
  const server = await serve(running.schema, { ...wanted, ...instead }).catch(async (error) => {
    await running.close();
    throw failureToListen(error);
  });
  return { url: server.url, wanted, close: () => server.close().then(running.close) };
}
