import { isClassLikeDeclaration, SyntaxKind } from 'typescript/ast';
import type { Checker, Symbol as TsSymbol, Type } from 'typescript/sync';
import { SymbolFlags } from 'typescript/sync';
import type { Questions } from './questions.js';

/**
 * A type as a heritage clause writes it, with what its type parameters stand for. The checker offers no way to
 * instantiate a parent, so `Parent<T[]>` is kept together with the meaning of `T`.
 */
export interface Bound {
  readonly type: Type;
  readonly bindings: Bindings;
}

export type Bindings = ReadonlyMap<number, Bound>;

export const UNBOUND: Bindings = new Map();

/** All that a class or interface extends, the nearest first. */
export function parentsOf(checker: Checker, type: Type): Bound[] {
  return climb(checker, { type, bindings: UNBOUND }, (declared) => declared.getBaseTypes() ?? []);
}

/** All that a class or interface extends or implements, the nearest first. */
export function supertypesOf(checker: Checker, type: Type): Bound[] {
  return climb(checker, { type, bindings: UNBOUND }, (declared) => [
    ...(declared.getBaseTypes() ?? []),
    ...implemented(checker, declared),
  ]);
}

/** Whether `type` is, extends or implements the one of our interfaces that has this brand. */
export function fulfils(
  { checker, brands }: Pick<Questions, 'checker' | 'brands'>,
  type: Type,
  brand: string,
): boolean {
  return [type, ...supertypesOf(checker, type).map((bound) => bound.type)].some((each) => brands.of(each) === brand);
}

function climb(checker: Checker, start: Bound, stepUp: (declared: Type) => readonly Type[]): Bound[] {
  const found: Bound[] = [];
  const seen = new Set([start.type.id]);
  const visit = ({ type, bindings }: Bound): void => {
    const declared = type.isTypeReference() ? type.getTarget() : type;
    const inner = type.isIntersectionType() ? bindings : bind(checker, type, declared, bindings);
    const above = type.isIntersectionType() ? type.getTypes() : declared.isClassOrInterface() ? stepUp(declared) : [];
    for (const next of above) {
      if (seen.has(next.id)) continue;
      seen.add(next.id);
      const bound = { type: next, bindings: inner };
      found.push(bound);
      visit(bound);
    }
  };
  visit(start);
  return found;
}

function bind(checker: Checker, type: Type, declared: Type, outer: Bindings): Bindings {
  if (type === declared || !type.isTypeReference() || !declared.isClassOrInterface()) return UNBOUND;
  const given = checker.getTypeArguments(type);
  const bindings = new Map<number, Bound>();
  for (const [index, parameter] of declared.getTypeParameters().entries()) {
    const argument = given[index];
    if (argument) bindings.set(parameter.id, { type: argument, bindings: outer });
  }
  return bindings;
}

function implemented(checker: Checker, declared: Type): Type[] {
  const handle = declared.getSymbol()?.valueDeclaration;
  const isClassHandle = handle?.kind === SyntaxKind.ClassDeclaration || handle?.kind === SyntaxKind.ClassExpression;
  const node = isClassHandle ? handle.resolve() : undefined;
  if (!node || !isClassLikeDeclaration(node)) return [];
  const clause = node.heritageClauses?.find((each) => each.token === SyntaxKind.ImplementsKeyword);
  return clause ? checker.getTypeAtLocation([...clause.types]) : [];
}

export function typeArgumentsOf(checker: Checker, type: Type): readonly Type[] {
  if (!type.isTypeReference()) return [];
  const count = type.getTarget().getTypeParameters().length;
  // The checker appends the type of `this`.
  return count === 0 ? [] : checker.getTypeArguments(type).slice(0, count);
}

/** `Bag` and `[Tag]`, for `Bag<Tag>`. */
export function genericOf(
  checker: Checker,
  type: Type,
): { symbol: TsSymbol; typeArguments: readonly Type[] } | undefined {
  const own = typeArgumentsOf(checker, type);
  const symbol = own.length > 0 ? type.getSymbol() : type.getAliasSymbol();
  const typeArguments = own.length > 0 ? own : type.getAliasTypeArguments();
  return symbol && typeArguments.length > 0 ? { symbol, typeArguments } : undefined;
}

/** Whether it is declared where the user cannot add a decorator. */
export function isLibrarys(symbol: TsSymbol | undefined): boolean {
  return symbol?.declarations.some(({ path }) => /\/node_modules\/|\.d\.[cm]?ts$/.test(path)) === true;
}

/** The parts of an intersection that are instances of a library's class. */
export function libraryClassesIn(type: Type): Type[] {
  return (type.isIntersectionType() ? type.getTypes() : []).filter((part) => {
    const symbol = part.getSymbol();
    return symbol !== undefined && (symbol.flags & SymbolFlags.Class) !== 0 && isLibrarys(symbol);
  });
}
