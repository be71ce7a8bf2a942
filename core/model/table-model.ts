import type { DeleteAction } from '../marks/table-options.js';
import type { WriteOperation } from '../values/where.js';
import type { Absence, Constant, Literal } from './values.js';

export type ColumnKind =
  'String' | 'ID' | 'Int' | 'Float' | 'BigInt' | 'Boolean' | 'Decimal' | 'DateTime' | 'LocalDate' | 'JSON' | 'enum';

export interface ColumnModel {
  readonly member: string;
  readonly name: string;
  readonly kind: ColumnKind;
  readonly list?: true;
  readonly nullable?: Absence;
  /** The values of an enum. */
  readonly values?: readonly Literal[];
  /** The SQL type that it is created with. */
  readonly type: string;
  readonly generated?: true;
  readonly default?: { readonly sql: string } | { readonly constant: Constant };
  readonly version?: true;
  /** Its GraphQL name, if clients may filter and sort by it. */
  readonly filter?: string;
  /** Its GraphQL name, if generated inputs hold it. */
  readonly write?: string;
  /** It is `readonly` or hidden, so no nested write may change it as a part of a foreign key. */
  readonly fixed?: true;
}

export interface RelationModel {
  readonly member: string;
  /** A position in `Model.tables`. */
  readonly target: number;
  readonly many?: true;
  /** Members of this table, and the members that they equal: of the target, or of the join table if there is one. */
  readonly from: readonly string[];
  readonly to: readonly string[];
  /** Only the side that holds the foreign key has this. */
  readonly onDelete?: DeleteAction;
  /** The join table, with its members that equal the target's key. */
  readonly through?: { readonly table: number; readonly to: readonly string[] };
  readonly nullable?: Absence;
  /** Its GraphQL name, if clients may filter through it. */
  readonly filter?: string;
}

/** What a root field of `@Crud` does. */
export interface GeneratedModel {
  /** A position in `Model.tables`. */
  readonly table: number;
  readonly action: 'one' | 'each' | 'page' | 'watch' | WriteOperation;
  /** The plural form of a write. */
  readonly bulk?: true;
  /** The members that a row is found by. */
  readonly by: readonly string[];
}

/** Whether its values have an order, and so can be sorted by or serve as a key. */
export function isSortable({ list, kind }: ColumnModel): boolean {
  return !list && kind !== 'JSON';
}
