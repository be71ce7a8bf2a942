import { sql } from 'kysely';
import type { Class } from '../../core/language/classes.js';
import { lineageOf } from '../../core/language/classes.js';
import type { LinkedModel } from '../../core/model/linked-model.js';
import type { TableModel } from '../../core/model/model.js';
import type { ColumnModel, RelationModel } from '../../core/model/table-model.js';
import type { WriteOperation } from '../../core/values/where.js';
import type { Sql } from './statements.js';
import { quotedName } from './statements.js';

/** How PostgreSQL compares the values of a type. `loose` text is equal in ways that memory cannot tell. */
export type Family =
  | 'text'
  | 'loose'
  | 'uuid'
  | 'enum'
  | 'integer'
  | 'numeric'
  | 'float4'
  | 'float8'
  | 'boolean'
  | 'timestamptz'
  | 'timestamp'
  | 'date'
  | 'json';

/** What a column really is, or in an array its items. */
export interface StoredType {
  readonly family: Family;
  /** SQL, without a length, since a cast to `varchar(3)` cuts text short without a word. */
  readonly cast: string;
  /** The values of a PostgreSQL enum. */
  readonly labels?: readonly string[];
  /** SQL. Undefined for the database's own. */
  readonly collation?: string;
  /** Whether the database gives it a value when a new row has none. */
  readonly isFilled?: boolean;
  /** Whether it is in a unique index. */
  readonly isUnique?: boolean;
}

export interface Column extends ColumnModel {
  /** SQL. */
  readonly quoted: string;
  /** How messages name it. */
  readonly label: string;
  /** It means nothing until the table is verified. */
  stored: StoredType;
}

export interface Relation extends Pick<RelationModel, 'member' | 'many' | 'onDelete' | 'nullable'> {
  readonly owner: Table;
  readonly target: Table;
  /** Columns of the owner, and those that they equal: of the target, or of the join table if there is one. */
  readonly from: readonly Column[];
  readonly to: readonly Column[];
  /** The join table, with its columns that equal the target's key. */
  readonly through?: { readonly table: Table; readonly to: readonly Column[] };
}

/** A table of the Model, joined to its class and to the others. */
export class Table {
  readonly label: string;
  /** SQL. */
  readonly quoted: string;
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  readonly relations = new Map<string, Relation>();
  /** Whether the database was seen to have it, with columns that fit. */
  isVerified = false;
  /** Whether its class extends that of another table, as whose rows its own are judged too. */
  extendsTable = false;
  /** Publishes a change that has been committed. Only a table that is watched has this. */
  publish: ((operation: WriteOperation, row: Readonly<Record<string, unknown>>) => Promise<void>) | undefined;
  private readonly byMember: ReadonlyMap<string, Column>;

  /** @param type A join table has none. */
  constructor(
    readonly model: TableModel,
    readonly type: Class | undefined,
    label: string | undefined,
  ) {
    this.label = label ?? model.name;
    this.quoted = quotedName(model.schema, model.name);
    this.columns = model.columns.map((column) => ({
      ...column,
      quoted: quotedName(column.name),
      label: `${this.label}.${column.member}`,
      stored: { family: 'text', cast: 'text' },
    }));
    this.byMember = new Map(this.columns.map((column) => [column.member, column]));
    this.key = this.all(model.key);
  }

  find(member: string): Column | undefined {
    return this.byMember.get(member);
  }

  all(members: readonly string[]): Column[] {
    return members.map((member) => {
      const column = this.find(member);
      if (!column) throw new TypeError(`${this.label} has no column ${member}.`);
      return column;
    });
  }
}

/** In the order of `Model.tables`. */
export function tablesOf(linked: LinkedModel): Table[] {
  const { tables: models = [], classes } = linked.model;
  const tables = models.map(
    (model) =>
      new Table(
        model,
        model.class === undefined ? undefined : linked.class(model.class),
        classes[model.class ?? -1]?.name,
      ),
  );
  const classesOfTables = new Set(tables.map(({ type }) => type));
  for (const owner of tables) {
    owner.extendsTable =
      owner.type !== undefined &&
      lineageOf(owner.type).some((each) => each !== owner.type && classesOfTables.has(each));
    for (const model of owner.model.relations) {
      const [target, join] = [tables[model.target], tables[model.through?.table ?? -1]];
      if (!target) continue;
      const through = join && { table: join, to: join.all(model.through?.to ?? []) };
      owner.relations.set(model.member, {
        ...model,
        owner,
        target,
        from: owner.all(model.from),
        to: (join ?? target).all(model.to),
        through,
      });
    }
  }
  return tables;
}

/** A column of the row called `alias`. */
export function columnIn(alias: string, { quoted }: Column): Sql {
  return sql.raw(`${alias}.${quoted}`);
}

/** SQL that holds where each column of one row equals its counterpart in another. */
export function pairing(alias: string, columns: readonly Column[], otherAlias: string, others: readonly Column[]): Sql {
  return sql.raw(
    columns.map((column, index) => `${alias}.${column.quoted} = ${otherAlias}.${others[index]?.quoted}`).join(' and '),
  );
}
