import { API } from 'typescript/sync';
import type { Diagnostics } from '../../core/diagnostics.js';
import type { LoadedModel, Model } from '../../core/model.js';
import { readAuthorizers } from './authorizers.js';
import { checkDirectives, readDirectives, readSchemaDirectives } from './directives.js';
import { declareEntities } from './entities.js';
import { attachExtensions, readExtensions } from './extensions.js';
import { linkInterfaces } from './interfaces.js';
import type { ModuleLoader } from './load.js';
import { readLoaders } from './loaders.js';
import { checkPlacement } from './placement.js';
import { createProgram } from './program.js';
import { Reader } from './reader.js';
import { readRoots } from './roots.js';
import type { Tree } from './scan.js';
import { checkExports } from './unexported.js';
import { checkValidatorsRun } from './validators.js';
import { checkWrappersRun, readOverrides } from './wrappers.js';

/** Reads the tree's types with the checker, which is a process of its own and ends here, however the read does. */
export async function readModel(
  tree: Tree,
  loader: ModuleLoader,
  tsconfig: string | undefined,
  diagnostics: Diagnostics,
): Promise<LoadedModel> {
  const api = new API({ cwd: tree.root });
  try {
    const reader = new Reader(api, createProgram(api, tree, tsconfig, diagnostics), tree, loader, diagnostics);
    // The round trip drops what is undefined, and proves that no checker object leaves.
    const model: Model = JSON.parse(JSON.stringify(await read(reader)));
    return { model, modules: reader.modules.loaded };
  } finally {
    api.close();
  }
}

async function read(reader: Reader): Promise<Model> {
  await reader.modules.readTree();
  const exported = await reader.classes.readTree();
  await checkExports(reader);
  const folders = readAuthorizers(reader);

  await reader.converters.read(exported);
  await declareEntities(reader, exported);
  const roots = await readRoots(reader, folders);
  const extensions = await readExtensions(reader, folders);
  await reader.types.readDeclared();
  const loaders = await readLoaders(reader);
  const directives = await readDirectives(reader);
  const schemaDirectives = readSchemaDirectives(reader);
  linkInterfaces(reader);
  attachExtensions(reader, extensions);
  readOverrides(reader);

  checkPlacement(reader);
  checkWrappersRun(reader);
  checkValidatorsRun(reader);
  reader.converters.checkAllRead(exported);
  checkDirectives(reader, directives);
  return {
    modules: reader.modules.models,
    classes: reader.classes.models,
    authorizers: folders.list(),
    roots,
    types: reader.types.list(),
    loaders,
    converters: reader.converters.models,
    directives: [...directives.values()],
    schemaDirectives,
  };
}
