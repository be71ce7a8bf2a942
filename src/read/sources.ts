import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems, reasonOf } from '../../core/diagnostics/problems.js';
import type { LoadedModel } from '../../core/model/model.js';
import { checkEncoding } from '../load/encoding.js';
import { ModuleLoader } from '../load/module-loader.js';
import { nearestFile } from '../load/nearest-file.js';
import type { Tree } from '../load/scan.js';
import { enableTypeScript } from '../load/typescript-hooks.js';
import type { StartedChecker } from './read-model.js';
import { readModel } from './read-model.js';

/** Loads a tree of sources and reads its types. */
export async function loadAndRead(
  tree: Tree,
  given: string | URL | undefined,
  diagnostics: Diagnostics,
  started?: StartedChecker,
): Promise<LoadedModel> {
  const tsconfig =
    given === undefined
      ? nearestFile(tree.root, 'tsconfig.json')
      : resolve(given instanceof URL ? fileURLToPath(given) : given);
  const refuse = (reason: string): never =>
    diagnostics.fail({ file: tsconfig ?? '.', line: 0 }, problems['invalid-tsconfig'](reason));
  if (tsconfig !== undefined && !existsSync(tsconfig)) refuse('it does not exist');

  for (const { file } of tree.modules) checkEncoding(file, diagnostics);
  diagnostics.throwIfAny();

  const release = await enableTypeScript(tsconfig).catch((error) => refuse(reasonOf(error)));
  try {
    const loader = new ModuleLoader(diagnostics);
    await loader.loadTree(tree);
    return await readModel(tree, loader, tsconfig, diagnostics, started);
  } finally {
    release();
  }
}
