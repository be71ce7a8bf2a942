import type { Class } from '../../../core/language/classes.js';
import type { FieldModel, RelationSource, RootSource } from '../../../core/model/field-model.js';
import type { GeneratedModel } from '../../../core/model/table-model.js';
import type { Scope, ScopedEnvironment } from '../../../core/request/scope.js';
import type { Asking } from '../../../restrict/asking.js';
import type { Denials } from '../../../restrict/denials.js';
import type { Judging, Rule } from '../../../restrict/rule.js';
import type { Moment, RuleBook } from '../../../restrict/rule-book.js';
import type { Call, Suppliers } from './invoke.js';

/** How resolvers reach a model's tables. `@Table` brings the code behind it, which so stays out of the main entry point. */
export interface Storage {
  /** Looks at the database once, so that no request need wait for that. */
  start(): Promise<void>;
  root(field: FieldModel, source: RootSource, generated: GeneratedModel): Call;
  /** Its subject is the parent. */
  relation(field: FieldModel, source: RelationSource): Call;
  /** The row for each key, under the caller's rules. Its subject is a list of keys, each a list of the values of `by`. */
  byKeys(field: FieldModel, table: number, by: readonly string[]): Call;
  repository(type: Class, env: ScopedEnvironment): unknown;
  /** The database as a field is given it: the hooks of what it writes can ask for the field's caller. */
  lend(database: unknown, scope: Scope): unknown;
  /** What a subscriber to `watch` gets of these changes, in order: events, and the errors of rules. */
  sift(changes: readonly unknown[], scope: Scope): Promise<unknown[]>;
  /** Gives the scope of one such event the rules that have been made in another. */
  handOver(event: unknown, from: Scope, to: Scope): void;
  /** The row with this key, whoever may see it. Undefined for a class without a table. */
  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> | undefined;
  /** Drops what `load` has kept, and the rules, which may have looked rows up. */
  renew(scope: Scope): void;
  judging(rule: Rule, type: Class, moment: Moment | 'member'): Judging;
}

/** What a `Storage` may ask of its build. */
export interface StorageHost extends Suppliers {
  readonly book: RuleBook;
  readonly asking: Asking;
  readonly denials: Denials;
  /** The database that a scope reads and writes through. */
  databaseIn(scope: Scope): unknown;
  /** Whether any code of the user's runs around this field. */
  isWrapped(field: FieldModel): boolean;
}

export type OpenStorage = (host: StorageHost, database: unknown) => Storage;

/** Undefined for a model without tables. */
export function storageOf(host: StorageHost, database: unknown): Storage | undefined {
  const { linked } = host;
  const id = linked.model.tables?.[0]?.class;
  const mark = id === undefined ? undefined : linked.marksOf(id).find((each) => each.kind === 'table');
  // Only `@Table` makes this mark.
  return (mark?.storage as OpenStorage | undefined)?.(host, database);
}
