import type { Isolating } from './isolation.js';
/** What `@Table` takes. Lists name members of the class. */
export interface TableOptions<Member extends string = string> {
  /** By default the class's name in snake case. */
  readonly name?: string;
  /** By default the connection's current schema. */
  readonly schema?: string;
  /** By default `['id']`. With `[]` the table has none, and is read-only. */
  readonly key?: readonly string[];
  /** With `false`, the database does not generate a single key. */
  readonly generated?: boolean;
  readonly unique?: readonly (readonly IndexMember[] | IndexOptions)[];
  readonly index?: readonly (readonly IndexMember[] | Omit<IndexOptions, 'deferrable'>)[];
  /** SQL that each row must meet, by name: `{ positive: 'total >= 0' }`. A violation has that name in `extensions.check`. */
  readonly check?: Readonly<Record<string, string>>;
  /** Its SQL name so far, to rename it. For one in another schema, `schema.name`. */
  readonly was?: string;
  /** An optional `Date` that each delete sets, in place of removing the row. */
  readonly softDelete?: Member;
  /** The text members that `search` looks in. `language` is a text search configuration, by default `simple`. */
  readonly search?: readonly Member[] | { readonly members: readonly Member[]; readonly language?: string };
}

/** A member, or one with its direction: `{ createdAt: 'desc' }`. */
export type IndexMember = string | { readonly [member: string]: 'asc' | 'desc' | undefined };

export interface IndexOptions {
  readonly members: readonly IndexMember[];
  /** The rows that it holds: a constant condition on the row's own columns, or SQL. */
  readonly where?: object | string;
  /** Its text is held in lower case. */
  readonly ignoreCase?: boolean;
  /** It is checked at the commit, so that rows can swap their values. */
  readonly deferrable?: boolean;
}

/** What `@View` takes. */
export interface ViewOptions<Member extends string = string>
  extends Pick<TableOptions<Member>, 'name' | 'schema' | 'key' | 'search'> {
  /** The query, if `sync` and migrations are to make the view. No rule of the tables in it applies. */
  readonly sql?: string;
}

/** What `@Column` takes. */
export interface ColumnOptions {
  /** By default the member's name in snake case. */
  readonly name?: string;
  /** SQL, such as `varchar(80)`. */
  readonly type?: string;
  readonly unique?: boolean;
  readonly index?: boolean;
  /** Whether the database makes the value. A single key is generated unless this is `false`. */
  readonly generated?: boolean;
  /** SQL, such as `now()`. */
  readonly default?: string;
  /** Its SQL name so far, to rename it. */
  readonly was?: string;
  /** SQL that gives the rows which are there their value, when the column is added, retyped or made required. */
  readonly fill?: string;
  /** SQL over the row's other columns, such as `quantity * unit_price`. The database stores its value. */
  readonly computed?: string;
  /** A counter that each update raises. */
  readonly version?: boolean;
  /** Whether clients may filter, sort and look up by it. By default they may, unless it is hidden or has a wrapper. */
  readonly filter?: boolean;
  /** Lets clients write a member that is hidden or has a wrapper. */
  readonly write?: boolean;
}

export const DELETE_ACTIONS = ['restrict', 'cascade', 'set null'] as const;
export const NESTED_WRITES = ['create', 'update', 'delete', 'connect', 'disconnect'] as const;
export const CRUD_OPERATIONS = [
  'read',
  'create',
  'update',
  'delete',
  'watch',
  'restore',
  'upsert',
  'aggregate',
] as const;

export type DeleteAction = (typeof DELETE_ACTIONS)[number];
export type NestedWrite = (typeof NESTED_WRITES)[number];
export type CrudOperation = (typeof CRUD_OPERATIONS)[number];

/** One name, or several for a composite key. */
export type Names = string | readonly string[];

/** What `@Relation` takes. */
export interface RelationOptions {
  /** The members of this class that hold the foreign key. */
  readonly by?: Names;
  /** Their counterparts in the target. By default its key. */
  readonly references?: Names;
  /** The member on the other side, where there are two, or for one-to-one. */
  readonly inverse?: string;
  /** A join table, in SQL names. `from` refers to this class, and `to` to the target. */
  readonly through?: { readonly schema?: string; readonly table: string; readonly from: Names; readonly to: Names };
  /** By default `'restrict'`. */
  readonly onDelete?: DeleteAction;
  /** The nested writes that the parent's inputs take. By default none. */
  readonly write?: readonly NestedWrite[];
  /** Adds a field beside a `Many`, such as `linesAggregate`. */
  readonly aggregate?: boolean;
  /** With `false`, the foreign key gets no index. On a `Many` with a join table, that is the key that refers to this class. */
  readonly index?: boolean;
}

/** What `@Crud` takes. */
export interface CrudOptions<Member extends string = string> extends Isolating {
  /** The table, when the decorator stands on another class. */
  readonly of?: { readonly prototype: object } | (() => { readonly prototype: object });
  /** The members by which `'upsert'` finds a row: a unique list, or what is left of one without the tenant. */
  readonly upsertBy?: readonly Member[];
  /** By default `'read'`, and unless the table is read-only, `'create'`, `'update'` and `'delete'`. */
  readonly operations?: readonly CrudOperation[];
  readonly singular?: string;
  readonly plural?: string;
}

export type HookTime = 'before' | 'after' | 'afterCommit';
