import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { LoadedModel } from '../../core/model/model.js';
import { scan, type Tree } from '../load/scan.js';
import type { BuildOptions } from '../options.js';
import type { StartedChecker } from '../read/read-model.js';
import { type Assembly, assemble } from '../schema/assemble.js';
import { fromTree } from '../schema-builder.js';
import type { Options } from './options.js';
import { warn } from './terminal.js';

export interface ReadModel {
  readonly tree: Tree;
  readonly loaded: LoadedModel;
  readonly diagnostics: Diagnostics;
  readonly strict?: BuildOptions['strict'];
  readonly federation?: boolean;
}

/** Reads a model, and says so on stderr if that takes long. */
export async function readWithProgress(
  directories: readonly string[],
  { tsconfig, strict, strictAll, federation }: Options,
  started?: StartedChecker,
): Promise<ReadModel> {
  const tree = scan(directories);
  const say = (): void => warn(`Reading ${tree.modules.length} modules...`);
  // The checker holds the thread, so a timer alone would stay silent through a large read.
  const timer = tree.modules.length >= 200 ? void say() : setTimeout(say, 3000).unref();
  try {
    return { tree, strict: strictAll ? 'all' : strict, federation, ...(await fromTree(tree, { tsconfig }, started)) };
  } finally {
    clearTimeout(timer);
  }
}

export function assembled(
  { loaded, diagnostics, strict, federation }: ReadModel,
  options: BuildOptions,
  isInspection = false,
): Promise<Assembly> {
  return assemble(
    loaded,
    {
      ...options,
      ...(strict && options.strict !== 'all' && { strict }),
      ...(federation && !options.federation && { federation }),
    },
    diagnostics,
    isInspection,
  );
}
