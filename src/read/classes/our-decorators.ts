import type { ClassLikeDeclaration, Node } from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import type { Questions } from '../checker/questions.js';
import { calleeOf, decoratorsWithin } from '../checker/syntax.js';

/** Whether a class that could not be loaded carries one of our decorators. */
export function mustBeExported(
  questions: Pick<Questions, 'checker' | 'symbols' | 'brands'>,
  node: ClassLikeDeclaration,
): boolean {
  const ours = areOurs(questions, decoratorsWithin(node).map(calleeOf));
  // A mixin cannot be exported, and need not be: its heirs inherit its marks. Only what is not inherited is lost.
  return isMixin(node) ? ours.some((callee) => exposes(questions, callee)) : ours.length > 0;
}

/** Of the expressions after an `@`, those that are our decorators or make one. */
export function areOurs({ checker, brands }: Pick<Questions, 'checker' | 'brands'>, callees: readonly Node[]): Node[] {
  const found = (callees.length > 0 ? checker.getTypeAtLocation(callees) : []).map((type) => {
    const made = type.getCallSignatures()[0]?.getReturnType();
    return brands.of(type) ?? (made && brands.of(made));
  });
  return callees.filter((_, index) => found[index] === 'Decorator' || found[index] === 'NeedsOptions');
}

function isMixin(node: ClassLikeDeclaration): boolean {
  const extendsSomething = node.heritageClauses?.some((clause) => clause.token === SyntaxKind.ExtendsKeyword);
  const inFunction = [SyntaxKind.Block, SyntaxKind.ReturnStatement, SyntaxKind.ArrowFunction].includes(
    node.parent.kind,
  );
  return extendsSomething === true && inFunction;
}

function exposes({ checker, symbols }: Pick<Questions, 'checker' | 'symbols'>, callee: Node): boolean {
  const symbol = checker.getSymbolAtLocation(callee);
  return /^(?:Entity|Table|Crud|Scalar|Query|Mutation|Subscription|Loader|Converter)$/.test(
    symbol ? symbols.resolve(symbol).name : '',
  );
}
