import { join } from 'node:path';
import { problems } from '../../../core/diagnostics/problems.js';
import { LinkedModel } from '../../../core/model/linked-model.js';
import { ModuleLoader } from '../../load/module-loader.js';
import { scan } from '../../load/scan.js';
import { INDEX_FILE } from '../../stored/format.js';
import { renderIndex, specifierOf } from '../../stored/render.js';
import { readText, writeAtomically } from '../files.js';
import { inspect } from '../inspecting.js';
import type { Run } from '../options.js';
import { Fault } from '../status.js';
import { print, reserveStdout } from '../terminal.js';

export const writeIndex: Run = async (directories, options) => {
  reserveStdout();
  const file = join(directories[0] ?? '.', INDEX_FILE);
  if (!scan(directories).hasSources)
    throw new Fault(`${directories[0]} holds no TypeScript. Pass the sources, and not the compiled tree.`);
  const { tree, loaded, runtime, diagnostics } = await inspect(directories, options);
  if (new ModuleLoader(diagnostics).isEsm(join(tree.root, INDEX_FILE))) {
    for (const module of runtime.linked.model.modules) {
      if ('path' in module && /[#?%\\]/.test(specifierOf(module)))
        diagnostics.report({ file: module.path, line: 0 }, problems['unindexable-path']());
    }
    diagnostics.throwIfAny();
  }

  const text = renderIndex(new LinkedModel(loaded), loaded.importsBare);
  const existing = readText(file);
  if (existing === text) print(`${file} is up to date.`);
  else if (options.check) {
    throw new Fault(
      `${file} is ${existing === undefined ? 'missing' : 'stale'}. Run "graphql-model-builder index ${directories.join(' ')}".`,
    );
  } else {
    writeAtomically(file, text);
    print(`Wrote ${file}.`);
  }
  return 0;
};
