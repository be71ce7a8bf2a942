import type { Location } from '../../../core/diagnostics/location.js';
import type { Mark } from '../../../core/marks/marks.js';
import { isWrapper } from '../../../core/marks/marks.js';
import type { ColumnOptions, RelationOptions } from '../../../core/marks/table-options.js';
import type { HookModel, TableModel } from '../../../core/model/model.js';
import type { ColumnModel, IndexModel, RelationModel } from '../../../core/model/table-model.js';
import type { Absence } from '../../../core/model/values.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { FoundMark } from '../classes/class-marks.js';
import { onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** A table while it is read. Relations add columns and constraints to it once all tables are known. */
export interface TableDraft {
  /** Its position in `Model.tables`. */
  readonly id: number;
  /** A join table has none. */
  readonly info?: ClassInfo;
  /** The marks on its class, and on those that it implements. */
  readonly classMarks?: readonly FoundMark[];
  /** How messages name it. */
  readonly label: string;
  readonly name: string;
  readonly schema?: string;
  readonly at: Location;
  readonly columns: Map<string, ColumnDraft>;
  readonly relations: Map<string, RelationDraft>;
  readonly key: readonly string[];
  readonly unique: (readonly string[])[];
  readonly index: (readonly string[])[];
  readonly indexes?: IndexModel[];
  readonly checks?: TableModel['checks'];
  readonly was?: string;
  readonly hooks?: HookModel[];
  readonly softDelete?: string;
  readonly search?: TableModel['search'];
  readonly view?: TableModel['view'];
  watched?: true;
}

export interface ColumnDraft {
  readonly model: Mutable<ColumnModel>;
  readonly settings: ColumnOptions;
  /** An implied foreign key has none. */
  readonly member?: Member;
  /** The column that it refers to, whose type it takes. */
  refersTo?: ColumnDraft;
}

export interface RelationDraft {
  readonly owner: TableDraft;
  readonly name: string;
  readonly at: Location;
  readonly member?: Member;
  readonly settings: RelationOptions;
  readonly isMany: boolean;
  readonly nullable?: Absence;
  readonly targetClass?: ClassInfo;
  /** The class of its join table, if that has one. */
  joinClass?: ClassInfo;
  target?: TableDraft;
  /** The other side, if the target declares it. */
  inverse?: RelationDraft;
  /** Undefined until it is linked, and if that fails. */
  model?: Mutable<RelationModel>;
}

export function tableModelOf({
  info,
  name,
  schema,
  at,
  columns,
  key,
  unique,
  index,
  indexes,
  checks,
  was,
  relations,
  hooks,
  softDelete,
  search,
  view,
  watched,
}: TableDraft): TableModel {
  const distinct = (lists: readonly (readonly string[])[]): (readonly string[])[] => [
    ...new Map(lists.map((list) => [list.join(), list])).values(),
  ];
  return {
    class: info?.id,
    name,
    schema,
    at,
    columns: [...columns.values()].map(({ model }) => model),
    key,
    unique: distinct(unique).filter((list) => list.join() !== key.join()),
    index: distinct(index),
    indexes: indexes?.length ? indexes : undefined,
    checks,
    was,
    relations: [...relations.values()].flatMap(({ model }) => model ?? []),
    hooks: hooks?.length ? hooks : undefined,
    softDelete,
    search,
    view,
    watched,
  };
}

/** Whether the member is a field that shows everybody its stored value. */
export function isOpen(member: Member | undefined): member is Member {
  return isUnwrapped(member) && !member.isReplaced;
}

/** Whether the member is a field that no wrapper of its own guards. */
export function isUnwrapped(member: Member | undefined): member is Member {
  return (
    member?.readable === true &&
    !member.hidden &&
    !onMember(member.marks).some(({ mark }) => isWrapper(mark) || isInaccessible(mark))
  );
}

/** Whether the member is a field with a wrapper of its own, or one that is overridden. */
export function isGuarded(member: Member | undefined): boolean {
  if (!member?.readable || member.hidden) return false;
  return member.isReplaced ?? onMember(member.marks).some(({ mark }) => isWrapper(mark));
}

/** What a message says of a member that `isGuarded`. */
export function howGuarded(member: Member | undefined): string {
  return member?.isReplaced ? 'is overridden' : 'has a wrapper';
}

/** The gateway hides the field, and would still show a filter, an order or an input that names it. */
function isInaccessible(mark: Mark): boolean {
  return mark.kind === 'directive' && mark.definition.ofFederation === true && mark.definition.name === 'inaccessible';
}

export function graphqlNameOf({ key, renamed }: Member): string {
  return renamed ?? key;
}

/** A column that no class declares, and that holds the key in another. */
export function referring(member: string, name: string, refersTo: ColumnDraft, nullable?: Absence): ColumnDraft {
  const { kind, values, type } = refersTo.model;
  return { model: { member, name, kind, values, type, nullable }, settings: {}, refersTo };
}

/** The schema that a table is in under PostgreSQL's default search path. */
export function schemaOf({ schema }: { readonly schema?: string }): string {
  return schema ?? 'public';
}

/** The class marks of the tables that a relation shows: its target's, and its join table's. */
export function marksBehind({ targetClass, joinClass }: RelationDraft): FoundMark[] {
  return [joinClass, targetClass].flatMap((info) => info?.marks.onClass ?? []);
}
