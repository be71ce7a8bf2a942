import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import type { Absence, Collection, Literal } from '../../../core/model/values.js';

/** What a TypeScript type is, in the terms that input, output and naming all share. */
export type Shape =
  /** `only` lists the values, when the type is narrower than the scalar. */
  | {
      readonly kind: 'scalar';
      readonly name: string;
      readonly only?: readonly Literal[];
      readonly pattern?: true;
      /** The class that `Scalar.for` names. */
      readonly of?: TsSymbol;
    }
  | { readonly kind: 'enum'; readonly symbol: TsSymbol; readonly only?: readonly Literal[] }
  | { readonly kind: 'literals'; readonly values: readonly string[] }
  | {
      readonly kind: 'list';
      readonly item: Type;
      readonly collection?: Collection;
      readonly outputOnly?: boolean;
    }
  | { readonly kind: 'class'; readonly type: Type; readonly symbol: TsSymbol }
  | { readonly kind: 'object'; readonly type: Type }
  | { readonly kind: 'union' }
  | {
      readonly kind: 'connection';
      readonly node: Type;
      readonly many?: true;
      /** What a `Connection` and each of its edges hold besides. */
      readonly more?: Type;
      readonly edgeMore?: Type;
    }
  | { readonly kind: 'void' }
  | { readonly kind: 'unresolved' }
  | {
      readonly kind: 'unmappable';
      readonly what: string;
      readonly remedy: string;
      /** The name of a class of JavaScript's own. */
      readonly builtIn?: string;
    };

/** A type with null, undefined, promises and references taken off. */
export interface Peeled {
  readonly nullable?: Absence;
  readonly promise?: true;
  /** The `T` of each `Ref<T>`. */
  readonly referred: readonly Type[];
  /** What is left: one type, or the members of a union. */
  readonly parts: readonly Type[];
  /** The unions met on the way, the innermost last. One of them may have a name. */
  readonly unions: readonly Type[];
}

export interface Classified extends Peeled {
  readonly type: Type;
  readonly shape: Shape;
}
