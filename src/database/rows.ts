import { isObject } from '../../core/language/classes.js';
import type { Absence } from '../../core/model/values.js';
import { ref } from '../../core/values/references.js';
import type { Texts } from './statements.js';
import type { Column, Relation, Table } from './table.js';
import { decoderOf } from './values.js';

export type Row = Record<string, unknown>;

class Identity {
  constructor(row: object) {
    // biome-ignore lint/correctness/noConstructorReturn: so a subclass's private field lands on the row
    return row;
  }
}

/** Notes something on a row, where no spread, JSON or comparison finds it. It costs a tenth of a `WeakMap` entry. */
export class RowOrigin extends Identity {
  #origin: object | undefined;

  private constructor(row: object, origin: object) {
    super(row);
    this.#origin = origin;
  }

  static set(row: object, origin: object): void {
    if (#origin in row) row.#origin = origin;
    else new RowOrigin(row, origin);
  }

  static clear(row: object): void {
    if (#origin in row) row.#origin = undefined;
  }

  static of(row: unknown): object | undefined {
    return isObject(row) && #origin in row ? row.#origin : undefined;
  }
}

/** The key of a `Ref` to a row that is found by other columns than its table's key. */
export class Lookup {
  constructor(
    readonly by: readonly string[],
    readonly values: readonly unknown[],
  ) {}
}

/** Makes rows of the texts of `columns`, which start at `offset`. No constructor runs. */
export function rowMaker(table: Table, columns: readonly Column[], offset: number): (texts: Texts, into?: Row) => Row {
  const prototype: object = table.type?.prototype ?? Object.prototype;
  const parts = columns.map((column) => ({
    member: column.member,
    decode: decoderOf(column),
    absent: absenceOf(column),
  }));
  // A row with some columns only is seen by none of the user's code.
  const relations = columns === table.columns ? [...table.relations.values()].filter(({ many }) => !many) : [];
  return (texts, row = Object.create(prototype)) => {
    let position = offset;
    for (const { member, decode, absent } of parts) {
      const text = texts[position++];
      row[member] = text === null || text === undefined ? absent : decode(text);
    }
    for (const relation of relations) row[relation.member] = refIn(row, relation);
    return row;
  };
}

export function refIn(row: Row, relation: Relation): unknown {
  const { target, from, to } = relation;
  const values = keyIn(from, row);
  if (!target.type || values.some((value) => value === null || value === undefined)) return absenceOf(relation);
  const isKey = to.length === target.key.length && to.every((column) => target.key.includes(column));
  if (!isKey)
    return ref(
      target.type,
      new Lookup(
        to.map(({ member }) => member),
        values,
      ),
    );
  return ref(
    target.type,
    to.length === 1 ? values[0] : Object.fromEntries(to.map(({ member }, index) => [member, values[index]])),
  );
}

function absenceOf({ nullable }: { readonly nullable?: Absence }): null | undefined {
  return nullable === 'undefined' ? undefined : null;
}

/** The values of a key as the user's code gives it: one value, or an object of the members of a composite key. */
export function keyValuesOf(table: Table, key: unknown): unknown[] {
  const [only] = table.key;
  if (only && table.key.length === 1 && !(isObject(key) && only.member in key)) return [key];
  if (isObject(key) && table.key.every(({ member }) => member in key)) return keyIn(table.key, key);
  throw new TypeError(
    `The key of ${table.label} is an object with ${table.key.map(({ member }) => member).join(' and ')}.`,
  );
}

/** The same for values that are equal. */
export function identityOf(values: readonly unknown[]): unknown {
  const [only] = values;
  return values.length === 1 && !isObject(only)
    ? only
    : JSON.stringify(values.map((value) => (typeof value === 'bigint' ? String(value) : value)));
}

export function keyIn(columns: readonly Column[], row: Row): unknown[] {
  return columns.map(({ member }) => row[member]);
}
