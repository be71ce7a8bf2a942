import { isSourceFile, type Node } from 'typescript/ast';
import { problems } from '../../../core/diagnostics/problems.js';
import { isClass } from '../../../core/language/classes.js';
import { ownMarksOf } from '../../../core/marks/marks.js';
import { classesIn, nameOf } from '../checker/syntax.js';
import type { Declarations } from '../classes/declarations.js';
import { mustBeExported } from '../classes/our-decorators.js';
import { locateExport } from '../classes/source-module.js';
import type { Draft } from './draft.js';

/** Pairs the tree's modules and their exported classes with what was loaded. */
export async function readExports({
  modules,
  classes,
  exported,
}: Pick<Draft, 'modules' | 'classes' | 'exported'>): Promise<void> {
  await modules.readTree();
  for (const info of await classes.readTree()) exported.push(info);
}

/** Reports the classes of the tree that carry marks and cannot be loaded, and root fields that come from outside it. */
export async function checkExports(known: Declarations): Promise<void> {
  const declared = known.classes.declaredInTree();
  const loaded = new Set<Node>(known.classes.all.map((info) => info.node));
  for (const module of known.modules.inTree) {
    if (!module.exports) continue;
    for (const node of classesIn(module.source)) {
      if (loaded.has(node)) continue;
      const symbol = isSourceFile(node.parent) ? known.checker.getTypeAtLocation(node).getSymbol() : undefined;
      if (symbol) await known.classes.lookUp(symbol);
      else if (mustBeExported(known, node)) {
        known.diagnostics.report(known.places.locate(node), problems['not-exported'](nameOf(node) ?? 'This class'));
      }
    }
    for (const exported of module.exports) {
      const { value } = exported;
      if (!isClass(value) || declared.has(value) || !ownMarksOf(value).some((mark) => mark.kind === 'root')) continue;
      known.diagnostics.report(locateExport(known.places, module, exported), problems['root-outside-tree'](value.name));
    }
  }
}
