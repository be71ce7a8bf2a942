// The definitions in a database, as the first migration of one that was made in another way. Later files name its constraints and
// indexes, so a replay must have them as they really are, and not as the model would make them.

import { present } from '../../../core/language/invariants.js';
import type { Session } from '../connection/session.js';
import { catalogRows } from '../schema/catalog.js';
import type { Table } from '../schema/table.js';
import { LEDGER } from './ledger.js';

const notOfExtension = (catalog: string, id: string): string =>
  `not exists(select from pg_depend where classid = '${catalog}'::regclass and objid = ${id} and deptype = 'e')`;

const COLUMN = `format('%I %s', attname, format_type(atttypid, atttypmod))
  || case when attcollation not in (0, (select typcollation from pg_type where oid = atttypid)) then ' collate ' || attcollation::regcollation else '' end`;

/** Those of a row of pg_sequence that are not the defaults. */
const SEQUENCE_OPTIONS = `concat(' increment ' || nullif(seqincrement, 1), ' minvalue ' || nullif(seqmin, case when seqincrement > 0 then 1 end),
  ' maxvalue ' || nullif(seqmax, case when seqincrement > 0 then (2::numeric ^ (8 * (select typlen from pg_type where oid = seqtypid) - 1) - 1)::bigint end),
  ' start ' || nullif(seqstart, case when seqincrement > 0 then seqmin end), ' cache ' || nullif(seqcache, 1), case when seqcycle then ' cycle' end)`;

const IDENTITY_OPTIONS = `(select ' (' || nullif(ltrim(concat(case when s.relname <> r.relname || '_' || attname || '_seq' then 'sequence name ' || seqrelid::regclass end, ${SEQUENCE_OPTIONS})), '') || ')'
  from pg_sequence join pg_class s on s.oid = seqrelid where seqrelid = pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass)`;

const OPTIONS = `' with (' || array_to_string(reloptions, ', ') || ')'`;

/** Which schema needs which, as for a type, a default or a trigger. A foreign key does not count. */
const NEEDS = `select distinct coalesce((select relnamespace from pg_class where oid = case classid
      when 'pg_attrdef'::regclass then (select adrelid from pg_attrdef where oid = objid)
      when 'pg_trigger'::regclass then (select tgrelid from pg_trigger where oid = objid)
      when 'pg_rewrite'::regclass then (select ev_class from pg_rewrite where oid = objid)
      when 'pg_policy'::regclass then (select polrelid from pg_policy where oid = objid) end),
    (pg_identify_object(classid, objid, 0)).schema::regnamespace::oid) as own, (pg_identify_object(refclassid, refobjid, 0)).schema::regnamespace::oid as other
  from pg_depend where deptype in ('n', 'a') and refobjid >= 16384
    and not (classid = 'pg_constraint'::regclass and objid in (select oid from pg_constraint where contype = 'f'))`;

const FILLING = `case when attidentity <> '' then format(' generated %s as identity%s', case attidentity when 'a' then 'always' else 'by default' end, ${IDENTITY_OPTIONS})
  else coalesce((select format(case attgenerated when '' then ' default %s' when 's' then ' generated always as (%s) stored' else ' generated always as (%s)' end,
    pg_get_expr(adbin, adrelid)) from pg_attrdef where adrelid = attrelid and adnum = attnum), '') end`;

const columnsOf = (relation: string, each: string, where = 'true'): string =>
  `coalesce((select string_agg(${each}, E',\\n  ' order by attnum) from pg_attribute where attrelid = ${relation} and attnum > 0 and not attisdropped and ${where}), '')`;

/** What a child table can set on a column that it inherits. */
const settingsOf = (relation: string): string =>
  `select unnest(array['default ' || pg_get_expr(adbin, adrelid), case when b.attnotnull then 'not null' end])
  from pg_attribute b left join pg_attrdef on adrelid = b.attrelid and adnum = b.attnum where b.attrelid = ${relation} and b.attname = a.attname`;

/** A routine that takes or gives a table's rows, or whose body is checked, comes after the tables. */
const NEEDS_TABLES = `exists(select from pg_depend left join pg_type t on refclassid = 'pg_type'::regclass and t.oid = refobjid
  where classid = 'pg_proc'::regclass and objid = p.oid
  and (refclassid = 'pg_class'::regclass or exists(select from relations r where r.reltype in (t.oid, t.typelem) and r.relkind <> 'c')))`;

/** Each part has its stage, and within that the order in which the database got it. */
const DEFINITIONS = `
  with recursive mapped as (select unnest($1::text[])::regclass as id),
  needs as materialized (${NEEDS}),
  needed(id) as (select relnamespace from pg_class where oid in (select id from mapped) union select other from needed join needs on own = id),
  schemas as (select oid, nspname from pg_namespace where nspname !~ '^(pg_|information_schema$)' and oid in (select id from needed)),
  relations as (select * from pg_class c where relnamespace in (select oid from schemas) and relname <> '${LEDGER}' and ${notOfExtension('pg_class', 'c.oid')}),
  depths(id, depth) as (select oid, 0 from relations where relkind in ('v', 'm')
    union select ev_class, depth + 1 from depths join pg_depend on refobjid = id and classid = 'pg_rewrite'::regclass join pg_rewrite w on w.oid = objid and ev_class <> id),
  parts(stage, place, statement) as (
    select 1, oid::bigint, format('create schema if not exists %I', nspname) from schemas where nspname <> 'public'
    union all select 2, oid::bigint, format('create extension if not exists %I with schema %s', extname, extnamespace::regnamespace)
      from pg_extension where extnamespace in (select oid from schemas)
    union all select 3, t.oid::bigint, case typtype
        when 'e' then format('create type %s as enum (%s)', t.oid::regtype, (select string_agg(quote_literal(enumlabel), ', ' order by enumsortorder) from pg_enum where enumtypid = t.oid))
        when 'r' then format('create type %s as range (subtype = %s)', t.oid::regtype, (select rngsubtype::regtype from pg_range where rngtypid = t.oid))
        when 'c' then format(E'create type %s as (\\n  %s\\n)', t.oid::regtype, ${columnsOf('typrelid', COLUMN)})
        else format('create domain %s as %s', t.oid::regtype, format_type(typbasetype, typtypmod)) || coalesce(' default ' || pg_get_expr(typdefaultbin, 0), '')
          || case when typnotnull then ' not null' else '' end end
      from pg_type t where typnamespace in (select oid from schemas) and ${notOfExtension('pg_type', 't.oid')}
        and (typtype in ('e', 'd', 'r') or typrelid in (select oid from relations where relkind = 'c'))
    union all select 4, r.oid::bigint, format('create sequence %s as %s%s', r.oid::regclass, seqtypid::regtype, ${SEQUENCE_OPTIONS})
      from relations r join pg_sequence on seqrelid = r.oid where not exists(select from pg_depend where objid = r.oid and classid = 'pg_class'::regclass and deptype = 'i')
    union all select case when ${NEEDS_TABLES} then 8 else 5 end, p.oid::bigint, rtrim(pg_get_functiondef(p.oid), E'\\n')
      from pg_proc p where pronamespace in (select oid from schemas) and prokind in ('f', 'p') and ${notOfExtension('pg_proc', 'p.oid')}
        and not exists(select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'i')
    union all select 8, p.oid::bigint, format('create aggregate %s (sfunc = %s, stype = %s%s%s)', p.oid::regprocedure, aggtransfn, aggtranstype::regtype,
        ', finalfunc = ' || nullif(aggfinalfn::oid, 0)::regproc, ', initcond = ' || quote_literal(agginitval))
      from pg_proc p join pg_aggregate on aggfnoid = p.oid where pronamespace in (select oid from schemas) and ${notOfExtension('pg_proc', 'p.oid')}
    union all select 6, k.oid::bigint, format('alter domain %s add constraint %I %s', contypid::regtype, conname, pg_get_constraintdef(k.oid))
      from pg_constraint k where contypid <> 0 and contype = 'c' and connamespace in (select oid from schemas) and ${notOfExtension('pg_type', 'contypid')}
    union all select 7, r.oid::bigint + (select count(*) from pg_partition_ancestors(r.oid) where relid <> r.oid) * 4294967296, case when relispartition
        then format('create %stable %s partition of %s %s', unlogged, r.oid::regclass, parents, pg_get_expr(relpartbound, r.oid))
        else format(E'create %stable %s (\\n  %s\\n)', unlogged, r.oid::regclass, ${columnsOf('r.oid', `${COLUMN} || ${FILLING} || case when attnotnull then ' not null' else '' end`, 'attislocal')})
          || coalesce(' inherits (' || parents || ')', '') end || coalesce(' partition by ' || pg_get_partkeydef(r.oid), '') || coalesce(${OPTIONS}, '')
      from relations r, lateral (select string_agg(inhparent::regclass::text, ', ' order by inhseqno) parents,
        case relpersistence when 'u' then 'unlogged ' end as unlogged from pg_inherits where inhrelid = r.oid) i where relkind in ('r', 'p')
    union all select 9, r.oid::bigint, format('alter table %s alter %I set %s', r.oid::regclass, a.attname, own)
      from relations r join pg_attribute a on attrelid = r.oid and not attislocal and attgenerated = '',
        lateral (${settingsOf('r.oid')} except ${settingsOf('any(array(select inhparent from pg_inherits where inhrelid = r.oid))')}) settings(own)
      where relkind in ('r', 'p') and own is not null
    union all select 9, objid::bigint, format('alter sequence %s owned by %s.%I', objid::regclass, refobjid::regclass, attname)
      from pg_depend join pg_attribute on attrelid = refobjid and attnum = refobjsubid
      where classid = 'pg_class'::regclass and deptype = 'a' and objid in (select oid from relations where relkind = 'S')
    union all select case contype when 'f' then 13 else 10 end, k.oid::bigint, format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(k.oid))
      from pg_constraint k where conrelid in (select oid from relations where relkind in ('r', 'p')) and contype in ('p', 'u', 'c', 'x', 'f') and conislocal and conparentid = 0
        and (confrelid = 0 or confrelid in (select oid from relations))
    union all select 11, r.oid::bigint + (select max(depth) from depths where id = r.oid) * 4294967296,
        format(E'create %sview %s%s as\\n%s', case relkind when 'm' then 'materialized ' end, r.oid::regclass, ${OPTIONS}, rtrim(pg_get_viewdef(r.oid), ';'))
      from relations r where relkind in ('v', 'm')
    union all select 12, indexrelid::bigint, replace(replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON '), ' ON ' || quote_ident(current_schema()) || '.', ' ON ')
      from pg_index where indrelid in (select oid from relations) and indisvalid and not exists(select from pg_inherits where inhrelid = indexrelid)
        and not exists(select from pg_constraint where conindid = indexrelid and contype <> 'f')
    union all select 14, g.oid::bigint, pg_get_triggerdef(g.oid, true) from pg_trigger g where tgrelid in (select oid from relations) and not tgisinternal and tgparentid = 0
    union all select 14, w.oid::bigint, rtrim(pg_get_ruledef(w.oid, true), ';') from pg_rewrite w where ev_class in (select oid from relations) and rulename <> '_RETURN'
    union all select 15, oid::bigint, format('alter table %s enable row level security%s', oid::regclass, case when relforcerowsecurity then ', force row level security' end) from relations where relrowsecurity
    union all select 16, y.oid::bigint, format('create policy %I on %s as %s for %s to %s%s%s', polname, polrelid::regclass, case when polpermissive then 'permissive' else 'restrictive' end,
        case polcmd when 'r' then 'select' when 'a' then 'insert' when 'w' then 'update' when 'd' then 'delete' else 'all' end,
        (select string_agg(case role when 0 then 'public' else role::regrole::text end, ', ') from unnest(polroles) role),
        ' using (' || pg_get_expr(polqual, polrelid) || ')', ' with check (' || pg_get_expr(polwithcheck, polrelid) || ')')
      from pg_policy y where polrelid in (select oid from relations)
    union all select 17, oid::bigint, format('comment on view %s is %L', oid::regclass, obj_description(oid, 'pg_class')) from relations where relkind = 'v' and obj_description(oid, 'pg_class') is not null)
  select statement from parts order by stage, place, statement`;

/** All that is defined in the schemas of these tables and in those that they need, but for grants, comments and foreign keys that lead out of them. */
export async function definitionsIn(session: Session, tables: readonly Table[]): Promise<string[]> {
  const rows = await catalogRows(
    session,
    DEFINITIONS,
    tables.map(({ quoted }) => quoted),
  );
  const statements = rows.map(([text]) => present(text));
  // A routine may name a table that comes after it.
  return [
    ...(statements.some((text) => text.startsWith('CREATE OR REPLACE'))
      ? ['set local check_function_bodies = off']
      : []),
    ...statements,
  ];
}
