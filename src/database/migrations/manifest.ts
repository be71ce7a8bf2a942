// What the model has made in a database, and so may drop. Each migration file ends with a line for each table whose record it changes.
// A line holds only that change, so the files of two branches add up.

import { DatabaseError } from '../connection/errors.js';

/** How the database gives a column its value. */
export type Filling = 'default' | 'generated' | 'computed';

export interface TableRecord {
  readonly table: string;
  readonly schema?: string;
  readonly isView?: true;
  /** The type that the model gave each, its filling, and a digest of its `fill`. The line of a table that has gone has none. */
  readonly columns?: Readonly<Record<string, readonly [type: string, filling?: Filling | null, fill?: string]>>;
  /** The names of its constraints and indexes. */
  readonly objects?: readonly string[];
}

interface Line extends TableRecord {
  /** The names of the columns, constraints and indexes that the table no longer has. */
  readonly without?: { readonly columns?: readonly string[]; readonly objects?: readonly string[] };
}

export type Manifest = readonly TableRecord[];

const MARK = '-- model 1: ';

const keyOf = ({ schema, table }: TableRecord): string => JSON.stringify([schema, table]);

/** The record of each table after these files. */
export function manifestIn(files: readonly { readonly name: string; readonly text: string }[]): Manifest {
  const records = new Map<string, TableRecord>();
  for (const { name, text } of files) {
    for (const [index, line] of text
      .split('\n')
      .map((each) => each.trim())
      .entries()) {
      if (!/^-- model \d+: \{/.test(line)) continue;
      const record = recordIn(line);
      if (!record)
        throw new DatabaseError(
          `${name}:${index + 1} is a record of the model that this release cannot read. Restore the line, or upgrade.`,
        );
      const [key, { without = {}, ...added }] = [keyOf(record), record];
      const known = records.get(key);
      if (!added.columns) records.delete(key);
      else
        records.set(key, {
          ...added,
          columns: Object.fromEntries([
            ...Object.entries(known?.columns ?? {}).filter(([name]) => !without.columns?.includes(name)),
            ...Object.entries(added.columns),
          ]),
          objects: [
            ...(known?.objects ?? []).filter((name) => !without.objects?.includes(name)),
            ...(added.objects ?? []),
          ],
        });
    }
  }
  return [...records.values()];
}

function recordIn(line: string): Line | undefined {
  try {
    const record = line.startsWith(MARK) && JSON.parse(line.slice(MARK.length));
    return typeof record.table === 'string' &&
      [record.objects ?? [], ...Object.values(record.without ?? {})].every(Array.isArray) &&
      Object.values(record.columns ?? {}).every(Array.isArray)
      ? record
      : undefined;
  } catch {
    return undefined;
  }
}

/** The lines that take one manifest to another. */
export function manifestLines(before: Manifest, after: Manifest): string[] {
  const [known, kept] = [new Map(before.map((record) => [keyOf(record), record])), new Set(after.map(keyOf))];
  const gone = before.filter((record) => !kept.has(keyOf(record))).map(({ table, schema }) => ({ table, schema }));
  return [...gone, ...after.flatMap((record) => changeOf(known.get(keyOf(record)), record) ?? [])].map(
    (line) => MARK + JSON.stringify(line),
  );
}

function changeOf(before: TableRecord | undefined, after: TableRecord): Line | undefined {
  if (!before) return after;
  const some = (names: readonly string[]): readonly string[] | undefined => (names.length > 0 ? names : undefined);
  const missing = (names: readonly string[] = [], others: readonly string[] = []): readonly string[] | undefined =>
    some(names.filter((name) => !others.includes(name)));
  const [old, next] = [new Map(Object.entries(before.columns ?? {})), new Map(Object.entries(after.columns ?? {}))];
  const columns = [...next].filter(([name, made]) => JSON.stringify(old.get(name)) !== JSON.stringify(made));
  const objects = missing(after.objects, before.objects);
  const dropped = {
    columns: missing([...old.keys()], [...next.keys()]),
    objects: missing(before.objects, after.objects),
  };
  const without = (dropped.columns ?? dropped.objects) && dropped;
  const isSame = columns.length === 0 && !objects && !without && before.isView === after.isView;
  return isSame ? undefined : { ...after, columns: Object.fromEntries(columns), objects, without };
}

/** What earlier migrations have made of a column. */
export function madeOf(
  record: TableRecord | undefined,
  name: string,
): { type: string; filling?: Filling; fill?: string } | undefined {
  const made = record?.columns && Object.hasOwn(record.columns, name) ? record.columns[name] : undefined;
  return made && { type: made[0], filling: made[1] ?? undefined, fill: made[2] };
}
