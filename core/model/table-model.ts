import type { DeleteAction } from '../marks/table-options.js';
import type { WriteOperation } from '../values/where.js';
import type { Absence, Constant, Literal } from './values.js';

export type ColumnKind =
  | 'String'
  | 'ID'
  | 'Int'
  | 'Float'
  | 'BigInt'
  | 'Boolean'
  | 'Decimal'
  | 'DateTime'
  | 'LocalDate'
  | 'JSON'
  | 'Bytes'
  | 'enum';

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
  /** The class names that type itself. Otherwise any will do that its kind can be read from. */
  readonly isStated?: true;
  /** Its SQL name before a rename. */
  readonly was?: string;
  /** SQL that gives the rows which are there their value, when it is added or retyped. */
  readonly fill?: string;
  readonly generated?: true;
  readonly default?: { readonly sql: string } | { readonly constant: Constant };
  readonly version?: true;
  /** SQL that gives its value. */
  readonly computed?: string;
  /** Its GraphQL name, if clients may filter and sort by it. */
  readonly filter?: string;
  /** Its GraphQL name, if generated inputs hold it. */
  readonly write?: string;
  /** It is `readonly` or hidden, so no nested write may change it as a part of a foreign key. */
  readonly fixed?: true;
  /** It has a `@Restrict`: one for reading, or only some for writes. */
  readonly restricted?: 'read' | 'write';
}

/** An index that is more than a list of members. */
export interface IndexModel {
  readonly keys: readonly { readonly member: string; readonly isDescending?: true; readonly ignoreCase?: true }[];
  readonly isUnique?: true;
  /** SQL. */
  readonly where?: string;
  readonly isDeferrable?: true;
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
  readonly action: 'one' | 'each' | 'page' | 'deleted' | 'aggregate' | 'groups' | 'watch' | WriteAction;
  /** The plural form of a write. */
  readonly bulk?: true;
  /** The members that a row is found by. */
  readonly by: readonly string[];
}

/** Whether its values have an order, and so can be sorted by or serve as a key. */
export function isSortable({ list, kind }: ColumnModel): boolean {
  return !list && kind !== 'JSON' && kind !== 'Bytes';
}

export function isSummable({ list, kind }: ColumnModel): boolean {
  return !list && (kind === 'Int' || kind === 'Float' || kind === 'BigInt' || kind === 'Decimal');
}

export function isDate({ kind }: ColumnModel): boolean {
  return kind === 'DateTime' || kind === 'LocalDate';
}

/** Whether it has a `min` and a `max`. */
export function hasExtremes(column: ColumnModel): boolean {
  return isSummable(column) || (!column.list && (isDate(column) || column.kind === 'String'));
}

export const AGGREGATES = ['sum', 'avg', 'min', 'max'] as const;
export const BUCKETS = ['value', 'day', 'week', 'month', 'quarter', 'year'] as const;

export type Aggregate = (typeof AGGREGATES)[number];
export type Bucket = (typeof BUCKETS)[number];

export function canAggregate(aggregate: Aggregate, column: ColumnModel): boolean {
  return aggregate === 'sum' || aggregate === 'avg' ? isSummable(column) : hasExtremes(column);
}

/** The position in a foreign key of the column that tells its targets apart, where the others are such as the tenant. */
export function namingPlace(to: readonly string[], targetKey: readonly string[]): number {
  const place = to.indexOf(targetKey.at(-1) ?? '');
  return place < 0 ? to.length - 1 : place;
}

export function isReadOnly({ view, key }: { readonly view?: object; readonly key: readonly string[] }): boolean {
  return view !== undefined || key.length === 0;
}
