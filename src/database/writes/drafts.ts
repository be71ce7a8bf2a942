import { isObject } from '../../../core/language/classes.js';
import { present } from '../../../core/language/invariants.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import { badUserInput, notFound } from '../../../core/request/request-errors.js';
import { isRef } from '../../../core/values/references.js';
import { memberOf } from '../../../restrict/in-memory.js';
import { encodeWhole, isBoundless, parserOf, Unreadable } from '../schema/codecs.js';
import { fromId, keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, Lookup, refIn, setCell } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';

/** The values of a write, sorted into those of columns and the nested writes. */
export interface Given {
  readonly columns: Map<Column, unknown>;
  readonly nested: ReadonlyMap<Relation, Row>;
}

/** A row that is being written. */
export interface RowDraft {
  readonly row: Row;
  readonly given: Given;
  readonly previous?: Row;
}

const NO_NESTED: Given['nested'] = new Map();

export function givenIn(table: Table, values: unknown): Given {
  if (!isObject(values) || isPromise(values) || Array.isArray(values))
    throw new TypeError(`The values of a ${table.label} are an object of its members.`);
  const given = { columns: new Map<Column, unknown>(), nested: NO_NESTED };
  for (const member of Object.keys(values)) {
    const value = values[member];
    if (value === undefined) continue;
    const [column, relation] = [table.find(member), table.relations.get(member)];
    if (column) given.columns.set(column, value);
    else if (relation?.many && isObject(value)) given.nested = new Map(given.nested).set(relation, value);
    else
      throw new TypeError(
        `${table.label}.${member} is no column. ${relation && !relation.many ? 'Set the member that holds its key.' : 'Leave it out.'}`,
      );
  }
  return given;
}

/** Puts values into a row. A key arrives as an ID's text, and hooks and rules must see it as its member's type. */
export function assign(table: Table, row: Row, columns: ReadonlyMap<Column, unknown>): void {
  for (const [column, value] of columns) setCell(row, column, value);
  for (const relation of table.relations.values()) {
    const changed = relation.onDelete ? relation.from.filter((column) => columns.has(column)) : [];
    for (const column of changed) {
      const text = encodeWhole(column, fromId(column, cellOf(row, column.member)));
      if (text === undefined && cellsOf(relation.from, row).every((value) => value !== null && value !== undefined))
        throw notFound();
      if (typeof text === 'string') setCell(row, column, parserOf(column)(text) ?? new Unreadable(text));
    }
    if (changed.length > 0) row[relation.member] = refIn(row, relation);
  }
}

/** A hook may set `this.owner = ref(User, id)` in place of `ownerId`. */
export function takeRefs(table: Table, row: Row, before: Row): void {
  for (const { member, onDelete, target, from, to } of table.relations.values()) {
    const held = row[member];
    if (!onDelete || held === before[member]) continue;
    const isCleared = held === null || held === undefined;
    const holder =
      isRef(held) && !(held.key instanceof Lookup)
        ? Object.fromEntries(keyValuesOf(target, held.key).map((value, index) => [target.key[index]?.member, value]))
        : held;
    for (const [index, column] of from.entries()) {
      if (!isCleared) row[column.member] = memberOf(holder, present(to[index]).member);
      else if (column.nullable || from.length === 1) row[column.member] = null;
    }
  }
}

/** A row's value as the text to store. The error names no hidden member. */
export function textIn(row: Row, column: Column): string | null {
  const value = cellOf(row, column.member);
  const text = encodeWhole(column, value);
  const isListed =
    !column.values ||
    value instanceof Unreadable ||
    [value].flat().every((item) => item === null || item === undefined || column.values?.some((each) => each === item));
  if (text !== undefined && isListed && !(text && isBoundless(column, text))) return text;
  throw badUserInput(`${column.write ?? 'A value'} does not fit its column.`);
}
