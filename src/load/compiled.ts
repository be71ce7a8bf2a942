import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems } from '../../core/diagnostics/problems.js';
import type { LoadedModel } from '../../core/model/model.js';
import { isModelIndex } from '../stored/format.js';
import { exportsIn, openIndex } from '../stored/open.js';
import { ModuleLoader } from './module-loader.js';
import { withoutExtension } from './paths.js';
import type { Tree } from './scan.js';

/** Takes a compiled tree's model from its index, which must list exactly the modules that are there. */
export async function openCompiled(tree: Tree, diagnostics: Diagnostics): Promise<LoadedModel> {
  const name = ['js', 'mjs', 'cjs']
    .map((extension) => `model.index.${extension}`)
    .find((each) => existsSync(join(tree.root, each)));
  if (!name) return diagnostics.fail({ file: '.', line: 0 }, problems['missing-index']());
  const at = { file: name, line: 0 };

  const exports = await new ModuleLoader(diagnostics).load(join(tree.root, name));
  const index = exports && exportsIn(exports).default;
  if (!isModelIndex(index)) {
    return diagnostics.fail(
      at,
      problems['stale-index'](exports ? 'its default export is no index' : 'it does not load'),
    );
  }
  const loaded = openIndex(index, at, diagnostics);

  const listed = new Set(
    loaded.model.modules.flatMap((module) => (module.kind === 'tree' ? withoutExtension(module.path) : [])),
  );
  for (const { path } of tree.modules) {
    if (!listed.delete(withoutExtension(path)))
      diagnostics.report({ file: path, line: 0 }, problems['stale-index']('this module is not in it'));
  }
  for (const path of listed)
    diagnostics.report(at, problems['stale-index'](`it lists ${path}, which is not in these directories`));
  diagnostics.throwIfAny();
  return loaded;
}
