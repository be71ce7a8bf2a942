import { present } from '../../../core/language/invariants.js';
import type { DeleteAction } from '../../../core/marks/table-options.js';
import type { TableModel } from '../../../core/model/model.js';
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
  readonly hasRowSecurity: boolean;
  readonly comment: string | null;
  readonly indexNames: readonly string[];
  readonly columns: readonly CatalogColumn[];
  readonly constraints: readonly CatalogConstraint[];
  /** Those over plain columns and all rows. */
  readonly indexes: readonly Index[];
  /** The unique ones over plain columns and some rows. */
  readonly partial: readonly { readonly columns: readonly string[]; readonly where: string }[];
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
}

export interface CatalogConstraint {
  readonly name: string;
  /** Primary key, unique, foreign key or check. */
  readonly kind: 'p' | 'u' | 'f' | 'c';
  readonly columns: readonly string[];
  readonly definition: string;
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

const TABLES = `
    select json_build_object(
      'schema', n.nspname, 'name', c.relname, 'isVisible', pg_table_is_visible(c.oid), 'isView', c.relkind in ('v', 'm', 'f'),
      'isPartitioned', c.relkind = 'p', 'hasRowSecurity', c.relrowsecurity, 'comment', obj_description(c.oid, 'pg_class'),
      'indexNames', array(select relname from pg_index join pg_class r on r.oid = indexrelid where indrelid = c.oid and indisvalid),
      'hasTriggers', c.relhasrules or exists(select from pg_trigger where not tgisinternal
        and tgrelid = any(c.oid || array(select relid::oid from pg_partition_tree(c.oid)))),
      'columns', array(
        select json_build_object(
          'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'base', b.typname, 'cast', format_type(b.oid, -1),
          'isList', t.typcategory = 'A',
          'labels', case when b.typtype = 'e' then array(select enumlabel from pg_enum where enumtypid = b.oid order by enumsortorder) end,
          'collation', case when a.attcollation not in (0, 100) then a.attcollation::regcollation::text end,
          'isNullable', not a.attnotnull, 'isGenerated', a.attidentity <> '' or a.attgenerated <> '', 'isComputed', a.attgenerated <> '',
          'default', (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = c.oid and adnum = a.attnum))
        from pg_attribute a
        join pg_type t on t.oid = ${baseOf('a.atttypid')}
        join pg_type b on b.oid = case when t.typcategory = 'A' then ${baseOf('t.typelem')} else t.oid end
        where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped order by a.attnum),
      'constraints', array(
        select json_build_object(
          'name', k.conname, 'kind', k.contype, 'columns', ${namesOf('c.oid', 'k.conkey')}, 'definition', pg_get_constraintdef(k.oid),
          'target', (select array[nspname, relname] from pg_class r join pg_namespace s on s.oid = relnamespace where r.oid = k.confrelid),
          'references', ${namesOf('k.confrelid', 'k.confkey')}, 'onDelete', k.confdeltype)
        from pg_constraint k where k.conrelid = c.oid and k.contype in ('p', 'u', 'f', 'c') and k.conparentid = 0 order by k.conname),
      'partial', array(
        select json_build_object('columns', ${namesOf('c.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')}, 'where', pg_get_expr(i.indpred, c.oid))
        from pg_index i where i.indrelid = c.oid and i.indisunique and i.indpred is not null and i.indexprs is null and i.indisvalid),
      'indexes', array(
        select json_build_object('columns', ${namesOf('c.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')}, 'isUnique', i.indisunique)
        from pg_index i where i.indrelid = c.oid and i.indpred is null and i.indexprs is null and i.indisvalid)
    )::text
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^(pg_(?!temp)|information_schema$)'
      and coalesce(c.relname = any($1::text[]), not c.relispartition)
    order by n.nspname, c.relname`;

/** The tables with these names, in any schema. Without names, all but the system's. */
export async function readCatalog(session: Session, names?: readonly string[]): Promise<CatalogTable[]> {
  await requireSupported(session);
  const rows = await session.rows({ sql: TABLES, values: [names ?? null], isRead: true });
  return rows.map(([json]) => JSON.parse(present(json)));
}

export function findIn(catalog: readonly CatalogTable[], { name, schema }: TableModel): CatalogTable | undefined {
  return catalog.find((each) => each.name === name && (schema === undefined ? each.isVisible : each.schema === schema));
}

const ACTIONS: Readonly<Record<string, DeleteAction>> = { a: 'restrict', r: 'restrict', c: 'cascade', n: 'set null' };

/** What a foreign key of the catalog does on delete. Undefined for what a class cannot say. */
export function deleteActionOf({ onDelete }: CatalogConstraint): DeleteAction | undefined {
  return ACTIONS[onDelete];
}
