// What the model has made in a database, and so may drop. Each migration file ends with a line for each table whose record it changes.

import { DatabaseError } from '../connection/errors.js';

/** How the database gives a column its value. */
export type Filling = 'default' | 'generated' | 'computed';

export interface TableRecord {
  readonly table: string;
  readonly schema?: string;
  readonly isView?: true;
  /** The type that the model gave each, and its filling. A table that the model no longer has is left without any. */
  readonly columns?: Readonly<Record<string, readonly [type: string, filling?: Filling]>>;
  /** The names of its constraints and indexes. */
  readonly objects?: readonly string[];
}

export type Manifest = readonly TableRecord[];

const MARK = '-- model 1: ';

const keyOf = ({ schema, table }: TableRecord): string => JSON.stringify([schema, table]);

/** The latest record of each table. */
export function manifestIn(files: readonly { readonly name: string; readonly text: string }[]): Manifest {
  const records = new Map<string, TableRecord>();
  for (const { name, text } of files) {
    for (const [index, line] of text.split('\n').entries()) {
      if (!/^-- model \d+: \{/.test(line)) continue;
      const record = recordIn(line);
      if (!record)
        throw new DatabaseError(
          `${name}:${index + 1} is a record of the model that this release cannot read. Restore the line, or upgrade.`,
        );
      records.set(keyOf(record), record);
    }
  }
  return [...records.values()].filter(({ columns }) => columns);
}

function recordIn(line: string): TableRecord | undefined {
  try {
    const record = line.startsWith(MARK) && JSON.parse(line.slice(MARK.length));
    return typeof record.table === 'string' &&
      Array.isArray(record.objects ?? []) &&
      Object.values(record.columns ?? {}).every(Array.isArray)
      ? record
      : undefined;
  } catch {
    return undefined;
  }
}

/** The lines that take one manifest to another. */
export function manifestLines(before: Manifest, after: Manifest): string[] {
  const [known, kept] = [new Set(before.map((record) => JSON.stringify(record))), new Set(after.map(keyOf))];
  const gone = before.filter((record) => !kept.has(keyOf(record))).map(({ table, schema }) => ({ table, schema }));
  return [...gone, ...after]
    .map((record) => JSON.stringify(record))
    .flatMap((json) => (known.has(json) ? [] : MARK + json));
}
