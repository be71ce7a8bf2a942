import { isObject } from '../../../core/language/classes.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import { exactText, withMicroseconds } from '../../../core/values/instants.js';
import { isLocalDate } from '../../../core/values/local-dates.js';
import { cellOf } from './rows.js';
import type { Column, Table } from './table.js';

/** The values of a key as it is given: one value, or an object of the members of a composite key. */
export function keyValuesOf(table: Table, key: unknown): unknown[] {
  const [only] = table.key;
  if (!only) throw new TypeError(`${table.label} has no key. Use find.`);
  if (table.key.length === 1 && !(isObject(key) && only.member in key)) return [fromId(only, key)];
  if (isObject(key) && table.key.every(({ member }) => member in key))
    return table.key.map((column) => fromId(column, cellOf(key, column.member)));
  throw new TypeError(
    `The key of ${table.label} is an object with ${table.key.map(({ member }) => member).join(' and ')}.`,
  );
}

/** Clients send a single key as an `ID`, whatever its type. This gives the value that was shown as that text. */
export function fromId(column: Column, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  switch (column.kind) {
    case 'DateTime':
      // `Date` would take the 30th of February for a day in March. No row has an invalid one.
      return isLocalDate(value.slice(0, 10)) && /^.{10}T[\d:.]+(?:Z|[+-]\d\d:\d\d)$/.test(value)
        ? withMicroseconds(new Date(value), value, false)
        : new Date(Number.NaN);
    case 'Boolean':
      if (value !== 'true' && value !== 'false') throw badUserInput('This key is true or false.');
      return value === 'true';
    case 'enum':
      return column.values?.some((each) => String(each) === value) ? value : (column.names?.get(value) ?? value);
    default:
      return value;
  }
}

/** The same for values that are equal. */
export function identityOf(values: readonly unknown[]): unknown {
  const [only] = values;
  if (values.length === 1 && !isObject(only)) return only;
  return JSON.stringify(
    values.map((value) =>
      typeof value === 'bigint' ? String(value) : value instanceof Date && value.toJSON() ? exactText(value) : value,
    ),
  );
}
