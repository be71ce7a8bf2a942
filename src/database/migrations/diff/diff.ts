import type { Session } from '../../connection/session.js';
import type { CatalogTable } from '../../schema/catalog.js';
import { readCatalog } from '../../schema/catalog.js';
import { quotedName, quotedText } from '../../schema/identifiers.js';
import type { Column, Table } from '../../schema/table.js';
import type { Manifest, TableRecord } from '../manifest.js';
import type { Change, Pair } from './changes.js';
import { Diff } from './changes.js';
import { planChecks } from './checks.js';
import { fillingOf, planColumns } from './column-plan.js';
import { changeColumns } from './columns.js';
import { digestOf, tableDefinition } from './definitions.js';
import { planForeignKeys } from './foreign-keys.js';
import { planIndexes } from './indexes.js';
import { namesToRead, pairUp, recordOf } from './renames.js';
import { planViews } from './views.js';

/** What would bring a database up to a model. */
export interface Changes extends Pick<Diff, 'statements' | 'mismatches' | 'drifts' | 'losses' | 'unknownColumns'> {
  /** What the database has just as the model does. */
  readonly manifest: Manifest;
}

/**
 * The one diff, for `sync`, `sql` and migrations.
 *
 * @param session Without one, the database is taken to be empty.
 * @param manifest What migrations have made so far. Only with this is anything dropped that holds data.
 */
export async function changesFor(tables: readonly Table[], session?: Session, manifest?: Manifest): Promise<Changes> {
  const catalog = session ? await readCatalog(session, namesToRead(tables, manifest)) : [];
  const schemas = session
    ? await session.rows({
        sql: 'select nspname::text, (nspname = current_schema())::text from pg_namespace',
        values: [],
        isRead: true,
      })
    : [];
  const diff = new Diff(catalog, session, manifest);
  for (const schema of new Set(tables.flatMap(({ model }) => model.schema ?? [])))
    if (!schemas.some(([name]) => name === schema))
      diff.add('schemas', `create schema if not exists ${quotedName(schema)}`);

  const { pairs, reals } = pairUp(diff, tables, schemas.find(([, isCurrent]) => isCurrent === 'true')?.[0] ?? 'public');
  const stored = new Map(
    pairs.flatMap((pair) => (pair.table.model.view || pair.found?.isView ? [] : [[pair.table, pair]])),
  );
  const referred = new Map<Table, string[][]>();
  for (const { onDelete, target, to } of [...stored.keys()].flatMap(({ relations }) => [...relations.values()]))
    if (onDelete) referred.set(target, [...(referred.get(target) ?? []), to.map(({ name }) => name)]);

  const converted = new Set<Column>();
  for (const pair of pairs.filter(({ table }) => table.model.view?.sql === undefined)) {
    const { table, found } = pair;
    const plan = await planColumns(diff, pair);
    for (const column of [
      ...plan.recomputed,
      ...[...plan.retypings].flatMap(([each, { converts }]) => (converts ? each : [])),
    ])
      converted.add(column);
    const additions = stored.has(table)
      ? [await planIndexes(diff, pair, referred.get(table) ?? [], [...plan.recomputed]), await planChecks(diff, pair)]
      : [];
    if (found) await changeColumns(diff, pair, plan);
    else if (!table.model.view) diff.add('tables', tableDefinition(table));
    else if (session)
      diff.mismatches.push(`${table.label} has no view ${table.quoted}: create it, or give @View its sql`);
    for (const add of additions) add();
  }
  for (const pair of stored.values())
    planForeignKeys(
      diff,
      pair,
      (table) => stored.get(table),
      (column) => converted.has(column),
    );

  const obsolete = catalog.filter((real) => !reals.has(real) && recordOf(diff, real));
  const nameOf = (real: CatalogTable): string => quotedName(recordOf(diff, real)?.schema, real.name);
  planViews(diff, pairs, obsolete.filter(({ isView }) => isView).map(nameOf));
  dropTables(
    diff,
    obsolete.filter(({ isView }) => !isView),
    nameOf,
  );

  const { statements, mismatches, drifts, losses, unknownColumns } = diff;
  return { statements, mismatches, drifts, losses, unknownColumns, manifest: pairs.flatMap(manifestOf) };
}

function dropTables(diff: Diff, tables: readonly CatalogTable[], nameOf: (real: CatalogTable) => string): void {
  for (const table of tables) {
    diff.losses.push(
      `No class has the table ${nameOf(table)} any more. Rename it with @Table({ was: ${quotedText(table.name)} }), or keep its class`,
    );
    // The rows stay until the end, where a fill can still read them, but hold on to nothing that changes before that.
    for (const { kind, name, isBorrowed } of table.constraints)
      if (kind === 'f' && !isBorrowed)
        diff.add('drop links', `alter table ${nameOf(table)} drop constraint ${quotedName(name)}`);
  }
  for (const table of tables) diff.add('drop data', `drop table ${nameOf(table)}`, 'Loses the rows of this table.');
}

function manifestOf({ table, found, claimed }: Pair): TableRecord[] {
  const { name, schema, view } = table.model;
  if (view?.sql !== undefined) return [{ table: name, schema, isView: true, columns: {} }];
  if (!found || found.isView || view) return [];
  const columns = table.columns.map((column) => [
    column.name,
    column.fill === undefined
      ? [column.type, fillingOf(column)].filter(Boolean)
      : [column.type, fillingOf(column) ?? null, digestOf(column.fill)],
  ]);
  return [{ table: name, schema, columns: Object.fromEntries(columns), objects: [...claimed].sort() }];
}

/** The message of an error that lists faults. */
export function listed(heading: string, faults: readonly string[]): string {
  return `${heading}\n${faults.map((each) => `- ${each}.`).join('\n')}`;
}

/** How a database differs from a model, a line for each. */
export function driftIn(
  { mismatches, drifts }: Pick<Changes, 'mismatches' | 'drifts'>,
  statements: readonly Change[] = [],
): string[] {
  return [...mismatches, ...drifts, ...statements.map(({ sql }) => `It needs: ${sql.replace(/ (?:as )?\(\n.*/s, '')}`)];
}
