import {
  type ClassLikeDeclaration,
  isClassDeclaration,
  isClassLikeDeclaration,
  isSourceFile,
  type Node,
  SyntaxKind,
} from 'typescript/ast';
import { isClass } from '../../core/classes.js';
import { ownMarksOf } from '../../core/marks.js';
import type { Location } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { Exported, SourceModule } from './module-table.js';
import type { Reader } from './reader.js';
import { calleeOf, decoratorsWithin, descendants, nameOf } from './syntax.js';

/** Every class in a module, at any depth. */
export function classesIn({ source }: SourceModule): ClassLikeDeclaration[] {
  const topLevel = [...source.statements].filter(isClassDeclaration);
  // Walking a whole syntax tree is slow, and the text shows whether there can be any more.
  const mentions = source.text.match(/\bclass\b/g)?.length ?? 0;
  return mentions === topLevel.length ? topLevel : descendants(source, isClassLikeDeclaration);
}

/** Whether a class that could not be loaded carries one of our decorators. */
export function mustBeExported(reader: Reader, node: ClassLikeDeclaration): boolean {
  const ours = areOurs(reader, decoratorsWithin(node).map(calleeOf));
  // A mixin cannot be exported, and need not be: its heirs inherit its marks. Only what is not inherited is lost.
  return isMixin(node) ? ours.some((callee) => exposes(reader, callee)) : ours.length > 0;
}

/** Of the expressions after an `@`, those that are our decorators or make one. */
export function areOurs(reader: Reader, callees: readonly Node[]): Node[] {
  const brands = (callees.length > 0 ? reader.checker.getTypeAtLocation(callees) : []).map((type) => {
    const made = type.getCallSignatures()[0]?.getReturnType();
    return reader.brands.of(type) ?? (made && reader.brands.of(made));
  });
  return callees.filter((_, index) => brands[index] === 'Decorator' || brands[index] === 'NeedsOptions');
}

function isMixin(node: ClassLikeDeclaration): boolean {
  const extendsSomething = node.heritageClauses?.some((clause) => clause.token === SyntaxKind.ExtendsKeyword);
  const inFunction = [SyntaxKind.Block, SyntaxKind.ReturnStatement, SyntaxKind.ArrowFunction].includes(
    node.parent.kind,
  );
  return extendsSomething === true && inFunction;
}

function exposes(reader: Reader, callee: Node): boolean {
  const symbol = reader.checker.getSymbolAtLocation(callee);
  return /^(?:Entity|Scalar|Query|Mutation|Subscription|Loader|Converter)$/.test(
    symbol ? reader.resolve(symbol).name : '',
  );
}

/** Reports the classes of the tree that carry marks and cannot be loaded, and root fields that come from outside it. */
export async function checkExports(reader: Reader): Promise<void> {
  const declared = new Set<unknown>(reader.classes.all.filter((info) => info.home).map((info) => info.runtime));
  const loaded = new Set<Node>(reader.classes.all.map((info) => info.node));
  for (const module of reader.modules.inTree) {
    if (!module.exports) continue;
    for (const node of classesIn(module)) {
      if (loaded.has(node)) continue;
      const symbol = isSourceFile(node.parent) ? reader.checker.getTypeAtLocation(node).getSymbol() : undefined;
      if (symbol) await reader.classes.lookUp(symbol);
      else if (mustBeExported(reader, node)) {
        reader.report(reader.locate(node), problems['not-exported'](nameOf(node) ?? 'This class'));
      }
    }
    for (const exported of module.exports) {
      const { value } = exported;
      if (!isClass(value) || declared.has(value) || !ownMarksOf(value).some((mark) => mark.kind === 'root')) continue;
      reader.report(locateExport(reader, module, exported), problems['root-outside-tree'](value.name));
    }
  }
}

/** The statement that exports a name, as near as its text tells. */
export function locateExport(reader: Reader, { source, path }: SourceModule, exported: Exported): Location {
  const statements = [...source.statements].filter((statement) => /^export\b/.test(statement.getText()));
  const statement =
    statements.find((each) =>
      each
        .getText()
        .split(/[^\w$]+/)
        .includes(exported.export),
    ) ?? statements.find((each) => /^export\s*\*/.test(each.getText()));
  return statement ? reader.locate(statement) : { file: path, line: 1 };
}
