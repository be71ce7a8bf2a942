import { isObject } from '../../../core/language/classes.js';
import { present } from '../../../core/language/invariants.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import type { WriteAction } from '../../../core/model/table-model.js';
import { atIndex, blaming } from '../../../core/request/blame.js';
import { badUserInput, notFound } from '../../../core/request/request-errors.js';
import { isRef } from '../../../core/values/references.js';
import { unsentIn } from '../../../core/values/unsent.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { memberOf } from '../../../restrict/in-memory.js';
import { encodeWhole, isBoundless, parserOf, Unreadable } from '../schema/codecs.js';
import { fromId, keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, isSameValue, Lookup, refIn, setCell } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';

/** What is done to a row that is known to be new or stored. */
export type RowAction = Exclude<WriteAction, 'upsert'>;

/** What hooks take it for. */
export function operationOf(action: RowAction): WriteOperation {
  return action === 'restore' ? 'update' : action;
}

/** The values of a write, sorted into those of columns and the nested writes. */
export interface Given {
  readonly columns: Map<Column, unknown>;
  readonly nested: ReadonlyMap<Relation, Row>;
}

/** What a write is asked to do to one row: by its key unless it is new, with its values unless it goes. */
export interface Item {
  readonly key?: unknown;
  /** For an update, they may be a function of the row. */
  readonly values?: unknown;
  /** The row, if this write has found and locked it already. */
  readonly locked?: Row;
  /** In a bulk write: its place, or that of the row that it is nested in. */
  readonly index?: number;
  /** For a nested write: the columns that tie the row to its parent. */
  readonly tie?: {
    /** What they become. The parent is being written, so it is not asked whether it can be seen. */
    readonly set?: ReadonlyMap<Column, unknown>;
    /** Whether this write has created the parent. */
    readonly isNew?: boolean;
    /** What they must be, or the row is not found. */
    readonly was?: ReadonlyMap<Column, unknown>;
  };
}

/** A row that is being written. */
export interface Draft {
  readonly item: Item;
  row: Row;
  given: Given;
  /** For an update or a delete: the row as it was. */
  previous?: Row;
  /** Whether the version that was sent is not the row's. */
  isStale?: boolean;
  isStored?: boolean;
}

const NO_NESTED: Given['nested'] = new Map();

export const NOTHING: Given = { columns: new Map(), nested: NO_NESTED };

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

/** A new row, as its class's initializers and the given values make it. */
export function newDraft(table: Table, item: Item): Draft {
  const { values, tie } = item;
  const given = givenIn(table, values);
  const row: Row = Reflect.construct(table.type ?? Object, []);
  for (const member of unsentIn(values)) if (table.find(member)) row[member] = memberOf(values, member);
  for (const column of tie?.set?.keys() ?? []) given.columns.delete(column);
  assign(table, row, tie?.set ? new Map([...given.columns, ...tie.set]) : given.columns);
  return { item, row, given };
}

/**
 * Puts an update's values into a row that was read.
 *
 * @param locked The row when it was locked, whose version the caller may have seen.
 */
export function edit(table: Table, draft: Draft, values: unknown, locked: Row): void {
  const { row, item } = draft;
  const given = givenIn(table, values);
  for (const [column, value] of given.columns) {
    if (!column.version) continue;
    draft.isStale ||= value !== locked[column.member];
    given.columns.delete(column);
  }
  assign(table, row, item.tie?.set ? new Map([...given.columns, ...item.tie.set]) : given.columns);
  draft.given = given;
  const moved = [...(item.tie?.was ?? [])].flatMap(([column, value]) =>
    given.columns.has(column) && !isSameValue(column, value, cellOf(row, column.member)) ? column : [],
  );
  if (moved.length > 0) throw unfit('A nested update cannot move its row to another parent.', moved);
}

/** Puts values into a row. A key arrives as an ID's text, and hooks and rules must see it as its member's type. */
function assign(table: Table, row: Row, columns: ReadonlyMap<Column, unknown>): void {
  for (const [column, value] of columns) setCell(row, column, value);
  for (const relation of table.relations.values()) {
    if (!relation.onDelete) continue;
    const changed = relation.from.filter((column) => columns.has(column));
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
  throw unfit(`${column.write ?? 'A value'} does not fit its column.`, [column]);
}

export function unfit(message: string, columns: readonly Column[]): Error {
  return blaming(
    badUserInput(message),
    columns.flatMap(({ shown }) => shown ?? []),
  );
}

/** `items.map(step)`, where an error says which row of a bulk write it is about. */
export function eachOf<T extends Item | Draft, R>(items: readonly T[], step: (item: T) => R): R[] {
  return items.map((each) => {
    try {
      return step(each);
    } catch (error) {
      throw atIndex(error, 'item' in each ? each.item.index : each.index);
    }
  });
}

export function rowsOf(drafts: readonly Draft[]): Row[] {
  return drafts.map(({ row }) => row);
}
