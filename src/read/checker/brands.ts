import type { Checker, Type } from 'typescript/sync';

/**
 * Our public types carry an optional property that is never set, such as `__graphql?: 'Int'`. It survives aliases,
 * generics and inference, and is the same in a second copy of this package.
 */
export class Brands {
  private readonly known = new Map<string, string | undefined>();

  constructor(private readonly checker: Checker) {}

  of(type: Type): string | undefined {
    return this.read(type, '__graphql');
  }

  /** `Name`, for `Scalar<Name, T>`. */
  scalarOf(type: Type): string | undefined {
    return type.isIntersectionType() || type.isMappedType() ? this.read(type, '__graphqlScalar') : undefined;
  }

  private read(type: Type, property: string): string | undefined {
    if (!type.isObjectType() && !type.isIntersectionType()) return undefined;
    const key = `${type.id}${property}`;
    if (!this.known.has(key)) {
      const brand = this.checker.getTypeOfPropertyOfType(type, property)?.getNonNullableType();
      this.known.set(key, brand?.isStringLiteralType() ? brand.value : undefined);
    }
    return this.known.get(key);
  }
}
