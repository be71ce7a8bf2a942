import { exactText, hasStoredMicroseconds, withMicroseconds } from '../../../core/values/instants.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { encode, parserOf, Unreadable } from '../schema/codecs.js';
import type { Row } from '../schema/rows.js';
import { cellOf, refIn, setCell } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';

/** What travels between processes. Columns go by their SQL names, so that renaming a member loses no event. */
export interface RowMessage {
  readonly row: Readonly<Record<string, unknown>>;
  /** The texts of what `row` cannot carry: a time's microseconds, and a value that its type cannot show. */
  readonly exact?: Readonly<Record<string, string>>;
}

/** A process of an older release neither sends nor reads the optional members. */
export interface ChangeMessage extends RowMessage {
  readonly kind: WriteOperation;
  /** The same for all the changes of one transaction. */
  readonly commit?: string;
  /** For an update: what the columns that it changed held before. */
  readonly before?: RowMessage;
  /** What this change left in the columns that the transaction went on to change again. `row` is as committed. */
  readonly step?: RowMessage;
  /** With a row's former values: what the transaction did to each table, by `storedNameOf`. */
  readonly altered?: Readonly<Record<string, Alteration>>;
}

export interface Alteration {
  readonly hasAdded?: true;
  readonly hasRemoved?: true;
  /** The SQL names of those that it updated. */
  readonly columns?: readonly string[];
}

export function storedNameOf({ model }: Table): string {
  return [model.schema ?? [], model.name].flat().join('.');
}

export function messageOf(columns: readonly Column[], row: Row): RowMessage {
  const [values, exact]: [[string, unknown][], [string, string][]] = [[], []];
  for (const column of columns) {
    const { name, member } = column;
    const value = cellOf(row, member);
    if (value instanceof Unreadable) exact.push([name, value.literal]);
    else values.push([name, column.kind === 'Bytes' ? eachItem(value, (bytes) => encode(column, bytes)) : value]);
    if (hasStoredMicroseconds(value)) exact.push([name, exactText(value)]);
  }
  return { row: Object.fromEntries(values), ...(exact.length > 0 && { exact: Object.fromEntries(exact) }) };
}

/** One subscriber's copy of the row. A column that an older process did not send stays missing, so that a rule which needs it fails. */
export function rowIn(table: Table, { row: values, exact = {} }: RowMessage): Row {
  const row: Row = Object.create(table.type?.prototype ?? null);
  for (const column of table.columns) {
    const { name, member } = column;
    const [value, text] = [values[name], Object.hasOwn(exact, name) ? exact[name] : undefined];
    if (text !== undefined)
      setCell(
        row,
        column,
        value instanceof Date ? withMicroseconds(new Date(value), text, true) : new Unreadable(text),
      );
    else if (Object.hasOwn(values, name))
      row[member] = column.kind === 'Bytes' ? eachItem(value, (each) => parserOf(column)(String(each))) : value;
  }
  for (const relation of table.relations.values()) if (!relation.many) row[relation.member] = refIn(row, relation);
  return row;
}

export function hasCell({ row, exact = {} }: RowMessage, name: string): boolean {
  return Object.hasOwn(row, name) || Object.hasOwn(exact, name);
}

/** The row with some columns as they were earlier. */
export function earlierRowIn(table: Table, { row, exact = {} }: RowMessage, before: RowMessage): Row {
  const isKept = ([name]: readonly [string, unknown]): boolean => !hasCell(before, name);
  return rowIn(table, {
    row: { ...Object.fromEntries(Object.entries(row).filter(isKept)), ...before.row },
    exact: { ...Object.fromEntries(Object.entries(exact).filter(isKept)), ...before.exact },
  });
}

/** Converts a value, or each item of a list. Nulls stay. */
function eachItem(value: unknown, convert: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => eachItem(item, convert));
  return value === null || value === undefined ? value : convert(value);
}
