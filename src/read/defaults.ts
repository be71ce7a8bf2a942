import {
  isArrayLiteralExpression,
  isAsExpression,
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
  type Node,
  NodeFlags,
  type ObjectLiteralExpression,
  SyntaxKind,
} from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import type { Constant, Literal } from '../../core/model.js';
import { originsOf } from './origins.js';
import type { Reader } from './reader.js';
import { hasModifier, nameOf, partsOf } from './syntax.js';

/** The value of a default that GraphQL can show for `type`, or undefined for one that the code must compute. */
export async function constantOf(reader: Reader, expression: Node, type: Type): Promise<Constant | undefined> {
  const node = bare(expression);
  const { shape } = reader.classifier.of(type);
  if (node.kind === SyntaxKind.NullKeyword) return null;
  if (shape.kind === 'scalar' || shape.kind === 'enum' || shape.kind === 'literals') return literalOf(reader, node, 0);
  if (shape.kind === 'list' && isArrayLiteralExpression(node)) {
    const items: Constant[] = [];
    for (const element of node.elements) {
      const item = await constantOf(reader, element, shape.item);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return items;
  }
  return (shape.kind === 'object' || shape.kind === 'class') && isObjectLiteralExpression(node)
    ? objectOf(reader, node, shape.type)
    : undefined;
}

async function objectOf(reader: Reader, node: ObjectLiteralExpression, type: Type): Promise<Constant | undefined> {
  const info = await reader.classes.ofType(type);
  const classes = info ? [info] : await originsOf(reader, { type });
  if (info && !info.marks.ownOnClass('entity')) return undefined;
  const entries: [string, Constant][] = [];
  for (const property of node.properties) {
    const key = nameOf(property);
    const member = key === undefined ? undefined : reader.checker.getTypeOfPropertyOfType(type, key);
    if (key === undefined || !member || !isPropertyAssignment(property)) return undefined;
    // A member that is renamed or hidden is not in the input under this key.
    const marks = classes.flatMap((each) => each.marks.around(key, false));
    if (marks.some(({ mark }) => ['name', 'ignore', 'inputIgnore'].includes(mark.kind))) return undefined;
    const value = await constantOf(reader, property.initializer, member);
    if (value === undefined) return undefined;
    entries.push([key, value]);
  }
  return Object.fromEntries(entries);
}

function literalOf(reader: Reader, expression: Node, depth: number): Literal | undefined {
  const node = bare(expression);
  if (isStringLiteralLikeNode(node)) return node.text;
  if (isNumericLiteral(node)) return Number(node.text);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return node.kind === SyntaxKind.TrueKeyword;
  if (isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
    const operand = literalOf(reader, node.operand, depth);
    return typeof operand === 'number' ? 0 - operand : undefined;
  }
  if (depth > 8 || !(isIdentifier(node) || isPropertyAccessExpression(node))) return undefined;

  const named = reader.checker.getSymbolAtLocation(node);
  const symbol = named && reader.resolve(named);
  const declaration = symbol?.valueDeclaration?.resolve();
  if (!symbol || !declaration) return undefined;
  if (symbol.flags & SymbolFlags.EnumMember) return reader.checker.getConstantValue(declaration);
  const isFixed = isVariableDeclaration(declaration)
    ? declaration.parent.flags & NodeFlags.Const
    : hasModifier(declaration, SyntaxKind.StaticKeyword) && hasModifier(declaration, SyntaxKind.ReadonlyKeyword);
  const { initializer } = partsOf(declaration);
  return isFixed && initializer ? literalOf(reader, initializer, depth + 1) : undefined;
}

function bare(node: Node): Node {
  return isParenthesizedExpression(node) || isAsExpression(node) || isSatisfiesExpression(node)
    ? bare(node.expression)
    : node;
}
