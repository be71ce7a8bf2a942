import type { GraphQLSchema } from 'graphql';
import { Diagnostics } from '../core/diagnostics/diagnostics.js';
import type { LoadedModel } from '../core/model/model.js';
import { missingCompilerIn } from './load/compiler.js';
import { type Directory, scan, type Tree } from './load/scan.js';
import type { BuildOptions } from './options.js';
import type { StartedChecker } from './read/read-model.js';
import { assemble } from './schema/assemble.js';
import { INDEX_FILE, isModelIndex, type ModelIndex } from './stored/format.js';
import { openIndex } from './stored/open.js';

/** Turns a folder of ordinary classes into a `GraphQLSchema`. */
export const SchemaBuilder = {
  /**
   * Builds the schema of a model: a directory, several, or the default export of a generated index. It rejects with a
   * `ModelError` that lists every problem.
   *
   * @example
   * const schema = await SchemaBuilder.build('./model');
   */
  async build(
    source: Directory | readonly Directory[] | ModelIndex,
    options: BuildOptions = {},
  ): Promise<GraphQLSchema> {
    const { loaded, diagnostics } = isModelIndex(source)
      ? fromIndex(source)
      : await fromTree(scan([source].flat()), options);
    return (await assemble(loaded, options, diagnostics)).schema;
  },
};

interface Reading {
  readonly loaded: LoadedModel;
  readonly diagnostics: Diagnostics;
}

/**
 * Sources are loaded and read by the checker. A compiled tree has its index instead.
 *
 * @internal
 */
export async function fromTree(tree: Tree, { tsconfig }: BuildOptions, started?: StartedChecker): Promise<Reading> {
  const diagnostics = new Diagnostics(tree.root);
  if (tree.hasSources) {
    const { loadAndRead } = await importUnbundled<typeof import('./read/sources.js')>('./read/sources.js');
    return { loaded: await loadAndRead(tree, tsconfig, diagnostics, started), diagnostics };
  }
  const { openCompiled } = await importUnbundled<typeof import('./load/compiled.js')>('./load/compiled.js');
  return { loaded: await openCompiled(tree, diagnostics), diagnostics };
}

function fromIndex(index: ModelIndex): Reading {
  const diagnostics = new Diagnostics('.');
  return { loaded: openIndex(index, { file: INDEX_FILE, line: 0 }, diagnostics), diagnostics };
}

/** Bundlers cannot follow this import, which keeps the checker and tsx out of a bundle. */
async function importUnbundled<Module>(specifier: string): Promise<Module> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
  } catch (cause) {
    const missing = missingCompilerIn(cause);
    if (missing) throw missing;
    if (!String(cause).includes(specifier.slice(specifier.lastIndexOf('/') + 1))) throw cause;
    throw new Error(
      'A bundle cannot read a model from a directory. Pass SchemaBuilder.build the default export of its index.',
      { cause },
    );
  }
}
