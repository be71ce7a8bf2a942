import type { Node } from 'typescript/ast';
import {
  isArrayLiteralExpression,
  isAsExpression,
  isCallExpression,
  isIdentifier,
  isNumericLiteral,
  isObjectLiteralExpression,
  isParenthesizedExpression,
  isPrefixUnaryExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isSatisfiesExpression,
  isStringLiteralLikeNode,
  isVariableDeclaration,
  NodeFlags,
  SyntaxKind,
} from 'typescript/ast';
import { SymbolFlags } from 'typescript/sync';
import type { Constant, Literal } from '../../../core/model/values.js';
import type { Questions } from './questions.js';
import { hasModifier, nameOf, partsOf } from './syntax.js';

/** The value of an expression that is a literal, or the name of a constant that holds one. */
export function literalOf(
  questions: Pick<Questions, 'checker' | 'symbols'>,
  expression: Node,
  depth = 0,
): Literal | undefined {
  const node = bare(expression);
  if (isStringLiteralLikeNode(node)) return node.text;
  if (isNumericLiteral(node)) return Number(node.text);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return node.kind === SyntaxKind.TrueKeyword;
  if (isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
    const operand = literalOf(questions, node.operand, depth);
    return typeof operand === 'number' ? 0 - operand : undefined;
  }
  if (depth > 8 || !(isIdentifier(node) || isPropertyAccessExpression(node))) return undefined;

  const named = questions.checker.getSymbolAtLocation(node);
  const symbol = named && questions.symbols.resolve(named);
  const declaration = symbol?.valueDeclaration?.resolve();
  if (!symbol || !declaration) return undefined;
  if (symbol.flags & SymbolFlags.EnumMember) return questions.checker.getConstantValue(declaration);
  const isFixed = isVariableDeclaration(declaration)
    ? declaration.parent.flags & NodeFlags.Const
    : hasModifier(declaration, SyntaxKind.StaticKeyword) && hasModifier(declaration, SyntaxKind.ReadonlyKeyword);
  const { initializer } = partsOf(declaration);
  return isFixed && initializer ? literalOf(questions, initializer, depth + 1) : undefined;
}

/** An expression without its parentheses and type assertions. */
export function bare(node: Node): Node {
  return isParenthesizedExpression(node) || isAsExpression(node) || isSatisfiesExpression(node)
    ? bare(node.expression)
    : node;
}

/** The digits of an expression whose type is one bigint, such as `-10n`, or those of each in a list. */
export function digitsOf(questions: Pick<Questions, 'checker'>, expression: Node): string | string[] | undefined {
  const node = bare(expression);
  if (isArrayLiteralExpression(node)) {
    const items = node.elements.map((element) => digitsOf(questions, element));
    return items.every((item) => typeof item === 'string') ? items : undefined;
  }
  if (isCallExpression(node)) return undefined;
  return /^(-?\d+)n$/.exec(questions.checker.typeToString(questions.checker.getTypeAtLocation(node)))?.[1];
}

/** The value of an expression that is written out as JSON: literals, in lists and objects. */
export function jsonOf(questions: Pick<Questions, 'checker' | 'symbols'>, expression: Node): Constant | undefined {
  const node = bare(expression);
  if (node.kind === SyntaxKind.NullKeyword) return null;
  if (isArrayLiteralExpression(node)) {
    const items = node.elements.map((element) => jsonOf(questions, element));
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  if (!isObjectLiteralExpression(node)) return literalOf(questions, node);
  const entries: [string, Constant][] = [];
  for (const property of node.properties) {
    const key = nameOf(property);
    const value = isPropertyAssignment(property) ? jsonOf(questions, property.initializer) : undefined;
    if (key === undefined || value === undefined) return undefined;
    entries.push([key, value]);
  }
  return Object.fromEntries(entries);
}
