import { compare } from '../../../../core/language/compare.js';
import { present } from '../../../../core/language/invariants.js';
import type { TableModel } from '../../../../core/model/model.js';
import type { CatalogConstraint, CatalogTable } from '../../schema/catalog.js';
import { findIn } from '../../schema/catalog.js';
import { quotedName } from '../../schema/identifiers.js';
import type { Column, Table } from '../../schema/table.js';
import type { Manifest, TableRecord } from '../manifest.js';
import type { Diff, FoundTable, Pair } from './changes.js';
import { checkNameOf } from './definitions.js';

/** The names that the catalog must be read for. */
export function namesToRead(tables: readonly Table[], manifest: Manifest = []): string[] {
  return [
    ...tables.flatMap(({ model }) => [model, ...formerNamesOf(model)]).map(({ name }) => name),
    ...tables.flatMap((table) => {
      const [one = [], other = []] = sidesOf(table).map(({ model }) => [model, ...formerNamesOf(model)]);
      return one.flatMap((a) => other.map((b) => joinNameOf([a, b])));
    }),
    ...manifest.map(({ table }) => table),
  ];
}

function formerNamesOf({ was, schema }: TableModel): Pick<TableModel, 'name' | 'schema'>[] {
  if (was === undefined) return [];
  const [, other, name] = /^([^.]+)\.(.+)$/s.exec(was) ?? [];
  return [{ name: was, schema }, ...(name ? [{ name, schema: other }] : [])];
}

function joinNameOf(sides: readonly { readonly name: string }[]): string {
  return sides
    .map(({ name }) => name)
    .sort(compare)
    .join('_');
}

/** Empty unless it is a join table that is named after its sides. */
function sidesOf({ type, model, relations }: Table): Table[] {
  const sides = type ? [] : [...relations.values()].map(({ target }) => target);
  return joinNameOf(sides.map((side) => side.model)) === model.name ? sides : [];
}

type Reals = ReadonlyMap<Table, CatalogTable>;

/** A join table is renamed with its sides. Their `was` may be left from an earlier rename, so it goes by what they are called now. */
function formerJoinTable(table: Table, reals: Reals, catalog: readonly CatalogTable[]): CatalogTable | undefined {
  const sides = sidesOf(table).flatMap((side) => reals.get(side) ?? []);
  const [first, second] = sides.toSorted((a, b) => compare(a.name, b.name));
  return first && second && findIn(catalog, { name: joinNameOf(sides), schema: first.schema });
}

/** The name under which a column is stored, if that is not its own. */
function formerNameOf(column: Column, reals: Reals): string | undefined {
  const { owner, name } = column;
  const has = (wanted: string | undefined): boolean =>
    reals.get(owner)?.columns.some((each) => each.name === wanted) === true;
  let { was } = column;
  for (const { target, from, to } of owner.type ? [] : owner.relations.values()) {
    const key = to[from.indexOf(column)];
    if (key && name === `${target.model.name}_${key.name}`)
      was = `${reals.get(target)?.name}_${formerNameOf(key, reals) ?? key.name}`;
  }
  return !has(name) && has(was) ? was : undefined;
}

export function recordOf({ manifest = [], catalog }: Diff, real: CatalogTable | undefined): TableRecord | undefined {
  return (
    real &&
    manifest.find(({ table, schema }) => table === real.name && findIn(catalog, { name: table, schema }) === real)
  );
}

/**
 * Finds each table in the database, by its name or else by `was`, and plans the renames. From here on, all goes by the new names.
 *
 * @param current The schema of a table whose class names none.
 * @returns With the pairs, the tables that they stand for.
 */
export function pairUp(
  diff: Diff,
  tables: readonly Table[],
  current: string,
): { pairs: Pair[]; reals: Set<CatalogTable> } {
  const { catalog } = diff;
  const [origins, reals] = [new Map<CatalogTable, Table>(), new Map<Table, CatalogTable>()];
  const take = (table: Table, real: CatalogTable | undefined): void => {
    const record = recordOf(diff, real);
    // A table of ours that becomes a view of ours, or the reverse, is dropped and made anew.
    const isOther = record !== undefined && (record.isView ? !table.model.view : table.model.view !== undefined);
    if (!real || origins.has(real) || isOther) return;
    origins.set(real, table);
    reals.set(table, real);
  };
  // A new table may take the name that another gives up.
  for (const table of tables.filter(({ model }) => !findIn(catalog, model)))
    take(
      table,
      formerNamesOf(table.model)
        .map((name) => findIn(catalog, name))
        .find(Boolean),
    );
  for (const table of tables) take(table, findIn(catalog, table.model));
  for (const table of tables.filter((each) => !reals.has(each))) take(table, formerJoinTable(table, reals, catalog));

  const targets = new Map<string, { table: Table; nameOf: (stored: string) => string }>();
  for (const [real, table] of origins) {
    const renamed = new Map(
      real.isView
        ? []
        : table.columns.flatMap((column) => {
            const former = formerNameOf(column, reals);
            return former === undefined ? [] : [[former, column.name]];
          }),
    );
    targets.set(`${real.schema}\0${real.name}`, { table, nameOf: (stored) => renamed.get(stored) ?? stored });
  }
  const schemaOf = (table: Table): string =>
    table.model.schema ?? (reals.get(table)?.isVisible ? present(reals.get(table)).schema : current);

  const pairs = tables.map((table): Pair => {
    const real = reals.get(table);
    const pair = {
      table,
      storedAs: table.quoted,
      found: undefined,
      record: undefined,
      claimed: new Set<string>(),
      disturbed: new Set<string>(),
    };
    if (!real) return pair;
    const { nameOf } = present(targets.get(`${real.schema}\0${real.name}`));
    const objects = planRenames(diff, table, real, schemaOf(table), nameOf);
    const constraints = real.constraints.map((each): CatalogConstraint => {
      const target = targets.get(each.target?.join('\0') ?? '');
      return {
        ...each,
        name: objects.get(each.name) ?? each.name,
        columns: each.columns.map(nameOf),
        target: target ? [schemaOf(target.table), target.table.model.name] : each.target,
        references: each.references.map((name) => target?.nameOf(name) ?? name),
      };
    });
    const found: FoundTable = {
      ...real,
      schema: schemaOf(table),
      name: table.model.name,
      columns: real.columns.map((column) => ({ ...column, name: nameOf(column.name), storedAs: column.name })),
      constraints,
      allIndexes: real.allIndexes.map((index) => ({
        ...index,
        keys: index.keys.map((key) => ({ ...key, column: key.column && nameOf(key.column) })),
      })),
    };
    const record = recordOf(diff, real);
    const renamedRecord = record && {
      ...record,
      columns: Object.fromEntries(Object.entries(record.columns ?? {}).map(([name, made]) => [nameOf(name), made])),
      objects: record.objects?.map((name) => objects.get(name) ?? name),
    };
    return { ...pair, storedAs: quotedName(real.schema, real.name), found, record: renamedRecord };
  });
  return { pairs, reals: new Set(origins.keys()) };
}

const BREAKS = 'Processes of the release before this one fail on the old name.';

/** Gives the new name of each constraint that is known by its column's. */
function planRenames(
  diff: Diff,
  table: Table,
  real: CatalogTable,
  schema: string,
  nameOf: (stored: string) => string,
): Map<string, string> {
  const alter = (name: string, action: string, caution?: string): void =>
    diff.add('renames', `alter table ${name} ${action}`, caution);
  const isMoved = schema !== real.schema;
  const stored = (name: string): string => quotedName(isMoved ? real.schema : table.model.schema, name);
  if (real.name !== table.model.name) alter(stored(real.name), `rename to ${quotedName(table.model.name)}`, BREAKS);
  if (isMoved) alter(stored(table.model.name), `set schema ${quotedName(schema)}`, BREAKS);
  const objects = new Map<string, string>();
  for (const column of real.columns.filter(({ name }) => nameOf(name) !== name)) {
    const name = nameOf(column.name);
    alter(table.quoted, `rename column ${quotedName(column.name)} to ${quotedName(name)}`, BREAKS);
    const [before, after] = [checkNameOf(column), checkNameOf({ name })];
    if (!real.constraints.some((each) => each.name === before)) continue;
    objects.set(before, after);
    alter(table.quoted, `rename constraint ${quotedName(before)} to ${quotedName(after)}`);
  }
  return objects;
}
