import {
  isBindingElement,
  isExpressionWithTypeArguments,
  isObjectLiteralExpression,
  isSpreadAssignment,
  isTypeElement,
  isTypeLiteralNode,
  isTypeOperatorNode,
  isTypeReferenceNode,
  type Node,
  SyntaxKind,
} from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import { aliasDeclarationOf } from './aliases.js';
import type { Questions } from './questions.js';
import type { Peeled } from './shapes.js';
import { descendants } from './syntax.js';

type Asking = Pick<Questions, 'checker' | 'symbols'>;

/**
 * The types that these are made from, at any remove: the arguments of `Pick<...>`, the parts of an intersection, and the
 * objects that a spread or a rest pattern copies. The list starts with the given types.
 */
export function madeFrom({ checker }: Pick<Questions, 'checker'>, types: readonly Type[]): Type[] {
  const found = new Set(types);
  for (const type of found) {
    // A generic may expand without end.
    if (found.size > 200) break;
    const parts = type.isIntersectionType() || type.isUnionType() ? type.getTypes() : [];
    const copied = copiedInto(type);
    // `{ [K in keyof T]: T[K] } & {}` keeps no alias, and only `T[K]` tells its `T`.
    const template = type.isMappedType() ? type.getTemplateType() : undefined;
    for (const each of template?.isUnionType() ? template.getTypes() : [template])
      if (each?.isIndexedAccessType()) found.add(each.getObjectType());
    const next = [
      ...type.getAliasTypeArguments(),
      ...parts,
      ...(copied.length > 0 ? checker.getTypeAtLocation(copied) : []),
    ];
    for (const each of next)
      if (each.isObjectType() || each.isIntersectionType() || each.isUnionType()) found.add(each);
  }
  return [...found];
}

function copiedInto(type: Type): Node[] {
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  const node =
    symbol && symbol.flags & (SymbolFlags.ObjectLiteral | SymbolFlags.Variable)
      ? symbol.valueDeclaration?.resolve()
      : undefined;
  if (node && isObjectLiteralExpression(node))
    return [...node.properties].filter(isSpreadAssignment).map(({ expression }) => expression);
  return node && isBindingElement(node) && node.dotDotDotToken ? [node.parent] : [];
}

/** The classes that a type is spelled with, through aliases. What its own members mention does not count. */
export function classesMentionedIn(asking: Asking, node: Node, seen = new Set<TsSymbol>()): Type[] {
  if (isTypeLiteralNode(node) || isTypeElement(node)) return [];
  const { checker, symbols } = asking;
  const found: Type[] = [];
  const name = isTypeReferenceNode(node)
    ? node.typeName
    : isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
  const mentioned = name && checker.getSymbolAtLocation(name);
  const symbol = mentioned && symbols.resolve(mentioned);
  if (symbol && !seen.has(symbol) && !symbols.isBuiltIn(symbol)) {
    seen.add(symbol);
    const alias = symbol.flags & SymbolFlags.TypeAlias ? aliasDeclarationOf(symbol) : undefined;
    if (alias) found.push(...classesMentionedIn(asking, alias.type, seen));
    if (symbol.flags & SymbolFlags.Class) found.push(symbols.declaredBy(symbol));
  }
  node.forEachChild((child) => void found.push(...classesMentionedIn(asking, child, seen)));
  return found;
}

/** The nodes of one kind in an annotation, and in the aliases that it leads through. */
export function spelledIn<T extends Node>(
  asking: Asking,
  node: Node,
  test: (node: Node) => node is T,
  seen = new Set<TsSymbol>(),
): T[] {
  const names = descendants(node, isTypeReferenceNode).map(({ typeName }) => typeName);
  const deeper = (names.length > 0 ? asking.checker.getSymbolAtLocation(names) : []).flatMap((mentioned) => {
    const symbol = mentioned && asking.symbols.resolve(mentioned);
    if (!symbol || seen.has(symbol) || asking.symbols.isBuiltIn(symbol)) return [];
    const alias = aliasDeclarationOf(symbol);
    return alias ? spelledIn(asking, alias.type, test, seen.add(symbol)) : [];
  });
  return [...descendants(node, test), ...deeper];
}

/** The types whose keys a union of literals is made from, as in `keyof Ticket` or `Exclude<keyof Ticket, 'id'>`. */
export function keyedTypesOf(asking: Asking, { unions }: Peeled, written: Node | undefined): Type[] {
  const remembered = unions.flatMap((union) => {
    const origin = union.isUnionType() ? union.getOrigin() : undefined;
    return origin?.isIndexType() ? [origin.getTarget()] : [];
  });
  const operands = (written ? spelledIn(asking, written, isTypeOperatorNode) : [])
    .filter(({ operator }) => operator === SyntaxKind.KeyOfKeyword)
    .map(({ type }) => asking.checker.getTypeFromTypeNode(type));
  return [...remembered, ...operands];
}
