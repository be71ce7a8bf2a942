import type { SourceFile } from 'typescript/ast';
import {
  type ClassLikeDeclaration,
  type Decorator,
  isCallExpression,
  isClassDeclaration,
  isClassLikeDeclaration,
  isDecorator,
  isIdentifier,
  isPrivateIdentifier,
  isStringLiteral,
  type Node,
  SyntaxKind,
  type TypeNode,
} from 'typescript/ast';

/** The parts that many kinds of declaration share, which the `Node` type does not list. */
type Declared = Node & {
  readonly name?: Node;
  readonly type?: TypeNode;
  readonly initializer?: Node;
  readonly modifiers?: readonly Node[];
  readonly parameters?: readonly Node[];
  readonly typeParameters?: readonly Node[];
  readonly heritageClauses?: readonly { readonly types: readonly Node[] }[];
};

export function partsOf(node: Node): Declared {
  return node;
}

export function hasModifier(node: Node, kind: SyntaxKind): boolean {
  return partsOf(node).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isPublic(node: Node): boolean {
  const { name } = partsOf(node);
  if (name && isPrivateIdentifier(name)) return false;
  return !hasModifier(node, SyntaxKind.PrivateKeyword) && !hasModifier(node, SyntaxKind.ProtectedKeyword);
}

export function nameOf(node: Node): string | undefined {
  const { name } = partsOf(node);
  return name && (isIdentifier(name) || isPrivateIdentifier(name) || isStringLiteral(name)) ? name.text : undefined;
}

export function decoratorsOn(node: Node): Decorator[] {
  return partsOf(node).modifiers?.filter(isDecorator) ?? [];
}

/** The decorators on a class, on its members and on their parameters. */
export function decoratorsWithin(node: ClassLikeDeclaration): Decorator[] {
  const members = [...node.members].flatMap((member) => [member, ...(partsOf(member).parameters ?? [])]);
  return [node, ...members].flatMap(decoratorsOn);
}

/** `Name` in `@Name` and in `@Name(...)`. */
export function calleeOf({ expression }: Decorator): Node {
  return isCallExpression(expression) ? expression.expression : expression;
}

export function constructorParametersOf(node: ClassLikeDeclaration): readonly Node[] {
  // With overloads, the implementation is the last.
  const declaration = [...node.members].findLast((member) => member.kind === SyntaxKind.Constructor);
  return (declaration && partsOf(declaration).parameters) ?? [];
}

/** The nodes below `root` that `test` accepts, outermost first. */
export function descendants<T extends Node>(root: Node, test: (node: Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** The class that a member or a constructor property belongs to. */
export function classAround(member: Node): ClassLikeDeclaration | undefined {
  const holder = member.kind === SyntaxKind.Parameter ? member.parent.parent : member.parent;
  return isClassLikeDeclaration(holder) ? holder : undefined;
}

/** Every class in a module, at any depth. */
export function classesIn(source: SourceFile): ClassLikeDeclaration[] {
  const topLevel = [...source.statements].filter(isClassDeclaration);
  // Walking a whole syntax tree is slow, and the text shows whether there can be any more.
  const mentions = source.text.match(/\bclass\b/g)?.length ?? 0;
  return mentions === topLevel.length ? topLevel : descendants(source, isClassLikeDeclaration);
}
