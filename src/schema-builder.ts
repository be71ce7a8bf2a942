import type { GraphQLSchema } from 'graphql';
import { Diagnostics } from '../core/diagnostics.js';
import { type Directory, scan } from './read/scan.js';
import { type AssembleOptions, assemble } from './schema/assemble.js';

export interface BuildOptions extends AssembleOptions {
  /** The tsconfig that the model is written for. By default, the nearest one above the directory. */
  readonly tsconfig?: string | URL;
}

/** Turns a folder of ordinary classes into a `GraphQLSchema`. */
export const SchemaBuilder = {
  /**
   * Builds the schema of a model: a directory, or several. It rejects with a `ModelError` that lists every problem.
   *
   * @example
   * const schema = await SchemaBuilder.build('./model');
   */
  async build(source: Directory | readonly Directory[], options: BuildOptions = {}): Promise<GraphQLSchema> {
    const tree = scan([source].flat());
    const diagnostics = new Diagnostics(tree.root);
    const { loadAndRead } = await importUnbundled<typeof import('./read/sources.js')>('./read/sources.js');
    const loaded = await loadAndRead(tree, options.tsconfig, diagnostics);
    const schema = await assemble(loaded, options, diagnostics);
    diagnostics.throwIfAny();
    return schema;
  },
};

/** Bundlers cannot follow this import, which keeps the checker and tsx out of a bundle. */
function importUnbundled<Module>(specifier: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}
