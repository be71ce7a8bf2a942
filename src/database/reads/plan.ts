// A read as data. Generated fields, repositories, loaders, watchers and the writer all make one of these.

import type { Aggregate, Bucket } from '../../../core/model/table-model.js';
import type { Texts } from '../connection/driver.js';
import type { Predicate } from '../policy/predicate.js';
import type { Presence } from '../policy/visible.js';
import type { Row } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import type { LockStrength, Query } from '../sql/tree.js';

/** What is read of each row. */
export interface Projection {
  readonly table: Table;
  /** By default, all. */
  readonly columns?: readonly Column[];
  /** The relations to one row that are read in the same statement. */
  readonly joins?: readonly Join[];
}

export interface Join extends Projection {
  readonly relation: Relation;
}

/** The row for each key. */
export interface KeysPlan extends Projection {
  readonly kind: 'keys';
  /** Columns that are unique together. */
  readonly by: readonly Column[];
  readonly keys: readonly (readonly unknown[])[];
  readonly lock?: LockStrength;
  /** A row that does not meet it is not found. */
  readonly where?: Predicate;
  readonly presence?: Presence;
  /** Gets every row of each key, for columns that are unique only with the tenant. */
  readonly each?: (position: number, row: Row) => void;
  readonly via?: Via;
}

/** One page of a table, or one for each parent. */
export interface PagePlan extends Projection, Listing {
  readonly kind: 'page';
  /** What is not asked for is not worked out. */
  readonly needs: Needs;
  /** Deleted rows are shown only to a caller who may delete them. */
  readonly presence?: Presence;
  /** Each by the values of `relation.from`. */
  readonly parents?: { readonly relation: Relation; readonly keys: readonly (readonly unknown[])[] };
  readonly via?: Via;
}

/** The truth of some predicates for each row. The rows need not be stored: their own values count, and the stored rows that they relate to. */
export interface MatchPlan {
  readonly kind: 'match';
  readonly table: Table;
  readonly rows: readonly unknown[];
  readonly predicates: readonly Predicate[];
  /** They are parts of a rule, and no client's filter. */
  readonly isRule?: boolean;
}

/** The groups of a table's rows, or of each parent's. With nothing to group by, all rows are one group. */
export interface GroupsPlan extends Pick<PagePlan, 'table' | 'where' | 'presence' | 'parents'> {
  readonly kind: 'groups';
  readonly by: readonly { readonly column: Column; readonly bucket: Bucket }[];
  readonly timeZone: string;
  readonly measures: readonly Measure[];
  /** The keys break ties. */
  readonly order: readonly { readonly measure: Measure; readonly isDescending: boolean }[];
  readonly first?: number;
}

/** `only` is the value that all rows of the group have, if they have the same. */
export type Measure = { readonly kind: 'count' } | { readonly kind: Aggregate | 'only'; readonly column: Column };

export type ReadPlan = KeysPlan | PagePlan | MatchPlan | GroupsPlan;

/** Says that the rows are reached from parents which were just read under this rule, so it need not be asked again. */
export interface Via {
  readonly relation: Relation;
  readonly rule: Predicate;
}

/** Which rows, in which order. */
export interface Listing {
  readonly where: Predicate;
  readonly order: readonly Term[];
  /** Text for the table's full-text search. */
  readonly search?: string;
  readonly first?: number;
  readonly after?: string;
  readonly last?: number;
  readonly before?: string;
  readonly offset?: number;
}

export interface Term {
  readonly column: Column;
  readonly isDescending: boolean;
}

export interface Needs {
  readonly rows: boolean;
  readonly cursors: boolean;
  readonly count: boolean;
}

/** A plan's statement, and how to take its answer. There is none where the answer needs no database. */
export interface Compiled<Result> {
  readonly query: Query | undefined;
  /** Whether an index on keys drives it, whatever its values are. */
  readonly hasOnePlan?: boolean;
  take(rows: readonly Texts[]): Result;
}
