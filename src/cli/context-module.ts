import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { isObject } from '../../core/language/classes.js';
import { ModuleLoader } from '../load/module-loader.js';
import { nearestFile } from '../load/nearest-file.js';
import { isTypeScript } from '../load/paths.js';
import type { BuildOptions } from '../options.js';
import type { ContextFunction, ServeOptions } from '../server/options.js';
import type { ReadModel } from './models.js';
import { Fault, WrongCall } from './status.js';

/** What a `--context` module supplies. */
export interface ContextModule {
  readonly context: ContextFunction;
  /** Its export `options`: those of the build. */
  readonly options: BuildOptions;
  /** Its export `serveOptions`, for the limits and all else that has no flag. */
  readonly serveOptions: ServeOptions;
}

export function checkContextPath(path: string | undefined): void {
  if (path !== undefined && !existsSync(path)) throw new WrongCall(`--context names ${path}, which does not exist.`);
}

/** It is loaded after the model and in the same way, so that both have the same classes. */
export async function loadContextModule(
  path: string | undefined,
  { tree, diagnostics }: ReadModel,
): Promise<ContextModule> {
  if (path === undefined) return { context: () => ({}), options: {}, serveOptions: {} };
  const file = realpathSync(path);
  if (isTypeScript(file) && !tree.hasSources) {
    const { enableTypeScript } = await import('../load/typescript-hooks.js');
    (await enableTypeScript(nearestFile(dirname(file), 'tsconfig.json')))();
  }
  const exports = await new ModuleLoader(diagnostics).load(file);
  if (!exports) throw diagnostics.error();
  const { default: make, options, serveOptions } = exports;
  if (typeof make !== 'function')
    throw new Fault(`${path} must export a function as its default, which makes the context from { headers }.`);
  return {
    context: (request) => make(request),
    options: isObject(options) ? options : {},
    serveOptions: isObject(serveOptions) ? serveOptions : {},
  };
}
