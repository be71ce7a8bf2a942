import { GraphQLScalarType } from 'graphql';
import type { Diagnostics } from '../../core/diagnostics.js';
import type { LoadedModel, Model } from '../../core/model.js';
import { isStandardScalar } from '../../scalars/standard-names.js';
import { scan, type Tree } from '../load/scan.js';
import type { BuildOptions } from '../options.js';
import { type Assembly, assemble } from '../schema/assemble.js';
import { fromTree } from '../schema-builder.js';
import type { Options } from './options.js';
import { warn } from './terminal.js';

export interface ReadModel {
  readonly tree: Tree;
  readonly loaded: LoadedModel;
  readonly diagnostics: Diagnostics;
  readonly strict?: boolean;
}

/** Reads a model, and says so on stderr if that takes long. */
export async function readWithProgress(
  directories: readonly string[],
  { tsconfig, strict }: Options,
): Promise<ReadModel> {
  const tree = scan(directories);
  const say = (): void => warn(`Reading ${tree.modules.length} modules...`);
  // The checker holds the thread, so a timer alone would stay silent through a large read.
  const timer = tree.modules.length >= 200 ? void say() : setTimeout(say, 3000).unref();
  try {
    return { tree, strict, ...(await fromTree(tree, { tsconfig })) };
  } finally {
    clearTimeout(timer);
  }
}

export function assembled({ loaded, diagnostics, strict }: ReadModel, options: BuildOptions): Promise<Assembly> {
  return assemble(loaded, strict ? { ...options, strict } : options, diagnostics);
}

/** Builds a model to look at, and not to run: what only the application can supply is stood in for. */
export async function inspect(directories: readonly string[], options: Options): Promise<ReadModel & Assembly> {
  const read = await readWithProgress(directories, options);
  return {
    ...read,
    ...(await assembled(read, { instantiate: instanceOrShell, scalars: placeholders(read.loaded.model) })),
  };
}

function instanceOrShell(type: new () => object): object {
  try {
    return new type();
  } catch {
    // It needs the application's container. A method that is a field exists only once the constructor has run.
    return new Proxy(Object.create(type.prototype), {
      get: (shell, key) => shell[key] ?? (key === 'then' ? undefined : () => false),
    });
  }
}

function placeholders({ types }: Model): GraphQLScalarType[] {
  const named = types.filter((type) => type.kind === 'scalar' && type.class === undefined);
  return named.filter(({ name }) => !isStandardScalar(name)).map(({ name }) => new GraphQLScalarType({ name }));
}
