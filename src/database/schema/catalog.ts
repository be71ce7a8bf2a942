import { present } from '../../../core/language/invariants.js';
import type { DeleteAction } from '../../../core/marks/table-options.js';
import type { TableModel } from '../../../core/model/model.js';
import type { Texts } from '../connection/driver.js';
import { requireSupported } from '../connection/server-version.js';
import type { Session } from '../connection/session.js';
import type { Index } from './table.js';

/** A table or a view, as the database has it. */
export interface CatalogTable {
  readonly schema: string;
  readonly name: string;
  /** Whether it is found without its schema. */
  readonly isVisible: boolean;
  readonly isView: boolean;
  readonly isPartitioned: boolean;
  /** Whether a trigger or a rewrite rule, of it or of a partition, may do more than a statement says. */
  readonly hasTriggers: boolean;
  /** Whether a trigger before each insert, or a rule on inserts, may give a new row values. */
  readonly fillsRows: boolean;
  readonly hasRowSecurity: boolean;
  readonly comment: string | null;
  readonly isPartition: boolean;
  /** Whether it is no user's lasting table: a temporary one, or an extension's. */
  readonly isBorrowed: boolean;
  readonly columns: readonly CatalogColumn[];
  readonly constraints: readonly CatalogConstraint[];
  /** Those over plain columns and all rows. */
  readonly indexes: readonly Index[];
  readonly allIndexes: readonly CatalogIndex[];
}

export interface CatalogIndex {
  readonly name: string;
  readonly method: string;
  readonly isUnique: boolean;
  readonly isPrimary: boolean;
  /** Whether a constraint of the same name stands for it. */
  readonly isConstraint: boolean;
  readonly isDeferrable: boolean;
  /** `column` is undefined for an expression, unless that is the column's lower case. */
  readonly keys: readonly { readonly column?: string; readonly isDescending: boolean; readonly ignoreCase: boolean }[];
  readonly where: string | null;
}

export interface CatalogColumn {
  readonly name: string;
  /** SQL, whole. */
  readonly type: string;
  /** The type's own name, or in an array its items', with domains taken off; and the same as SQL. */
  readonly base: string;
  readonly cast: string;
  readonly isList: boolean;
  readonly labels: readonly string[] | null;
  readonly collation: string | null;
  readonly isNullable: boolean;
  readonly isGenerated: boolean;
  /** Whether it is generated from the row's other columns. */
  readonly isComputed: boolean;
  readonly default: string | null;
  readonly hasDomainDefault: boolean;
  readonly isIdentity: boolean;
  /** SQL: the rising sequence that it owns, if the database's user may move that. */
  readonly sequence: string | null;
  readonly comment: string | null;
}

export interface CatalogConstraint {
  readonly name: string;
  /** Primary key, unique, foreign key or check. */
  readonly kind: 'p' | 'u' | 'f' | 'c';
  readonly columns: readonly string[];
  readonly definition: string;
  /** That of a check, as SQL. */
  readonly expression: string | null;
  /** The unique index that a foreign key rests on. */
  readonly index: string | null;
  /** Whether it belongs to the table's parent, or to its partitions. */
  readonly isBorrowed: boolean;
  /** These are for a foreign key. */
  readonly target: readonly [schema: string, name: string] | null;
  readonly references: readonly string[];
  readonly onDelete: string;
}

const namesOf = (table: string, numbers: string): string =>
  `array(select attname from unnest(${numbers}) with ordinality u(number, place) join pg_attribute on attrelid = ${table} and attnum = number order by place)`;

/** A type with its domains taken off, however many there are. */
const baseOf = (type: string): string =>
  `(with recursive chain(id, base) as (select oid, typbasetype from pg_type where oid = ${type}
    union all select oid, typbasetype from chain join pg_type on oid = base) select id from chain where base = 0)`;

/** The bits of a trigger's type for a row, before, and insert. */
const BEFORE_EACH_INSERT = 1 | 2 | 4;

const TABLES = `
    select json_build_object(
      'schema', n.nspname, 'name', c.relname, 'isVisible', pg_table_is_visible(c.oid), 'isView', c.relkind in ('v', 'm', 'f'),
      'isPartitioned', c.relkind = 'p', 'hasRowSecurity', c.relrowsecurity, 'comment', obj_description(c.oid, 'pg_class'),
      'isPartition', c.relispartition, 'isBorrowed', c.relpersistence = 't'
        or exists(select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e'),
      'hasTriggers', c.relhasrules or exists(select from pg_trigger where not tgisinternal
        and tgrelid = any(c.oid || array(select relid::oid from pg_partition_tree(c.oid)))),
      'fillsRows', exists(select from pg_rewrite where ev_class = c.oid and ev_type = '3') or exists(select from pg_trigger
        where tgtype & ${BEFORE_EACH_INSERT} = ${BEFORE_EACH_INSERT} and tgrelid = any(c.oid || array(select relid::oid from pg_partition_tree(c.oid)))),
      'columns', array(
        select json_build_object(
          'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'base', b.typname, 'cast', format_type(b.oid, -1),
          'isList', t.typcategory = 'A',
          'labels', case when b.typtype = 'e' then array(select enumlabel from pg_enum where enumtypid = b.oid order by enumsortorder) end,
          'collation', case when a.attcollation not in (0, 100) then a.attcollation::regcollation::text end,
          'isNullable', not a.attnotnull, 'isGenerated', a.attidentity <> '' or a.attgenerated <> '', 'isComputed', a.attgenerated <> '',
          'default', (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = c.oid and adnum = a.attnum),
          'hasDomainDefault', (select typdefaultbin is not null from pg_type where oid = a.atttypid),
          'isIdentity', a.attidentity <> '', 'comment', col_description(c.oid, a.attnum),
          'sequence', (select seqrelid::regclass::text from pg_depend join pg_sequence on seqrelid = objid
            where classid = 'pg_class'::regclass and refclassid = classid and refobjid = c.oid and refobjsubid = a.attnum
              and case when seqincrement > 0 then has_sequence_privilege(seqrelid, 'update') and has_sequence_privilege(seqrelid, 'select') end limit 1))
        from pg_attribute a
        join pg_type t on t.oid = ${baseOf('a.atttypid')}
        join pg_type b on b.oid = case when t.typcategory = 'A' then ${baseOf('t.typelem')} else t.oid end
        where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped order by a.attnum),
      'constraints', array(
        select json_build_object(
          'name', k.conname, 'kind', k.contype, 'columns', ${namesOf('k.conrelid', 'k.conkey')}, 'definition', pg_get_constraintdef(k.oid),
          'target', (select array[nspname, relname] from pg_class r join pg_namespace s on s.oid = relnamespace where r.oid = k.confrelid),
          'references', ${namesOf('k.confrelid', 'k.confkey')}, 'onDelete', k.confdeltype,
          'expression', pg_get_expr(k.conbin, k.conrelid), 'index', (select relname from pg_class where oid = k.conindid),
          'isBorrowed', k.conrelid <> c.oid or k.conparentid <> 0)
        from unnest(case when c.relkind = 'p' then array(select relid::oid from pg_partition_tree(c.oid)) else array[c.oid] end) part
        join pg_constraint k on k.conrelid = part
        where k.contype in ('p', 'u', 'f', 'c') and (part = c.oid or (k.contype = 'f' and k.conparentid = 0))
          and (select conrelid from pg_constraint where oid = k.conparentid) is distinct from part
        order by part <> c.oid, k.conname),
      'allIndexes', array(
        select json_build_object(
          'name', r.relname, 'method', (select amname from pg_am where oid = r.relam), 'isUnique', i.indisunique, 'isPrimary', i.indisprimary,
          'isConstraint', exists(select from pg_constraint where conrelid = c.oid and conindid = r.oid and contype <> 'f'),
          'isDeferrable', not i.indimmediate, 'where', pg_get_expr(i.indpred, c.oid),
          'keys', array(
            select json_build_object('column', (select attname from pg_attribute where attrelid = c.oid and attnum = i.indkey[place]),
              'expression', pg_get_indexdef(r.oid, place + 1, false), 'isDescending', i.indoption[place] & 1 = 1)
            from generate_series(0, i.indnkeyatts - 1) place))
        from pg_index i join pg_class r on r.oid = i.indexrelid where i.indrelid = c.oid and i.indisvalid order by r.oid)
    )::text
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^(pg_(?!temp)|information_schema$)'
      and not pg_is_other_temp_schema(n.oid) and coalesce(c.relname = any($1::text[]), not c.relispartition)
    order by n.nspname, c.relname`;

/** The planner takes a query of the catalog for so costly that its JIT compiler would spend seconds on it. */
export function catalogRows(session: Session, sql: string, names: readonly string[] | null): Promise<Texts[]> {
  const statement = { sql, values: [names], isRead: true };
  return session.pool.isEmbedded ? session.rows(statement) : session.rowsWithoutJit(statement);
}

/** The tables with these names, in any schema. Without names, all but the system's. */
export async function readCatalog(session: Session, names?: readonly string[]): Promise<CatalogTable[]> {
  await requireSupported(session);
  const rows = await catalogRows(session, TABLES, names ?? null);
  return rows.map(([json]) => completed(JSON.parse(present(json))));
}

type StoredKey = { readonly column: string | null; readonly expression: string; readonly isDescending: boolean };

function completed(
  table: Omit<CatalogTable, 'allIndexes'> & {
    readonly allIndexes: readonly (Omit<CatalogIndex, 'keys'> & { readonly keys: readonly StoredKey[] })[];
  },
): CatalogTable {
  const allIndexes = table.allIndexes.map((index) => ({ ...index, keys: index.keys.map(keyOf) }));
  // Each partition may have its own copy of a foreign key.
  const constraints = table.constraints.filter(
    (each, place, all) =>
      !each.isBorrowed || all.findIndex(({ definition }) => definition === each.definition) === place,
  );
  const indexes = allIndexes.flatMap((index) => {
    const columns = plainColumnsOf(index);
    return columns ? { columns, isUnique: index.isUnique } : [];
  });
  return { ...table, constraints, allIndexes, indexes };
}

function keyOf({ column, expression, isDescending }: StoredKey): CatalogIndex['keys'][number] {
  const [, quoted, bare] =
    (column === null && /^lower\(\(?(?:"((?:[^"]|"")+)"|(\w+))(?:\)::text)?\)$/.exec(expression)) || [];
  const lowered = quoted?.replaceAll('""', '"') ?? bare;
  return { column: column ?? lowered, isDescending, ignoreCase: lowered !== undefined };
}

/** Undefined unless the index is over plain columns and all rows. */
export function plainColumnsOf({ keys, where }: Pick<CatalogIndex, 'keys' | 'where'>): string[] | undefined {
  const columns = keys.flatMap(({ column, ignoreCase }) => (column === undefined || ignoreCase ? [] : column));
  return where === null && columns.length === keys.length ? columns : undefined;
}

export function findIn(
  catalog: readonly CatalogTable[],
  { name, schema }: Pick<TableModel, 'name' | 'schema'>,
): CatalogTable | undefined {
  return catalog.find((each) => each.name === name && (schema === undefined ? each.isVisible : each.schema === schema));
}

const ACTIONS: Readonly<Record<string, DeleteAction>> = { a: 'restrict', r: 'restrict', c: 'cascade', n: 'set null' };

/** What a foreign key of the catalog does on delete. Undefined for what a class cannot say. */
export function deleteActionOf({ onDelete }: CatalogConstraint): DeleteAction | undefined {
  return ACTIONS[onDelete];
}
