import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { ModuleLoader } from '../../load/module-loader.js';
import type { Tree } from '../../load/scan.js';
import type { Questions } from '../checker/questions.js';
import { ClassTable } from './class-table.js';
import { ModuleTable } from './module-table.js';

/** What the user declared, as the checker sees it and as it was loaded. */
export interface Declarations extends Questions {
  readonly diagnostics: Diagnostics;
  readonly modules: ModuleTable;
  readonly classes: ClassTable;
}

export function declarationsIn(
  tree: Tree,
  loader: ModuleLoader,
  questions: Questions,
  diagnostics: Diagnostics,
): Declarations {
  const modules = new ModuleTable(questions, tree, loader);
  return { ...questions, diagnostics, modules, classes: new ClassTable(questions, modules, diagnostics) };
}
