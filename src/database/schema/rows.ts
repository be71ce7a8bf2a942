import { isObject } from '../../../core/language/classes.js';
import { zip } from '../../../core/language/invariants.js';
import type { Absence } from '../../../core/model/values.js';
import { copyOfDate } from '../../../core/values/instants.js';
import { ref } from '../../../core/values/references.js';
import type { Texts } from '../connection/driver.js';
import { DatabaseError } from '../connection/errors.js';
import { decoderOf, encodeWhole, Unreadable } from './codecs.js';
import type { Column, Relation, Table } from './table.js';

export type Row = Record<string, unknown>;

class Identity {
  constructor(row: object) {
    // biome-ignore lint/correctness/noConstructorReturn: so a subclass's private field lands on the row
    return row;
  }
}

/** Keeps notes on a row where no spread, JSON or comparison finds them. They cost a tenth of a `WeakMap` entry. */
export class RowNotes extends Identity {
  #origin: object | undefined;
  #related: unknown[] | undefined;

  /** Says under whose rules the row was read, and what its relations lead to where they were read with it. */
  static set(row: object, origin: object | undefined, related?: unknown[]): void {
    const noted = #origin in row ? row : new RowNotes(row);
    noted.#origin = origin;
    noted.#related = related;
  }

  static originOf(row: unknown): object | undefined {
    return isObject(row) && #origin in row ? row.#origin : undefined;
  }

  static relatedOf(row: unknown): unknown[] | undefined {
    return isObject(row) && #related in row ? row.#related : undefined;
  }
}

const UNREADABLE = new WeakMap<object, Unreadable>();

/** To read an `Unreadable` member throws, so it fails its own field, and no rule or method takes it for a value. */
export function setCell(row: Row, { member, label, kind }: Column, value: unknown): void {
  if (!(value instanceof Unreadable)) {
    row[member] = value;
    return;
  }
  const get = (): never => {
    throw new DatabaseError(
      `${label} holds a value that is no ${kind}, or that would lose digits as one. Mend the row, or declare a type that holds it.`,
    );
  };
  UNREADABLE.set(get, value);
  const open = { enumerable: true, configurable: true };
  Object.defineProperty(row, member, {
    ...open,
    get,
    set(this: Row, next: unknown) {
      Object.defineProperty(this, member, { ...open, writable: true, value: next });
    },
  });
}

/** A member as this package's own code reads it: its value, or its `Unreadable`. */
export function cellOf(row: Row, member: string): unknown {
  try {
    return row[member];
  } catch (error) {
    const unreadable = UNREADABLE.get(Object.getOwnPropertyDescriptor(row, member)?.get ?? row);
    if (unreadable) return unreadable;
    throw error;
  }
}

export function cellsOf(columns: readonly Column[], row: Row): unknown[] {
  return columns.map(({ member }) => cellOf(row, member));
}

/** A copy that no change to the row's lists, times or Json reaches. */
export function copyOf(table: Table, row: Row): Row {
  const copy: Row = Object.create(Object.getPrototypeOf(row));
  for (const member of Object.keys(row)) {
    const [column, value] = [table.find(member), cellOf(row, member)];
    if (!column) copy[member] = value;
    else if (!isObject(value) || value instanceof Unreadable) setCell(copy, column, value);
    else copy[member] = value instanceof Date ? copyOfDate(value) : structuredClone(value);
  }
  return copy;
}

/** Makes rows of the texts of `columns`, which start at `offset`. No constructor runs. */
export function rowMaker(table: Table, columns: readonly Column[], offset: number): (texts: Texts, into?: Row) => Row {
  const prototype: object = table.type?.prototype ?? Object.prototype;
  const parts = columns.map((column) => ({ column, decode: decoderOf(column), absent: absenceOf(column) }));
  // A row with some columns only is seen by none of the user's code.
  const relations = columns === table.columns ? [...table.relations.values()].filter(({ many }) => !many) : [];
  return (texts, row = Object.create(prototype)) => {
    let position = offset;
    for (const { column, decode, absent } of parts) {
      const text = texts[position++];
      const value = text === null || text === undefined ? absent : decode(text);
      if (typeof value === 'object') setCell(row, column, value);
      else row[column.member] = value;
    }
    for (const relation of relations) row[relation.member] = refIn(row, relation);
    return row;
  };
}

export function refIn(row: Row, relation: Relation): unknown {
  const { target, from, to } = relation;
  const values = cellsOf(from, row);
  if (!target.type || values.some((value) => value === null || value === undefined)) return absenceOf(relation);
  const members = to.map(({ member }) => member);
  const isKey = to.length === target.key.length && to.every((column) => target.key.includes(column));
  if (!isKey) return ref(target.type, new Lookup(members, values));
  return ref(target.type, to.length === 1 ? values[0] : Object.fromEntries(zip(members, values)));
}

export function absenceOf({ nullable }: { readonly nullable?: Absence }): null | undefined {
  return nullable === 'undefined' ? undefined : null;
}

/** The key of a `Ref` to a row that is found by other columns than its table's key. */
export class Lookup {
  constructor(
    readonly by: readonly string[],
    readonly values: readonly unknown[],
  ) {}
}

export function isSameValue(column: Column, one: unknown, other: unknown): boolean {
  return (one === other && typeof one !== 'object') || encodeWhole(column, one) === encodeWhole(column, other);
}

/** The columns in which two states of a row differ. */
export function differences({ columns }: Table, one: Row, other: Row): Column[] {
  return columns.filter((column) => !isSameValue(column, cellOf(one, column.member), cellOf(other, column.member)));
}
