import { type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import { compare } from '../../core/marks.js';
import { keyOf } from './aliases.js';
import type { Classified } from './classify.js';
import { type Bindings, UNBOUND } from './heritage.js';
import { isGraphQLName } from './naming.js';
import type { Reader } from './reader.js';
import { nameOf } from './syntax.js';
import { DEPTH_LIMIT, type Site } from './type-table.js';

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
];

/** The name of an object type, union or set of literals: its own, else the site's. */
export async function nameAt(reader: Reader, classified: Classified, site: Site): Promise<TypeName> {
  const own = await ownName(reader, classified, { written: site.node, bindings: UNBOUND, depth: 0 });
  return own ?? { name: site.hint, identity: keyOf(classified.parts), derived: true };
}

export interface Naming {
  readonly written?: Node;
  readonly bindings: Bindings;
  readonly depth: number;
}

/** `Cat`, `CatPage` for `Page<Cat>`, or `CatOrDog`. Undefined when the type, or one of its arguments, has no name. */
export async function ownName(reader: Reader, classified: Classified, naming: Naming): Promise<TypeName | undefined> {
  const { shape, parts } = classified;
  const declared =
    shape.kind === 'class' || shape.kind === 'object' ? await declaredName(reader, shape.type, naming) : undefined;
  if (declared) return declared;

  const alias = reader.aliases.of(classified, naming.written);
  const aliased =
    alias &&
    isGraphQLName(alias.symbol.name) &&
    (await applied(reader, alias.symbol, alias.symbol.name, alias.typeArguments, naming));
  if (aliased) return aliased;
  if (shape.kind === 'object') return typenameOf(reader, shape.type);
  if (shape.kind !== 'union') return undefined;
  const members = await argumentNames(reader, parts, naming);
  return members && { name: members.sort(compare).join('Or'), identity: members.join('|'), derived: true };
}

async function declaredName(reader: Reader, type: Type, naming: Naming): Promise<TypeName | undefined> {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return undefined;
  const info = await reader.classes.ofType(type);
  const name = info ? (info.marks.ownOnClass('name')?.name ?? info.name) : symbolName(symbol);
  return applied(reader, symbol, name, typeArgumentsOf(reader, type), naming);
}

export function typeArgumentsOf(reader: Reader, type: Type): readonly Type[] {
  if (!type.isTypeReference()) return [];
  const count = type.getTarget().getTypeParameters().length;
  // The checker appends the type of `this`.
  return count === 0 ? [] : reader.checker.getTypeArguments(type).slice(0, count);
}

/** The name in the declaration, since the symbol of a default export is called `default`. */
export function symbolName(symbol: TsSymbol): string {
  const declaration = symbol.name === 'default' ? symbol.declarations[0]?.resolve() : undefined;
  return (declaration && nameOf(declaration)) ?? symbol.name;
}

async function applied(
  reader: Reader,
  symbol: TsSymbol,
  name: string,
  typeArguments: readonly Type[],
  naming: Naming,
): Promise<TypeName | undefined> {
  const names = await argumentNames(reader, typeArguments, naming);
  if (!names) return undefined;
  // `const User = z.object(...)` and `type User = ...` are one symbol.
  const handle = symbol.declarations.find(({ kind }) => TYPE_DECLARATIONS.includes(kind));
  // The docs of `Partial` do not describe a `Partial<User>`.
  const declaration = names.length > 0 && reader.isBuiltIn(symbol) ? undefined : handle?.resolve();
  return { name: names.join('') + name, identity: `#${symbol.id}<${names}>`, declaration, derived: names.length > 0 };
}

async function argumentNames(reader: Reader, types: readonly Type[], naming: Naming): Promise<string[] | undefined> {
  const names: string[] = [];
  for (const type of types) {
    const name = await argumentName(reader, type, { ...naming, depth: naming.depth + 1 });
    // A name that doubles with each step belongs to a type that never ends.
    if (name === undefined || name.length > 500) return undefined;
    names.push(name);
  }
  return names;
}

async function argumentName(reader: Reader, type: Type, naming: Naming): Promise<string | undefined> {
  if (naming.depth > DEPTH_LIMIT) return undefined;
  const classified = reader.classifier.of(type);
  const { shape, nullable, parts } = classified;
  const bound = parts.length === 1 ? naming.bindings.get(parts[0]?.id ?? -1) : undefined;
  const suffixed = (name: string | undefined, suffix = ''): string | undefined =>
    name && name + suffix + (nullable ? 'OrNull' : '');
  if (bound) return suffixed(await argumentName(reader, bound.type, { ...naming, bindings: bound.bindings }));
  switch (shape.kind) {
    case 'scalar':
      return shape.only ? undefined : suffixed(shape.name);
    case 'enum':
      return suffixed(symbolName(shape.symbol));
    case 'list':
      return suffixed((await argumentNames(reader, [shape.item], naming))?.[0], 'List');
    case 'connection':
      return suffixed((await argumentNames(reader, [shape.node], naming))?.[0], 'Connection');
    case 'class':
    case 'object':
    case 'union':
    case 'literals':
      return suffixed((await ownName(reader, classified, naming))?.name);
    case 'void':
    case 'unresolved':
    case 'unmappable':
      return undefined;
  }
}

/** `{ __typename: 'Cat' }` names itself. */
function typenameOf(reader: Reader, type: Type): TypeName | undefined {
  const property = type.getProperties().find(({ name }) => name === '__typename');
  const literal = property && reader.symbols.of(property).getNonNullableType();
  return literal?.isStringLiteralType() ? { name: literal.value, identity: String(type.id), derived: true } : undefined;
}
