import { problems } from '../../../core/diagnostics/problems.js';
import { marksIn } from '../../../core/marks/decorator.js';
import { docsOf } from '../checker/docs.js';
import type { Draft } from './draft.js';

/** What the tree exports from `Scalar.for`. It is read before any field, since it changes what a class is. */
export async function readForeignScalars(draft: Draft): Promise<void> {
  const { symbols, places, diagnostics, foreignScalars } = draft;
  const seen = new Set<unknown>();
  for (const exported of draft.modules.inTree.flatMap((module) => module.exports ?? [])) {
    const [mark] = marksIn(exported.value) ?? [];
    if (mark?.kind !== 'scalar' || mark.name === undefined || seen.has(mark)) continue;
    seen.add(mark);
    const node = exported.symbol.valueDeclaration?.resolve();
    const at = places.locateForUser(node, { file: '.', line: 0 });
    const type = symbols.ofMember(symbols.of(exported.symbol), '__graphqlScalarFor')?.getNonNullableType();
    const symbol = type?.getSymbol();
    const refuse = (remedy: string): void =>
      diagnostics.report(at, problems['misplaced-decorator']('Scalar.for', symbol?.name ?? exported.export, remedy));
    const first = symbol && foreignScalars.get(symbol);
    if (!type || !symbol)
      refuse('Give it a class whose type TypeScript knows, and leave the export without an annotation.');
    else if (first) refuse(`That class is a scalar already, at ${diagnostics.mention(first.at)}. Keep one.`);
    else if ((await draft.classes.ofType(type))?.marks.onClass.length)
      refuse('That class has decorators of its own, which a scalar would go around. Remove one or the other.');
    else {
      const made = { module: exported.module, export: exported.export };
      foreignScalars.set(symbol, { kind: 'scalar', name: mark.name, at, made, description: docsOf(node).description });
      draft.classifier.declareScalar(symbol, mark.name);
    }
  }
}
