import type { Database } from '../database/database.js';
import type { StartedChecker } from '../read/read-model.js';
import type { ServeOptions } from '../server/options.js';
import type { Server } from '../server/serve.js';
import { serve } from '../server/serve.js';
import { loadContextModule } from './context-module.js';
import { failureToListen, serveFlagsIn } from './listening.js';
import { readWithProgress } from './models.js';
import type { Options } from './options.js';
import { startModel, tellLacks } from './running.js';

export interface Serving extends Server {
  /** What the flags and the context module ask for. */
  readonly wanted: ServeOptions;
}

/** What a run of the watcher does in its own way. */
export interface Watched {
  /** What to listen with, whatever is wanted. */
  readonly listening?: ServeOptions;
  readonly checker?: StartedChecker;
  readonly open?: (url: string) => Promise<Database>;
}

/** Builds a model, opens its database, and serves it. `close` lets go of both. */
export async function startServing(
  directories: readonly string[],
  options: Options,
  { listening, checker, open }: Watched = {},
): Promise<Serving> {
  const read = await readWithProgress(directories, options, checker);
  const supplied = await loadContextModule(options.context, read);
  const running = await startModel(read, supplied.options, options, open);
  if (!options.sync) await tellLacks(running);
  const wanted = { ...supplied.serveOptions, context: supplied.context, ...serveFlagsIn(options) };
  const server = await serve(running.schema, { ...wanted, ...listening }).catch(async (error) => {
    await running.close();
    throw failureToListen(error);
  });
  return { url: server.url, wanted, close: () => server.close().then(running.close) };
}
