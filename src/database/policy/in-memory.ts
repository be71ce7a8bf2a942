import { isIterable, isObject } from '../../../core/language/classes.js';
import { compare } from '../../../core/language/compare.js';
import { present } from '../../../core/language/invariants.js';
import { compareDecimals } from '../../../core/values/decimals.js';
import { isRef } from '../../../core/values/references.js';
import { isAboutJson, isOrdering, isPattern } from '../../../restrict/conditions.js';
import { memberOf } from '../../../restrict/in-memory.js';
import type { Truth } from '../../../restrict/truth.js';
import { isInOrder, matches, matchesJson, truthOf } from '../../../restrict/truth.js';
import { encode, isBoundless, isNumeric, Unreadable } from '../schema/codecs.js';
import { cellOf } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Comparison } from './comparison.js';
import { comparisonOf } from './comparison.js';
import type { ColumnTest, Predicate } from './predicate.js';

/** The truth of a predicate for a row's own values, as far as memory can tell it exactly. */
export function decideInMemory(table: Table, predicate: Predicate, row: unknown): Truth {
  return truthOf(predicate, (test) => {
    if (!('relation' in test)) return holds(test, valueIn(table, row, test.column));
    for (const column of test.relation.from) valueIn(table, row, column);
    return undefined;
  });
}

/** A row that was made by hand may hold `owner`, and not the `ownerId` that no class declares. */
export function valueIn(table: Table, row: unknown, column: Column): unknown {
  const { member } = column;
  if (!isObject(row)) return memberOf(row, member);
  if (member in row) return cellOf(row, member);
  for (const { from, to, onDelete, target, member: holder } of table.relations.values()) {
    const other = onDelete && to[from.indexOf(column)];
    if (!other || !(holder in row)) continue;
    const held = row[holder];
    if (held === null) return null;
    if (isRef(held) && target.key.length === 1 && target.key[0] === other) return held.key;
    if (isObject(held) && !isRef(held)) return memberOf(held, other.member);
  }
  return memberOf(row, member);
}

/** The truth of one test for a value of its column. */
export function holds(test: ColumnTest, value: unknown): Truth {
  const { column, operator } = test;
  const isAbsent = value === null || value === undefined;
  if (operator === 'isNull') return isAbsent;
  if (test.operands.length === 0) return false;
  const comparison = comparisonOf(test);
  if (isAbsent) return null;
  if (column.stored.family === 'loose' || value instanceof Unreadable) return undefined;
  if (isAboutJson(operator)) {
    const stored = encode(column, value);
    return stored === undefined
      ? undefined
      : comparison.texts.some((text) => matchesJson(operator, JSON.parse(stored), text));
  }
  if (operator !== 'has') return holdsForItem(test, comparison, value);

  if (!isIterable(value)) throw new TypeError(`${column.label} holds no list.`);
  const parts = Array.from(value, (item) => ({ kind: 'test', test: item }) as const);
  return truthOf({ kind: 'or', parts }, (item) =>
    item === null || item === undefined ? null : holdsForItem(test, comparison, item),
  );
}

/** How letters outside ASCII change case is the database's business, and so is I, which Turkish folds in its own way. */
const OF_LOCALE = /I|\P{ASCII}/u;

function holdsForItem(
  { column, ignoreCase }: ColumnTest,
  { operator, texts: given, domain }: Comparison,
  item: unknown,
): Truth {
  const text = encode(column, item);
  if (text === undefined) return undefined;
  const { family } = column.stored;
  if (operator === 'in' && !ignoreCase && !domain && (family === 'text' || family === 'uuid'))
    return given.includes(text);
  if ([text, ...given].some((each) => isBoundless(column, each))) return undefined;
  if (ignoreCase && OF_LOCALE.test(text + given.join())) return undefined;
  if (domain && !domain.includes(text)) return null;
  const [value, texts] = ignoreCase ? [text.toLowerCase(), given.map((each) => each.toLowerCase())] : [text, given];
  if (isPattern(operator)) return texts.some((part) => matches(operator, value, part));
  const orderTo = (other: string): number => {
    if (family === 'float4') return Math.fround(Number(value)) - Math.fround(Number(other));
    if (column.kind === 'DateTime')
      return compare(value.slice(0, -1).padEnd(26, '0'), other.slice(0, -1).padEnd(26, '0'));
    if (family === 'float8') return Number(value) - Number(other);
    return isNumeric(column) && !ignoreCase ? compareDecimals(value, other) : compare(value, other);
  };
  if (!isOrdering(operator)) return texts.some((other) => other === value || orderTo(other) === 0);
  // The order of text is the database's business too.
  return family === 'text' || family === 'enum' ? undefined : isInOrder(operator, orderTo(present(texts[0])));
}
