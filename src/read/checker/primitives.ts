import { SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import type { Literal } from '../../../core/model/values.js';
import type { Brands } from './brands.js';
import type { Shape } from './shapes.js';

const PRIMITIVE = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.BigIntLike;

/** A string, number, boolean, bigint or enum member, branded or not. */
export function isPrimitive(type: Type): boolean {
  return baseOf(type) !== undefined;
}

function baseOf(type: Type): Type | undefined {
  return (type.isIntersectionType() ? type.getTypes() : [type]).find((part) => part.flags & PRIMITIVE);
}

/** The one scalar or enum that all `parts` belong to, if there is one. */
export function classifyPrimitives(brands: Brands, parts: readonly Type[]): Shape | undefined {
  const bases = parts.flatMap((part) => baseOf(part) ?? []);
  const all = (flags: TypeFlags): boolean => bases.every((base) => base.flags & flags);
  const literals = bases.flatMap((base): Literal[] =>
    base.isLiteralType() && typeof base.value !== 'bigint' ? [base.value] : [],
  );
  const only = literals.length === bases.length ? [...new Set(literals)] : undefined;

  if (bases.some((base) => base.flags & TypeFlags.EnumLike)) {
    const [symbol, ...others] = new Set(bases.map(enumOf));
    if (!symbol || others.length > 0) return undefined;
    return { kind: 'enum', symbol, only: only && only.length < symbol.getExports().size ? only : undefined };
  }
  if (all(TypeFlags.BooleanLike))
    return { kind: 'scalar', name: 'Boolean', only: only?.length === 1 ? only : undefined };
  if (all(TypeFlags.BigIntLike)) return { kind: 'scalar', name: 'BigInt' };

  // A literal fits a brand: `count ?? 0` is still an Int.
  const open = parts.filter((part) => !part.isLiteralType());
  const branded = (brand: string): boolean => open.length > 0 && open.every((part) => brands.of(part) === brand);
  if (all(TypeFlags.NumberLike))
    return { kind: 'scalar', name: branded('Int') && literals.every(Number.isInteger) ? 'Int' : 'Float', only };
  if (!all(TypeFlags.StringLike)) return undefined;
  if (only && only.length > 1) return { kind: 'literals', values: only.map(String) };
  const pattern = bases.some((base) => base.flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) || undefined;
  return { kind: 'scalar', name: branded('ID') ? 'ID' : 'String', only, pattern };
}

function enumOf(type: Type): TsSymbol | undefined {
  const symbol = type.flags & TypeFlags.EnumLike ? type.getSymbol() : undefined;
  return symbol && symbol.flags & SymbolFlags.EnumMember ? symbol.getParent() : symbol;
}
