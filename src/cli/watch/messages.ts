import type { ServeOptions } from '../../server/options.js';
import type { Options } from '../options.js';

/** What the watcher tells a run, once the run before it has ended. */
export interface Start {
  readonly directories: readonly string[];
  readonly options: Options;
}

/** Where clients are to find the server. */
export type Address = Pick<ServeOptions, 'port' | 'host' | 'path' | 'allowedOrigins'>;

/** What a run answers: the port on loopback that it serves on, or why it does not. */
export type RunReport = { readonly port: number; readonly wanted: Address } | { readonly failure: string };
