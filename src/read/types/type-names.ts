import { type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import { compare } from '../../../core/language/compare.js';
import { present } from '../../../core/language/invariants.js';
import { isGraphQLName } from '../../../core/model/names.js';
import { keyOf } from '../checker/aliases.js';
import { taggedName } from '../checker/docs.js';
import { type Bindings, typeArgumentsOf, UNBOUND } from '../checker/heritage.js';
import type { Classified } from '../checker/shapes.js';
import type { Symbols } from '../checker/symbols.js';
import { symbolName } from '../checker/symbols.js';
import { typeNameOf } from '../classes/class-info.js';
import type { Declarations } from '../classes/declarations.js';
import type { Site } from './site.js';
import { DEPTH_LIMIT } from './type-table.js';

export interface TypeName {
  readonly name: string;
  /** Equal for two types that GraphQL cannot tell apart on output. */
  readonly identity: string;
  /** What declares it, for its docs and its place. */
  readonly declaration?: Node;
  /** The name is made up, from type arguments or from the site. */
  readonly derived: boolean;
}

const TYPE_DECLARATIONS = [
  SyntaxKind.ClassDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.EnumDeclaration,
];

/** `const User = z.object(...)` and `type User = ...` are one symbol. */
function declarationOf(symbol: TsSymbol): TsSymbol['declarations'][number] | undefined {
  return symbol.declarations.find(({ kind }) => TYPE_DECLARATIONS.includes(kind));
}

/** The name of an interface, an alias or an enum in the schema. */
export function declaredNameOf(symbol: TsSymbol): string {
  return taggedName(declarationOf(symbol)?.resolve()) ?? symbolName(symbol);
}

/** The name of an object type, union or set of literals: its own, else the site's. */
export async function nameAt(known: Declarations, classified: Classified, site: Site): Promise<TypeName> {
  const own = await ownName(known, classified, { written: site.node, bindings: UNBOUND, depth: 0 });
  return own ?? { name: site.hint, identity: keyOf(classified.parts), derived: true };
}

export interface Naming {
  readonly written?: Node;
  readonly bindings: Bindings;
  readonly depth: number;
}

/** `Cat`, `CatPage` for `Page<Cat>`, or `CatOrDog`. Undefined when the type, or one of its arguments, has no name. */
export async function ownName(
  known: Declarations,
  classified: Classified,
  naming: Naming,
): Promise<TypeName | undefined> {
  const { shape, parts } = classified;
  const declared =
    shape.kind === 'class' || shape.kind === 'object' ? await declaredName(known, shape.type, naming) : undefined;
  if (declared) return declared;

  const alias = known.aliases.of(classified, naming.written);
  const called = alias && declaredNameOf(alias.symbol);
  const aliased =
    alias &&
    called !== undefined &&
    (called !== alias.symbol.name || isGraphQLName(called)) &&
    (await applied(known, alias.symbol, called, alias.typeArguments, naming));
  // Generated clients declare an enum twice under one name, and so may two modules.
  if (aliased)
    return shape.kind === 'literals' || shape.kind === 'union' ? { ...aliased, identity: keyOf(parts) } : aliased;
  if (shape.kind === 'object') return typenameOf(known.symbols, shape.type);
  if (shape.kind !== 'union') return undefined;
  const members = await argumentNames(known, parts, naming);
  return members && { name: members.sort(compare).join('Or'), identity: members.join('|'), derived: true };
}

async function declaredName(known: Declarations, type: Type, naming: Naming): Promise<TypeName | undefined> {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return undefined;
  const info = await known.classes.ofType(type);
  const name = info ? typeNameOf(info) : declaredNameOf(symbol);
  return applied(known, symbol, name, typeArgumentsOf(known.checker, type), naming);
}

async function applied(
  known: Declarations,
  symbol: TsSymbol,
  name: string,
  typeArguments: readonly Type[],
  naming: Naming,
): Promise<TypeName | undefined> {
  const names = await argumentNames(known, typeArguments, naming);
  if (!names) return undefined;
  const handle = declarationOf(symbol);
  // The docs of `Partial` do not describe a `Partial<User>`.
  const declaration = names.length > 0 && known.symbols.isBuiltIn(symbol) ? undefined : handle?.resolve();
  return { name: names.join('') + name, identity: `#${symbol.id}<${names}>`, declaration, derived: names.length > 0 };
}

async function argumentNames(
  known: Declarations,
  types: readonly Type[],
  naming: Naming,
): Promise<string[] | undefined> {
  const names: string[] = [];
  for (const type of types) {
    const name = await argumentName(known, type, { ...naming, depth: naming.depth + 1 });
    // A name that doubles with each step belongs to a type that never ends.
    if (name === undefined || name.length > 500) return undefined;
    names.push(name);
  }
  return names;
}

async function argumentName(known: Declarations, type: Type, naming: Naming): Promise<string | undefined> {
  if (naming.depth > DEPTH_LIMIT) return undefined;
  const classified = known.classifier.of(type);
  const { shape, nullable, parts } = classified;
  const bound = parts.length === 1 ? naming.bindings.get(present(parts[0]).id) : undefined;
  const suffixed = (name: string | undefined, suffix = ''): string | undefined =>
    name && name + suffix + (nullable ? 'OrNull' : '');
  if (bound) return suffixed(await argumentName(known, bound.type, { ...naming, bindings: bound.bindings }));
  switch (shape.kind) {
    case 'scalar':
      return shape.only ? undefined : suffixed(shape.name);
    case 'enum':
      return suffixed(declaredNameOf(shape.symbol));
    case 'list':
      return suffixed((await argumentNames(known, [shape.item], naming))?.[0], 'List');
    case 'connection':
      if (shape.more || shape.edgeMore) return suffixed((await ownName(known, classified, naming))?.name);
      return suffixed((await argumentNames(known, [shape.node], naming))?.[0], 'Connection');
    case 'class':
    case 'object':
    case 'union':
    case 'literals':
      return suffixed((await ownName(known, classified, naming))?.name);
    case 'void':
    case 'unresolved':
    case 'unmappable':
      return undefined;
  }
}

/** `{ __typename: 'Cat' }` names itself. */
function typenameOf(symbols: Symbols, type: Type): TypeName | undefined {
  const property = type.getProperties().find(({ name }) => name === '__typename');
  const literal = property && symbols.of(property).getNonNullableType();
  return literal?.isStringLiteralType() ? { name: literal.value, identity: String(type.id), derived: true } : undefined;
}
