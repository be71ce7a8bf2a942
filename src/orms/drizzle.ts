import { type Column, getTableColumns, is, type SQL, sql, type Table } from 'drizzle-orm';
import { PgTable } from 'drizzle-orm/pg-core';
import { present } from '../../core/language/invariants.js';
import { plainDecimal } from '../../core/values/decimals.js';
import type { Where } from '../../core/values/where.js';
import type { Comparison, Condition } from '../../restrict/conditions.js';
import { isAboutJson, isOrdering, isPattern, parseCondition } from '../../restrict/conditions.js';
import { fold } from '../../restrict/truth.js';
import { inexact, isStorable, literally, nextMillisecond } from './inexact.js';

/**
 * A condition as Drizzle's `where`, on a PostgreSQL table. It selects exactly the rows that the condition allows in
 * memory, and throws where it could not.
 *
 * @example
 * db.select().from(posts).where(toDrizzle(await env.condition(Post), posts));
 */
export function toDrizzle<T>(condition: Where<T>, table: Table): SQL {
  if (!is(table, PgTable)) throw new TypeError('toDrizzle takes a condition, and a table from pgTable.');
  return toSql(parseCondition(condition), getTableColumns(table));
}

function toSql(condition: Condition, columns: Readonly<Record<string, Column>>): SQL {
  return fold(condition, {
    constant: (value) => sql.raw(String(value)),
    junction: joined,
    not: (of) => sql`(not ${of})`,
    test(test) {
      const column = Object.hasOwn(columns, test.member) ? columns[test.member] : undefined;
      if (column && !('quantifier' in test)) return sql`(${compared(test, column)})`;
      throw inexact(
        'Drizzle',
        test.member,
        'it is no column of this table',
        'Compare a column, such as the one that holds its key.',
      );
    },
  });
}

function joined(word: 'and' | 'or', parts: SQL[]): SQL {
  return parts.length === 0 ? sql.raw(String(word === 'and')) : sql`(${sql.join(parts, sql.raw(` ${word} `))})`;
}

type Family = 'text' | 'integer' | 'float' | 'numeric' | 'boolean' | 'instant';

/** By `columnType`. Any other kind, a custom one above all, may compare in a way of its own. */
const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/^Pg(?:Text|Varchar|UUID|Enum\w*Column|DateString)$/, 'text'],
  [/^Pg(?:Integer|SmallInt|Serial|SmallSerial|BigInt\d+|BigSerial\d+)$/, 'integer'],
  [/^Pg(?:DoublePrecision|Real|NumericNumber)$/, 'float'],
  [/^PgNumeric(?:BigInt)?$/, 'numeric'],
  [/^PgBoolean$/, 'boolean'],
  [/^Pg(?:Timestamp|Date)$/, 'instant'],
];

const SIGNS = { in: '=', has: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' };

function compared(test: Comparison, column: Column): SQL {
  const { member, operator, operands } = test;
  if (operator === 'isNull') return sql`${column} is null`;
  if (operands.length === 0) return sql`false`;
  if (isAboutJson(operator)) throw inexact('Drizzle', member, 'contains and hasKey of JSON are not translated');
  const item: Column | undefined = Reflect.get(column, 'baseColumn');
  const held = item ?? column;
  const family = FAMILIES.find(([pattern]) => pattern.test(held.columnType))?.[1];
  if (!family || (item !== undefined) !== (operator === 'has') || !operands.every(isStorable))
    throw inexact('Drizzle', member, `a column of the type ${column.getSQLType()} cannot be asked that`);
  const on = (value: SQL): SQL => joined('or', comparisons(test, family, held, value));
  if (!item) return on(sql`${column}`);
  return sql`case when ${column} is not null then true = any(select ${on(sql`item`)} from unnest(${column}) item) end`;
}

/** The value is as the condition asks if one of these holds. */
function comparisons(test: Comparison, family: Family, column: Column, value: SQL): SQL[] {
  const { member, operator, operands, ignoreCase } = test;
  const refuse = (): never => {
    throw inexact('Drizzle', member, `its column holds ${column.getSQLType()}, which cannot be compared with that`);
  };
  if (family === 'text')
    return [
      comparedText(
        test,
        column,
        value,
        operands.map((operand) => (typeof operand === 'string' ? operand : refuse())),
      ),
    ];
  if (ignoreCase || isPattern(operator) || isAboutJson(operator) || operator === 'isNull') return refuse();
  const sign = sql.raw(SIGNS[operator]);
  const isEquality = !isOrdering(operator);
  const integers = family === 'integer' && isEquality ? operands.map(plainDecimal) : [];
  if (integers.length > 1 && integers.every(isSmallInteger))
    return [sql`${value} = any(${sql.param(integers)}::int8[])`];
  return operands.map((operand) => {
    if (family === 'boolean')
      return typeof operand === 'boolean' ? sql`${value} ${sign} ${operand}::boolean` : refuse();
    if (family === 'instant')
      return operand instanceof Date ? comparedInstant(operator, column, value, operand) : refuse();
    if (family === 'float') {
      const exact = column.columnType === 'PgDoublePrecision' ? value : sql`${value}::text::float8`;
      return typeof operand === 'number' ? sql`${exact} ${sign} ${String(operand)}::float8` : refuse();
    }
    // Drizzle gives such a column as text, and two texts are equal only if they are spelled alike.
    if (column.columnType === 'PgNumeric' && isEquality && typeof operand === 'string')
      return sql`${value}::text = ${operand}::text`;
    const digits = plainDecimal(operand) ?? refuse();
    return sql`${value} ${sign} ${digits}::${sql.raw(isSmallInteger(digits) ? 'int8' : 'numeric')}`;
  });
}

function isSmallInteger(digits: string | undefined): boolean {
  return /^-?\d{1,18}$/.test(digits ?? '');
}

function comparedText({ member, operator, ignoreCase }: Comparison, column: Column, value: SQL, texts: string[]): SQL {
  const [first = ''] = texts;
  if (isOrdering(operator)) {
    // In memory, text that spells a number is ordered as one, and the rest by code unit.
    if (plainDecimal(first) !== undefined || /[\uD800-\uFFFF]/.test(first))
      throw inexact('Drizzle', member, 'the database would order this text in another way');
    return sql`${value}::text collate "C" ${sql.raw(SIGNS[operator])} ${first}::text`;
  }
  if (ignoreCase && /\P{ASCII}/u.test(texts.join()))
    throw inexact('Drizzle', member, 'how a letter outside ASCII changes case depends on the database');
  // Only these two letters outside ASCII have a lower case that starts inside it.
  const text = ignoreCase
    ? sql`lower(replace(replace(${value}::text, ${'\u212A'}, 'k'), ${'\u0130'}, ${'i\u0307'}) collate "C")`
    : sql`${value}::text`;
  const folded = ignoreCase ? texts.map((each) => each.toLowerCase()) : texts;
  if (isPattern(operator))
    return sql`${text} like ${`${operator === 'startsWith' ? '' : '%'}${literally(present(folded[0]))}${operator === 'endsWith' ? '' : '%'}`}::text`;
  // As a uuid, it can use the column's index.
  if (
    column.columnType === 'PgUUID' &&
    !ignoreCase &&
    texts.every((each) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/.test(each))
  )
    return sql`${value} = any(${sql.param(texts)}::uuid[])`;
  return sql`${text} = any(${sql.param(folded)}::text[])`;
}

/** A column without a zone is read as UTC. */
function comparedInstant(operator: keyof typeof SIGNS, column: Column, value: SQL, date: Date): SQL {
  const type = sql.raw(Reflect.get(column, 'withTimezone') ? 'timestamptz' : 'timestamp');
  const [start, end] = [date, nextMillisecond(date)].map((each) => sql`${each.toISOString()}::${type}`);
  if (!isOrdering(operator)) return sql`(${value} >= ${start} and ${value} < ${end})`;
  return sql`${value} ${sql.raw(operator.startsWith('l') ? '<' : '>=')} ${operator === 'lte' || operator === 'gt' ? end : start}`;
}
