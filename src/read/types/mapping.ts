import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import type { ScalarModel, WarningModel } from '../../../core/model/model.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { Declarations } from '../classes/declarations.js';
import type { Subject } from '../classes/members.js';
import { ConverterTable } from './converter-table.js';
import { MarkUses } from './mark-uses.js';
import type { Owner, Site } from './site.js';
import { TypeTable } from './type-table.js';

/** What an object type extends or implements, noted while it is read. */
export interface Lineage {
  /** The `TypeName` identity of each supertype, by name. */
  readonly supertypes: ReadonlyMap<string, string>;
  /** The same for the concrete entities among them, the nearest first. */
  readonly parents: ReadonlyMap<string, string>;
  readonly isTsInterface: boolean;
}

/** The state of the recursion from a type to its members and back: what it asks, and what it fills. */
export interface Mapping extends Declarations {
  readonly types: TypeTable;
  readonly converters: ConverterTable;
  readonly uses: MarkUses;
  readonly lineages: Map<string, Lineage>;
  /** Each use of a `Ref`, to be checked once all loaders are known. */
  readonly references: { readonly target: Type; readonly site: Site }[];
  readonly warnings: WarningModel[];
  /** Each member that a `keyof` lets clients name, to be checked once all overrides are known. */
  readonly namedKeys: { readonly owner: Owner; readonly classes: readonly ClassInfo[]; readonly key: string }[];
  /** The tables whose filter a method takes. */
  readonly filtered: Set<ClassInfo>;
  /** The TypeScript type behind each object type. */
  readonly subjects: Map<string, Subject>;
  /** By the class that `Scalar.for` names. */
  readonly foreignScalars: Map<TsSymbol, ScalarModel>;
}

export function mappingOf(declarations: Declarations): Mapping {
  return {
    ...declarations,
    types: new TypeTable(declarations.diagnostics),
    converters: new ConverterTable(declarations.checker, declarations.classes),
    uses: new MarkUses(),
    lineages: new Map(),
    references: [],
    warnings: [],
    namedKeys: [],
    filtered: new Set(),
    subjects: new Map(),
    foreignScalars: new Map(),
  };
}
