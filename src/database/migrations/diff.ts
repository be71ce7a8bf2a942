import { present } from '../../../core/language/invariants.js';
import type { Session } from '../connection/session.js';
import type { CatalogColumn, CatalogTable } from '../schema/catalog.js';
import { deleteActionOf, findIn, readCatalog } from '../schema/catalog.js';
import { quotedName } from '../schema/identifiers.js';
import type { Column, Relation, Table } from '../schema/table.js';
import { familyOf, misfitOf } from '../schema/verify.js';
import {
  checkDefinition,
  checkNameOf,
  columnDefinition,
  defaultOf,
  foreignKeyDefinition,
  isIdentity,
  namesIn,
  needsCheck,
  SEARCH_INDEX,
  searchIndexOf,
  tableDefinition,
} from './definitions.js';
import { changesOfViews } from './views.js';

/** What would bring a database up to a model. */
export interface Changes {
  readonly statements: string[];
  /** What no statement of ours may mend. */
  readonly mismatches: string[];
  /** Columns that no class has, as `table.column`. They are left alone. */
  readonly unknownColumns: string[];
}

/** Without a session, the database is taken to be empty. Nothing is ever dropped or retyped. */
export async function changesFor(tables: readonly Table[], session?: Session): Promise<Changes> {
  const catalog = session
    ? await readCatalog(
        session,
        tables.map(({ model }) => model.name),
      )
    : [];
  const changes: Changes = { statements: [], mismatches: [], unknownColumns: [] };
  const { statements } = changes;
  const missing = tables.filter(({ model }) => !findIn(catalog, model));
  for (const schema of new Set(missing.flatMap(({ model }) => model.schema ?? []))) {
    const known = await session?.rows({
      sql: "select 'found' from pg_namespace where nspname = $1::text",
      values: [schema],
    });
    if (!known?.length) statements.push(`create schema if not exists ${quotedName(schema)}`);
  }

  const views = changesOfViews(tables, catalog);
  statements.push(...views.drops);
  const isView = ({ model }: Table): boolean => model.view !== undefined || findIn(catalog, model)?.isView === true;
  for (const table of tables) {
    const { view } = table.model;
    const found = findIn(catalog, table.model);
    if (view?.sql !== undefined) continue;
    if (found && session) await compareColumns(session, table, found, changes);
    else if (!view) statements.push(tableDefinition(table));
    else if (session)
      changes.mismatches.push(`${table.label} has no view ${table.quoted}: create it, or give @View its sql`);
    if (isView(table)) continue;
    addConstraints(table, tables, found, changes);
    const search = table.model.search && searchIndexOf(table);
    for (const name of found?.indexNames ?? [])
      if (SEARCH_INDEX.test(name) && name !== search?.name)
        statements.push(`drop index ${quotedName(found?.schema, name)}`);
    if (search && !found?.indexNames.includes(search.name)) statements.push(search.statement);
  }
  // Last, since tables may refer to each other.
  for (const table of tables.filter((each) => !isView(each))) {
    for (const relation of table.relations.values())
      if (relation.onDelete && !isView(relation.target)) addForeignKey(relation, findIn(catalog, table.model), changes);
  }
  statements.push(...views.creates);
  changes.mismatches.push(...views.mismatches);
  return changes;
}

const haveSameNames = (names: readonly string[], columns: readonly Column[]): boolean =>
  names.length === columns.length && columns.every(({ name }) => names.includes(name));

function addConstraints(
  table: Table,
  tables: readonly Table[],
  found: CatalogTable | undefined,
  { statements, mismatches }: Changes,
): void {
  const alter = (action: string): number => statements.push(`alter table ${table.quoted} ${action}`);
  const indexes = [...(found?.indexes ?? [{ columns: table.key.map(({ name }) => name), isUnique: true }])];
  for (const columns of [table.key, ...table.model.unique.map((members) => table.all(members))]) {
    if (columns.length === 0) continue;
    // A deleted row's values are free again, unless a foreign key needs them to be unique among all rows.
    const { softDelete } = table;
    const names = columns.map(({ name }) => name);
    if (
      softDelete &&
      columns !== table.key &&
      !tables.some(({ relations }) =>
        [...relations.values()].some(
          ({ onDelete, target, to }) => onDelete && target === table && haveSameNames(names, to),
        ),
      )
    ) {
      const whole = found?.constraints.find((each) => each.kind === 'u' && haveSameNames(each.columns, columns));
      if (!found?.partial.some((each) => haveSameNames(each.columns, columns) && each.where.includes(softDelete.name)))
        statements.push(
          `create unique index on ${table.quoted} (${namesIn(columns)}) where ${softDelete.quoted} is null`,
        );
      if (whole) alter(`drop constraint ${quotedName(whole.name)}`);
      continue;
    }
    if (indexes.some((index) => index.isUnique && haveSameNames(index.columns, columns))) continue;
    const isKey = columns === table.key;
    if (isKey && table.type && found?.constraints.some(({ kind }) => kind === 'p'))
      mismatches.push(`${table.label} has the key (${namesIn(columns)}), but ${table.quoted} has another`);
    else if (!isKey || table.type) alter(`add ${isKey ? 'primary key' : 'unique'} (${namesIn(columns)})`);
    indexes.push({ columns: columns.map(({ name }) => name), isUnique: true });
  }
  for (const columns of table.model.index.map((members) => table.all(members)).sort((a, b) => b.length - a.length)) {
    if (indexes.some((index) => columns.every(({ name }, place) => index.columns[place] === name))) continue;
    // With the key after a foreign key, a page of one parent's rows is read in order, and the rest are not read at all.
    const isForeignKey = [...table.relations.values()].some(
      ({ onDelete, from }) =>
        onDelete && from.length === columns.length && from.every((each, place) => each === columns[place]),
    );
    const all = isForeignKey ? [...new Set([...columns, ...table.key])] : columns;
    statements.push(`create index on ${table.quoted} (${namesIn(all)})`);
    indexes.push({ columns: all.map(({ name }) => name), isUnique: false });
  }
  for (const column of table.columns.filter(needsCheck)) {
    const real = found?.columns.find(({ name }) => name === column.name);
    if (real && familyOf(real) !== 'text') continue;
    const check = found?.constraints.find(({ name }) => name === checkNameOf(column));
    const allowed = [...(check?.definition.matchAll(/'((?:[^']|'')*)'/g) ?? [])].map(([, text = '']) =>
      text.replaceAll("''", "'"),
    );
    const wanted = [...new Set([...allowed, ...(column.values ?? []).map(String)])];
    if (wanted.length > allowed.length)
      alter(`${check ? `drop constraint ${quotedName(check.name)}, ` : ''}add ${checkDefinition(column, wanted)}`);
  }
}

function addForeignKey(relation: Relation, found: CatalogTable | undefined, { statements, mismatches }: Changes): void {
  const { owner, target, from, member, onDelete } = relation;
  const known = found?.constraints.find(
    (each) => each.kind === 'f' && haveSameNames(each.columns, from) && each.target?.[1] === target.model.name,
  );
  if (!known) statements.push(`alter table ${owner.quoted} add ${foreignKeyDefinition(relation)}`);
  else if (owner.type && (deleteActionOf(known) ?? onDelete) !== onDelete)
    mismatches.push(
      `${owner.label}.${member} has onDelete '${onDelete}', but its foreign key has '${deleteActionOf(known)}': drop the constraint ${quotedName(known.name)}, and it is made anew`,
    );
}

async function compareColumns(session: Session, table: Table, found: CatalogTable, changes: Changes): Promise<void> {
  const { statements, mismatches, unknownColumns } = changes;
  const alter = (action: string): number => statements.push(`alter table ${table.quoted} ${action}`);
  const hasRows = async (condition: string): Promise<boolean> =>
    (await session.rows({ sql: `select 'row' from ${table.quoted} where ${condition} limit 1`, values: [] })).length >
    0;
  for (const { name } of found.columns)
    if (!table.columns.some((column) => column.name === name)) unknownColumns.push(`${found.name}.${name}`);

  for (const column of table.columns) {
    const { label, quoted, nullable } = column;
    const real = found.columns.find(({ name }) => name === column.name);
    const fallback = defaultOf(column);
    if (!real) {
      if (found.isView) mismatches.push(`${label} has no column ${quoted} in the view ${table.quoted}`);
      else if (nullable || fallback !== undefined || column.computed || isIdentity(column) || !(await hasRows('true')))
        alter(`add column ${columnDefinition(column)}`);
      else
        mismatches.push(
          `${label} is required, and the rows of ${table.quoted} have no value for it: make it optional, or give it a default`,
        );
      continue;
    }
    const absent = real.labels && column.values?.find((value) => !real.labels?.includes(String(value)));
    const misfit =
      misfitOf(column, real) ??
      (absent === undefined || absent === null
        ? undefined
        : `${label} may be ${absent}, which the type ${real.type} lacks`);
    if (misfit) mismatches.push(misfit);
    if (misfit || found.isView) continue;
    if (column.computed && !(real.isComputed && (await isDefault(session, real, column.computed, table))))
      mismatches.push(
        `${label} is computed, but not in this way in ${table.quoted}: drop the column, and it is made anew`,
      );

    if (nullable && !real.isNullable) alter(`alter column ${quoted} drop not null`);
    else if (!nullable && real.isNullable && table.type) {
      if (await hasRows(`${quoted} is null`))
        mismatches.push(`${label} is required, but ${table.quoted} has rows in which it is null`);
      else alter(`alter column ${quoted} set not null`);
    }
    if (column.default && fallback !== undefined && !real.isGenerated && !(await isDefault(session, real, fallback)))
      alter(`alter column ${quoted} set default ${fallback}`);
  }
}

/** PostgreSQL respells what it stores, so it is asked to spell both. */
async function isDefault(session: Session, real: CatalogColumn, fallback: string, over?: Table): Promise<boolean> {
  if (real.default === null || real.default === fallback) return real.default !== null;
  const plan = await session.rows({
    sql: `explain (verbose, costs off) select (${fallback})::${real.type} as wanted, (${real.default})::${real.type} as found${over ? ` from ${over.quoted}` : ''}`,
    values: [],
  });
  const output = present(plan.map(([line]) => /Output: (.*)/s.exec(present(line))?.[1]).find(Boolean));
  const half = output.slice(0, (output.length - 2) / 2);
  return output === `${half}, ${half}`;
}
