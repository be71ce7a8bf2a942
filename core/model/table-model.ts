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
  /** It has a `@Restrict`: one for reading, or only some for writes. */
  readonly restricted?: 'read' | 'write';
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

/** What a write is asked to do. To hooks, `upsert` is a create or an update, and `restore` an update. */
export type WriteAction = WriteOperation | 'upsert' | 'restore';

/** The operations whose rules an action needs. Undefined for one that only reads. */
export function operationsOf(action: GeneratedModel['action'] | undefined): readonly WriteOperation[] | undefined {
  if (action === 'upsert') return ['create', 'update'];
  if (action === 'restore') return ['delete'];
  return action === 'create' || action === 'update' || action === 'delete' ? [action] : undefined;
}

/** Whether these members find one row of a tenant: they are the key or a unique list, or a part of one. */
export function canUpsertBy(
  { key, unique }: { readonly key: readonly string[]; readonly unique: readonly (readonly string[])[] },
  by: readonly string[],
): boolean {
  return by.length > 0 && [key, ...unique].some((list) => by.every((member) => list.includes(member)));
}

/** What a root field of `@Crud` does. */
export interface GeneratedModel {
  /** A position in `Model.tables`. */
  readonly table: number;
  readonly action: 'one' | 'each' | 'page' | 'deleted' | 'watch' | WriteAction;
  /** The plural form of a write. */
  readonly bulk?: true;
  /** The members that a row is found by. */
  readonly by: readonly string[];
}

/** Whether its values have an order, and so can be sorted by or serve as a key. */
export function isSortable({ list, kind }: ColumnModel): boolean {
  return !list && kind !== 'JSON';
}
