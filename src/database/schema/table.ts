import type { Class } from '../../../core/language/classes.js';
import { lineageOf } from '../../../core/language/classes.js';
import { itemAt, present } from '../../../core/language/invariants.js';
import { innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { ObjectModel, TableModel } from '../../../core/model/model.js';
import type { ColumnModel, RelationModel } from '../../../core/model/table-model.js';
import type { Blamed } from '../../../core/request/blame.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { quotedName } from './identifiers.js';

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
  | 'json'
  | 'bytes';

/** What a column really is, or in an array its items. */
export interface StoredType {
  readonly family: Family;
  /** SQL, without a length, since a cast to `varchar(3)` cuts text short without a word. */
  readonly cast: string;
  /** SQL: the real type of a column that is read, compared and sorted as its text. `cast` is then `text`. */
  readonly behind?: string;
  /** The values of a PostgreSQL enum. */
  readonly labels?: readonly string[];
  /** SQL. Undefined for the database's own. */
  readonly collation?: string;
  /** Whether the database gives it a value when a new row has none. */
  readonly isFilled?: boolean;
  readonly isComputed?: boolean;
  /** SQL, whole. */
  readonly type?: string;
  /** Whether it is in a unique index. */
  readonly isUnique?: boolean;
}

export interface Column extends ColumnModel {
  readonly owner: Table;
  /** SQL. */
  readonly quoted: string;
  /** How messages name it. */
  readonly label: string;
  /** Whether rows are found by it: it is in the key, in a unique list or in a foreign key. */
  readonly identifies: boolean;
  /** The values of an enum, by the names that clients see. */
  names?: ReadonlyMap<string, unknown>;
  /** Undefined if clients know nothing of it. */
  shown?: Blamed;
  /** It means nothing until the table is verified. */
  stored: StoredType;
}

export interface Relation extends Pick<RelationModel, 'member' | 'many' | 'onDelete' | 'nullable' | 'filter'> {
  readonly owner: Table;
  readonly target: Table;
  /** Columns of the owner, and those that they equal: of the target, or of the join table if there is one. */
  readonly from: readonly Column[];
  readonly to: readonly Column[];
  /** The join table, with its columns that equal the target's key. */
  readonly through?: { readonly table: Table; readonly to: readonly Column[] };
}

export interface Index {
  /** SQL names. */
  readonly columns: readonly string[];
  readonly isUnique: boolean;
}

/** A table of the Model, joined to its class and to the others. */
export class Table {
  readonly label: string;
  /** SQL. */
  readonly quoted: string;
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  /** What a delete sets, if it does not remove the row. */
  readonly softDelete: Column | undefined;
  readonly relations = new Map<string, Relation>();
  /** Whether the database was seen to have it, with columns that fit. */
  isVerified = false;
  /** Those that it was then seen to have. */
  indexes: readonly Index[] = [];
  constraints: readonly { readonly name: string; readonly columns: readonly string[] }[] = [];
  isView = false;
  isPartitioned = false;
  hasRowSecurity = false;
  /** Each insert and update looks again, since a migration may add one while the process runs. */
  hasTriggers = false;
  /** Whether its class extends that of another table, as whose rows its own are judged too. */
  extendsTable = false;
  /** Publishes a change that has been committed. Only a table that is watched has this. */
  publish: ((operation: WriteOperation, row: Record<string, unknown>, commit: object) => Promise<void>) | undefined;
  private readonly byMember: ReadonlyMap<string, Column>;

  /** @param type A join table has none. */
  constructor(
    readonly model: TableModel,
    readonly type: Class | undefined,
    label: string | undefined,
  ) {
    this.label = label ?? model.name;
    this.quoted = quotedName(model.schema, model.name);
    const foreignKeys = model.relations.flatMap(({ onDelete, from }) => (onDelete ? from : []));
    const identifying = new Set([model.key, ...model.unique, foreignKeys].flat());
    this.columns = model.columns.map((column) => ({
      ...column,
      owner: this,
      identifies: identifying.has(column.member),
      quoted: quotedName(column.name),
      label: `${this.label}.${column.member}`,
      stored: { family: 'text', cast: 'text' },
    }));
    this.byMember = new Map(this.columns.map((column) => [column.member, column]));
    this.key = this.all(model.key);
    this.softDelete = model.softDelete === undefined ? undefined : this.find(model.softDelete);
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

  /** Whether an index has these columns, one right after the other. */
  isIndexed(...run: readonly Column[]): boolean {
    return this.indexes.some(({ columns }) =>
      columns.some((_, start) => run.every(({ name }, offset) => columns[start + offset] === name)),
    );
  }

  /** Whether the database lets no two rows be equal in these columns. */
  isUniqueBy(by: readonly Column[]): boolean {
    return this.indexes.some(
      ({ columns, isUnique }) => isUnique && columns.every((each) => by.some(({ name }) => name === each)),
    );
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
        itemAt(classes, model.class)?.name,
      ),
  );
  const classesOfTables = new Set(tables.map(({ type }) => type));
  const objects = new Map<number | undefined, ObjectModel>(
    linked.model.types.flatMap((type) =>
      type.kind === 'object' && type.class !== undefined ? [[type.class, type]] : [],
    ),
  );
  for (const owner of tables) {
    owner.extendsTable =
      owner.type !== undefined &&
      lineageOf(owner.type).some((each) => each !== owner.type && classesOfTables.has(each));
    nameColumns(linked, owner, objects.get(owner.model.class));
    for (const model of owner.model.relations) {
      const [target, join] = [present(tables[model.target]), itemAt(tables, model.through?.table)];
      const through = join && { table: join, to: join.all(present(model.through).to) };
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

/** Tells each column what clients call it, and the values of an enum in the key. */
function nameColumns(linked: LinkedModel, { columns, key, label }: Table, type: ObjectModel | undefined): void {
  const owner = type?.name ?? label;
  for (const column of columns) {
    const field = type?.fields.find(({ source }) => source.member === column.member);
    const name = column.write ?? column.filter ?? (field?.wrappers ? undefined : field?.name);
    const input = [`Create${owner}Input`, `Update${owner}Input`].find((each) => linked.type(each));
    if (name !== undefined)
      column.shown = { name, coordinate: `${field ? owner : (input ?? `${owner}Where`)}.${name}` };
    const values = field && key.includes(column) ? linked.type(innermost(field.type).name) : undefined;
    if (values?.kind === 'enum') column.names = new Map(values.values.map((each) => [each.name, each.value]));
  }
}
