import type { ClassLike } from '../../core/language/classes.js';
import type { BareOrCalled, Marking, OnClass, OnMember } from '../../core/marks/decorator.js';
import { bareOrCalled, decorator } from '../../core/marks/decorator.js';
import { ISOLATION_LEVELS } from '../../core/marks/isolation.js';
import type {
  ColumnOptions,
  CrudOptions,
  HookTime,
  RelationOptions,
  TableOptions,
  ViewOptions,
} from '../../core/marks/table-options.js';
import { CRUD_OPERATIONS, DELETE_ACTIONS, NESTED_WRITES } from '../../core/marks/table-options.js';
import type { ImpliedKeys, WriteOperation } from '../../core/values/where.js';
import { WRITE_OPERATIONS } from '../../core/values/where.js';
import type { NoOptions } from '../../directives/wrapper.js';
import {
  CLASS,
  COUNT,
  checked,
  JOIN_TABLE,
  KEY,
  MEMBER_LISTS,
  MEMBERS,
  NAMED_TEXTS,
  NAMES,
  oneOf,
  SEARCH,
  SWITCH,
  someOf,
  TEXT,
} from './option-checks.js';
import { openStorage } from './storage.js';

/** Stands on a class that has these members, so that a wrong name does not compile. `ownerId` may be implied by `owner`. */
export interface OnClassWith<Member extends string> extends Marking {
  <T>(
    target: ClassLike<T> & Having<Exclude<Member, keyof T | ImpliedKeys<T>>>,
    context?: { readonly kind: 'class' },
  ): void;
}

/** Names that are no literals cannot be checked here. The build checks all. */
type Having<Missing extends string> = [Missing] extends [never]
  ? unknown
  : string extends Missing
    ? unknown
    : { readonly 'has no public member': Missing };

const STORED = {
  entity: { kind: 'entity', as: 'type', explicit: false, static: false },
  storage: openStorage,
} as const;

/** Makes a class an entity with a PostgreSQL table. Its properties are columns, and each `Ref` and `Many` a relation. */
export const Table: OnClass &
  (<const Member extends string = never>(options?: TableOptions<Member>) => OnClassWith<Member>) =
  bareOrCalled<TableOptions>((options = {}) => ({
    kind: 'table',
    settings: checked('@Table', options, {
      name: TEXT,
      schema: TEXT,
      key: KEY,
      generated: SWITCH,
      unique: MEMBER_LISTS,
      index: MEMBER_LISTS,
      softDelete: TEXT,
      check: NAMED_TEXTS,
      was: TEXT,
      search: SEARCH,
    }),
    ...STORED,
  }));

/** Makes a class a read-only table that is a PostgreSQL view. Only its own rules guard it. */
export const View: OnClass &
  (<const Member extends string = never>(options?: ViewOptions<Member>) => OnClassWith<Member>) =
  bareOrCalled<ViewOptions>((options = {}) => {
    const { sql, ...settings } = checked('@View', options, {
      name: TEXT,
      schema: TEXT,
      key: KEY,
      search: SEARCH,
      sql: TEXT,
    });
    return { kind: 'table', settings: { ...settings, generated: false, view: { sql } }, ...STORED };
  });

/** Says more of a column than its TypeScript type does. `@Column(false)` is no column. */
export const Column: BareOrCalled<OnMember, [options?: ColumnOptions | false]> = bareOrCalled<ColumnOptions | false>(
  (options = {}) => ({
    kind: 'column',
    settings:
      options !== false &&
      checked('@Column', options, {
        name: TEXT,
        type: TEXT,
        unique: SWITCH,
        index: SWITCH,
        generated: SWITCH,
        default: TEXT,
        computed: TEXT,
        was: TEXT,
        fill: TEXT,
        version: SWITCH,
        filter: SWITCH,
        write: SWITCH,
      }),
  }),
);

/** Says more of a `Ref` or a `Many` than its TypeScript type does. */
export const Relation: BareOrCalled<OnMember, [options?: RelationOptions]> = bareOrCalled<RelationOptions>(
  (options = {}) => ({
    kind: 'relation',
    settings: checked('@Relation', options, {
      by: NAMES,
      references: NAMES,
      inverse: TEXT,
      through: JOIN_TABLE,
      onDelete: oneOf(DELETE_ACTIONS),
      write: someOf(NESTED_WRITES),
      aggregate: SWITCH,
      index: SWITCH,
    }),
  }),
);

/** `@Crud`, with the arguments that it adds to each field. */
export type CrudDecorator<Arguments, Member extends string = never> = OnClassWith<Member> & {
  /** Never set: the reader takes the arguments from it. */
  readonly __graphqlCrud?: Arguments;
};

/** Beside a written type argument the table is not inferred, so any name passes. The build checks all. */
type MemberOf<T> = unknown extends T ? string : (keyof T & string) | ImpliedKeys<T>;

/**
 * Adds a table's root fields, under the authorizer of the folder where it stands. The members of its type argument are
 * further arguments of each, for the authorizer and the rules.
 */
export const Crud: CrudDecorator<NoOptions> &
  (<Arguments extends object = NoOptions, const Member extends string = string>(
    options?: CrudOptions<Member> & { readonly of?: undefined },
  ) => CrudDecorator<Arguments, Member>) &
  (<Arguments extends object = NoOptions, T = unknown>(
    options: Omit<CrudOptions<MemberOf<T>>, 'of'> & {
      readonly of?: CrudOptions['of'] & ({ readonly prototype: T } | (() => { readonly prototype: T }));
    },
  ) => CrudDecorator<Arguments>) = bareOrCalled<CrudOptions>((options = {}) => ({
  kind: 'crud',
  settings: checked('@Crud', options, {
    of: CLASS,
    operations: someOf(CRUD_OPERATIONS),
    singular: TEXT,
    plural: TEXT,
    upsertBy: MEMBERS,
    isolation: oneOf(ISOLATION_LEVELS),
    retries: COUNT,
  }),
}));

export type Hook = (...on: [WriteOperation, ...WriteOperation[]]) => OnMember;

function hookAt(when: HookTime, name: string): Hook {
  return (...on) => {
    if (on.length === 0 || !on.every((each) => WRITE_OPERATIONS.includes(each)))
      throw new TypeError(`@${name} takes some of 'create', 'update' and 'delete': @${name}('create')`);
    return decorator({ kind: 'hook', when, on });
  };
}

/** Runs a method before the row is written. A static one takes the list of a statement's rows. It may change `this`, and the rules judge what it leaves. */
export const Before: Hook = hookAt('before', 'Before');

/** Runs a method after the row is written, in the same transaction. A throw undoes all. */
export const After: Hook = hookAt('after', 'After');

/** Runs a method after the commit. A throw is logged, and fails nothing. */
export const AfterCommit: Hook = hookAt('afterCommit', 'AfterCommit');
