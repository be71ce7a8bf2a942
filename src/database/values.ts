import { sql } from 'kysely';
import { isIterable } from '../../core/language/classes.js';
import { plainDecimal } from '../../core/values/decimals.js';
import { isLocalDate } from '../../core/values/local-dates.js';
import { DatabaseError } from './errors.js';
import type { Sql } from './statements.js';
import type { Column } from './table.js';

// Values cross the wire as text, both ways. So no driver's parser, and no time zone, can change one.

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** NUL, or half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function isNumeric({ stored: { family } }: Column): boolean {
  return family === 'integer' || family === 'numeric' || family === 'float4' || family === 'float8';
}

/** One value, or one item of a list, as text. Undefined if the column cannot hold it. It throws for a value of another kind. */
export function encode(column: Column, value: unknown): string | undefined {
  const { kind, stored } = column;
  const type = typeof value;
  if (kind === 'JSON') return /(?<!\\)(?:\\\\)*\\u0000/.test(JSON.stringify(value)) ? undefined : JSON.stringify(value);
  if (kind === 'Boolean' && type === 'boolean') return String(value);
  if (kind === 'DateTime' && value instanceof Date)
    return /^(?!0000)\d{4}-/.test(value.toJSON() ?? '') ? value.toJSON() : undefined;
  if (kind === 'LocalDate' && type === 'string') return isLocalDate(value) ? value : undefined;
  if (
    kind === 'Boolean' ||
    kind === 'DateTime' ||
    kind === 'LocalDate' ||
    !['string', 'number', 'bigint'].includes(type)
  )
    throw new TypeError(`${column.label} is ${kind}, and was given a value of another kind.`);

  const text = String(value);
  if (isNumeric(column)) {
    if (type === 'number' && Number.isSafeInteger(value)) return text;
    // An ID is text, so only one spelling of a number is that row's.
    if (type === 'string' && kind !== 'Decimal' && kind !== 'Float' && !/^(?:0|-?[1-9]\d*)$/.test(text))
      return undefined;
    return plainDecimal(text);
  }
  if (stored.family === 'uuid') return UUID.test(text) ? text.toLowerCase() : undefined;
  return UNSTORABLE.test(text) || stored.labels?.includes(text) === false ? undefined : text;
}

/** A whole value of a column as text, a list too. Undefined if the column cannot hold it. */
export function encodeWhole(column: Column, value: unknown): string | null | undefined {
  if (value === null || value === undefined) return null;
  if (!column.list) return encode(column, value);
  if (!isIterable(value)) throw new TypeError(`${column.label} is a list, and was given none.`);
  const items = Array.from(value, (item) => (item === null || item === undefined ? null : encode(column, item)));
  if (items.includes(undefined)) return undefined;
  return arrayText(items);
}

/** Texts as PostgreSQL spells an array of them. */
export function arrayText(items: readonly (string | null | undefined)[]): string {
  return `{${items.map((item) => (typeof item === 'string' ? `"${item.replace(/["\\]/g, '\\$&')}"` : 'NULL'))}}`;
}

/** The type to compare these texts as. A number that is too large or too fine for an integer column is still a number. */
export function operandType({ stored }: Column, texts: readonly (string | null | undefined)[]): string {
  if (stored.family === 'float4') return 'float8';
  if (stored.family !== 'integer') return stored.cast;
  const fit = (digits: RegExp): boolean => texts.every((text) => typeof text !== 'string' || digits.test(text));
  // PostgreSQL hashes a list only if it has the column's own type.
  if (stored.cast === 'integer' && fit(/^-?\d{1,9}$/)) return 'integer';
  return fit(/^-?\d{1,18}$/) ? 'bigint' : 'numeric';
}

/** Both drivers send text for these as it is. Any other type is cast from text, which takes longer to plan. */
const SENT_AS_TEXT = ['text', 'integer', 'bigint', 'uuid'];

export function operand(column: Column, text: string): Sql {
  const type = operandType(column, [text]);
  return sql`${text}${sql.raw(SENT_AS_TEXT.includes(type) ? `::${type}` : `::text::${type}`)}`;
}

export function operands(column: Column, texts: readonly (string | null)[]): Sql {
  const type = operandType(column, texts);
  return sql`${texts}${sql.raw(SENT_AS_TEXT.includes(type) ? `::${type}[]` : `::text[]::${type}[]`)}`;
}

/** SQL for a column as the text that `decode` takes. */
export function asText(alias: string, { quoted, list, stored: { family } }: Column): string {
  const column = `${alias}.${quoted}`;
  const isTime = family === 'timestamptz' || family === 'timestamp' || family === 'date';
  if (list) return `to_json(${column}${isTime ? '' : '::text[]'})::text`;
  return isTime
    ? `to_json(${column}${family === 'timestamptz' ? " at time zone 'UTC'" : ''}) #>> '{}'`
    : `${column}::text`;
}

export type Decode = (text: string) => unknown;

export function decoderOf(column: Column): Decode {
  const decode = itemDecoderOf(column);
  if (!column.list) return decode;
  return (text) =>
    JSON.parse(text).map((item: unknown) =>
      item === null ? null : typeof item === 'string' ? decode(item) : unfit(column),
    );
}

function itemDecoderOf(column: Column): Decode {
  const isExact = (text: string, number: number): boolean =>
    text.length < 16 || plainDecimal(number) === plainDecimal(text);
  switch (column.kind) {
    case 'String':
    case 'ID':
    case 'LocalDate':
      return (text) => text;
    case 'Decimal':
      return (text) => (text.includes('e') ? (plainDecimal(text) ?? text) : text);
    case 'Int':
      return (text) =>
        Number.isSafeInteger(Number(text)) && isExact(text, Number(text)) ? Number(text) : unfit(column);
    case 'Float':
      return (text) =>
        column.stored.family === 'float8' || isExact(text, Number(text)) ? Number(text) : unfit(column);
    case 'BigInt':
      return (text) => BigInt(/^(-?\d+)(?:\.0*)?$/.exec(plainDecimal(text) ?? '')?.[1] ?? unfit(column));
    case 'Boolean':
      return (text) => text === 'true';
    case 'DateTime':
      return (text) => {
        const date = new Date(/[+-]\d\d:\d\d$/.test(text) ? text : `${text}Z`);
        return Number.isNaN(date.getTime()) ? unfit(column) : date;
      };
    case 'JSON':
      return (text) => JSON.parse(text);
    case 'enum': {
      const values = new Map(column.values?.map((value) => [String(value), value]));
      return (text) => values.get(text) ?? unfit(column);
    }
  }
}

function unfit({ label, kind }: Column): never {
  throw new DatabaseError(
    `${label} holds a value that is no ${kind}, or that would lose digits as one. Declare it as a wider type, such as bigint or Decimal.`,
  );
}
