import { sql } from 'kysely';
import { isIterable, isObject } from '../../../core/language/classes.js';
import { compare } from '../../../core/language/compare.js';
import { compareDecimals } from '../../../core/values/decimals.js';
import { isRef } from '../../../core/values/references.js';
import { isOrdering, isPattern } from '../../../restrict/conditions.js';
import { memberOf } from '../../../restrict/in-memory.js';
import type { Truth } from '../../../restrict/truth.js';
import { isInOrder, matches, testsIn, truthOf } from '../../../restrict/truth.js';
import type { Session } from '../sessions.js';
import type { Column, Table } from '../table.js';
import { encode, encodeWhole, isNumeric, operandType } from '../values.js';
import type { Bound, ColumnTest } from './bind.js';
import { textsOf } from './bind.js';
import type { Sight } from './to-sql.js';
import { toSql } from './to-sql.js';

/** The truth of a condition for a row's own values, as far as memory can tell it exactly. */
export function decideInMemory(table: Table, bound: Bound, row: unknown): Truth {
  return truthOf(bound, (test) => {
    if (!('relation' in test)) return compared(test, valueIn(table, row, test.column));
    for (const column of test.relation.from) valueIn(table, row, column);
    return undefined;
  });
}

/** Asks the database about rows that need not be stored: by their own values, and the stored rows that they relate to. */
export async function decideInDatabase(
  session: Session,
  table: Table,
  bound: Bound,
  rows: readonly unknown[],
  sight?: Sight,
): Promise<boolean[]> {
  const columns = [
    ...new Set(testsIn(bound).flatMap((test) => ('relation' in test ? test.relation.from : [test.column]))),
  ];
  // A value that its column cannot hold belongs to no row of the table.
  const texts = rows.map((row) => columns.map((column) => encodeWhole(column, valueIn(table, row, column))));
  const places = texts.flatMap((values, place) => (values.includes(undefined) ? [] : place));
  const lists = columns.map((_, index) => places.map((place) => texts[place]?.[index] ?? null));
  const typed = columns.map((column, index) => {
    const { list, stored, quoted } = column;
    const type = list
      ? `${stored.cast}[]`
      : stored.family === 'integer'
        ? operandType(column, lists[index] ?? [])
        : stored.cast;
    return `v${index}::${type}${stored.collation ? ` collate ${stored.collation}` : ''} as ${quoted}`;
  });
  const allowed = await session.rows(sql`
    select given.place::text
    from unnest(${sql.join([places.map(String), ...lists].map((list) => sql`${list}::text[]`))}) given(${sql.raw(['place', ...columns.map((_, index) => `v${index}`)].join(', '))}),
      lateral (select ${sql.raw(typed.join(', '))}) t0
    where ${toSql(bound, 't0', sight)}`);
  const verdicts = rows.map(() => false);
  for (const [place] of allowed) verdicts[Number(place)] = true;
  return verdicts;
}

/** A row that was made by hand may hold `owner`, and not the `ownerId` that no class declares. */
export function valueIn(table: Table, row: unknown, column: Column): unknown {
  const { member } = column;
  if (!isObject(row) || member in row) return memberOf(row, member);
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

function compared(test: ColumnTest, value: unknown): Truth {
  const { column, operator, ignoreCase } = test;
  const isAbsent = value === null || value === undefined;
  if (operator === 'isNull') return isAbsent;
  if (test.operands.length === 0) return false;
  const texts = textsOf(test);
  if (isAbsent) return null;
  if (column.stored.family === 'loose') return undefined;
  if (operator !== 'has') return comparedText(test, encode(column, value), texts, ignoreCase);

  if (!isIterable(value)) throw new TypeError(`${column.label} holds no list.`);
  const parts = Array.from(value, (item) => ({ kind: 'test', test: item }) as const);
  return truthOf({ kind: 'or', parts }, (item) =>
    item === null || item === undefined
      ? null
      : comparedText({ column, operator: 'in' }, encode(column, item), texts, false),
  );
}

function comparedText(
  { column, operator }: Pick<ColumnTest, 'column' | 'operator'>,
  text: string | undefined,
  given: readonly string[],
  ignoreCase: boolean,
): Truth {
  // How other letters change case is the database's business, as is the order of text.
  if (text === undefined || (ignoreCase && /\P{ASCII}/u.test(text + given.join()))) return undefined;
  const [value, texts] = ignoreCase ? [text.toLowerCase(), given.map((each) => each.toLowerCase())] : [text, given];
  if (isPattern(operator)) return texts.some((part) => matches(operator, value, part));
  const { family } = column.stored;
  const orderTo = (other: string): number => {
    if (family === 'float4' || family === 'float8') return Number(value) - Number(other);
    return isNumeric(column) && !ignoreCase ? compareDecimals(value, other) : compare(value, other);
  };
  if (!isOrdering(operator)) return texts.some((other) => other === value || orderTo(other) === 0);
  return family === 'text' || family === 'enum' ? undefined : isInOrder(operator, orderTo(texts[0] ?? ''));
}
