// Values cross the wire as text, both ways, in forms that no driver's parser and no setting of the server can change.

import { isIterable } from '../../../core/language/classes.js';
import { compareDecimals, plainDecimal } from '../../../core/values/decimals.js';
import { exactText, withMicroseconds } from '../../../core/values/instants.js';
import { isLocalDate } from '../../../core/values/local-dates.js';
import { floatText, floatTexts } from './floats.js';
import type { Column, Family } from './table.js';

/** A stored value that its member's type cannot show. It goes back to the database as it came. */
export class Unreadable {
  constructor(readonly literal: string) {}
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** NUL, or half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function isFloat(family: Family): family is 'float4' | 'float8' {
  return family === 'float4' || family === 'float8';
}

export function isNumeric({ stored: { family } }: Column): boolean {
  return family === 'integer' || family === 'numeric' || isFloat(family);
}

export function isTime(family: Family): boolean {
  return family === 'timestamptz' || family === 'timestamp' || family === 'date';
}

/** Whether this text of a number or a day is `NaN` or an infinity. A row may hold one, and only the database orders them. */
export function isBoundless(column: Column, text: string): boolean {
  return isNumeric(column)
    ? /^(?:NaN|-?Infinity)$/.test(text)
    : column.kind === 'LocalDate' && /^-?infinity$/.test(text);
}

/** One value, or one item of a list, as text. Undefined if the column cannot hold it. It throws for a value of another kind. */
export function encode(column: Column, value: unknown): string | undefined {
  const { kind, stored } = column;
  const type = typeof value;
  if (kind === 'JSON') {
    const json = JSON.stringify(value);
    return /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/.test(json) ? undefined : json;
  }
  if (kind === 'Bytes' && value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  if (kind === 'Boolean' && type === 'boolean') return String(value);
  if (kind === 'DateTime' && value instanceof Date)
    return isInRange(value) ? (column.identifies ? exactText(value) : value.toISOString()) : undefined;
  if (kind === 'LocalDate' && typeof value === 'string')
    return isBoundless(column, value) || isLocalDate(value) ? value : undefined;
  if (
    kind === 'Boolean' ||
    kind === 'Bytes' ||
    kind === 'DateTime' ||
    kind === 'LocalDate' ||
    (type !== 'string' && type !== 'number' && type !== 'bigint')
  )
    throw new TypeError(`${column.label} is ${kind}, and was given a value of another kind.`);

  const text = String(value);
  if (isNumeric(column)) return Number.isSafeInteger(value) ? text : encodeNumber(column, text, type === 'string');
  if (stored.family === 'uuid') return UUID.test(text) ? text.toLowerCase() : undefined;
  return UNSTORABLE.test(text) || stored.labels?.includes(text) === false ? undefined : text;
}

function encodeNumber(column: Column, text: string, wasText: boolean): string | undefined {
  const {
    kind,
    stored: { family },
  } = column;
  // An ID is text, so only one spelling of a number is that row's.
  if (wasText && kind !== 'Decimal' && kind !== 'Float' && !/^(?:0|-?[1-9]\d*)$/.test(text)) return undefined;
  if (isBoundless(column, text)) return family === 'integer' ? undefined : text;
  const digits = plainDecimal(text);
  if (digits === undefined || !isFloat(family)) return digits;
  const nearest = family === 'float4' ? Math.fround(Number(digits)) : Number(digits);
  return Number.isFinite(nearest) && (nearest !== 0 || !/[1-9]/.test(digits)) ? digits : undefined;
}

/** A whole value of a column as text, a list too. Undefined if the column cannot hold it. */
export function encodeWhole(column: Column, value: unknown): string | null | undefined {
  if (value === null || value === undefined) return null;
  if (value instanceof Unreadable) return value.literal;
  if (!column.list) return encode(column, value);
  if (!isIterable(value)) throw new TypeError(`${column.label} is a list, and was given none.`);
  const items = Array.from(value, (item) => (item === null || item === undefined ? null : encode(column, item)));
  return items.includes(undefined) ? undefined : arrayText(items);
}

/** Texts, or lists of them, as PostgreSQL spells an array. */
export function arrayText(items: readonly unknown[]): string {
  return `{${items.map((item) => (typeof item === 'string' ? `"${item.replace(/["\\]/g, '\\$&')}"` : Array.isArray(item) ? arrayText(item) : 'NULL'))}}`;
}

/** What a statement selected for a column that is no list, as PostgreSQL would spell it. A time has no zone, and is UTC. */
export function spellingOf({ stored: { family } }: Column, selected: string): string {
  return isFloat(family) ? floatText(selected, family) : isTime(family) ? selected.slice(1, -1) : selected;
}

/** Such a spelling, as text that the column's type takes in any time zone. */
export function literalOf({ stored: { family } }: Column, spelling: string): string {
  return family === 'timestamptz' ? spelling.replace(/(?<=\d)(?=(?: BC)?$)/, 'Z') : spelling;
}

/** From what a statement selected to the member's value, or to an `Unreadable`. */
export type Decode = (selected: string) => unknown;

export function decoderOf(column: Column): Decode {
  const parse = parserOf(column);
  const { family } = column.stored;
  if (!column.list && (column.kind === 'String' || column.kind === 'ID')) return parse;
  if (!column.list)
    return (selected) => {
      const spelling = spellingOf(column, selected);
      const value = parse(spelling);
      return value === undefined ? new Unreadable(literalOf(column, spelling)) : value;
    };
  return (selected) => {
    const items: unknown[] = isFloat(family) ? floatTexts(selected, family) : JSON.parse(selected);
    const values = items.map((item) => (item === null ? null : typeof item === 'string' ? parse(item) : undefined));
    return values.includes(undefined) ? new Unreadable(arrayText(items)) : values;
  };
}

/** From the text of one value to that value. It gives undefined where the member's type cannot show it, or would lose digits. */
export function parserOf(column: Column): (text: string) => unknown {
  switch (column.kind) {
    case 'String':
    case 'ID':
      return (text) => text;
    case 'LocalDate':
      return (text) => (text.length <= 10 ? text : undefined);
    case 'Decimal':
      return (text) => (text.includes('e') || text.length > 1000 ? plainDecimal(text) : text);
    case 'Int':
      return (text) => {
        const number = Number(text);
        return Number.isSafeInteger(number) && (column.stored.family === 'integer' || isExact(text))
          ? number
          : undefined;
      };
    case 'Float':
      return (text) => (isFloat(column.stored.family) || isExact(text) ? Number(text) : undefined);
    case 'BigInt':
      return (text) => {
        const digits = /^(-?\d+)(?:\.0*)?$/.exec(plainDecimal(text) ?? text)?.[1];
        return digits === undefined ? undefined : BigInt(digits);
      };
    case 'Boolean':
      return (text) => text === 'true';
    case 'DateTime':
      return (text) => {
        const date = parseTime(text);
        return date && column.identifies ? withMicroseconds(date, text, true) : date;
      };
    case 'JSON':
      return (text) => (keepsDigits(text) ? JSON.parse(text) : undefined);
    case 'Bytes':
      return parseBytes;
    case 'enum': {
      const values = new Map(column.values?.map((value) => [String(value), value]));
      return (text) => values.get(text);
    }
  }
}

/** In either form that `bytea_output` can give. */
function parseBytes(text: string): Uint8Array {
  if (text.startsWith('\\x')) return new Uint8Array(Buffer.from(text.slice(2), 'hex'));
  const plain = text.replace(/\\(?:\\|(\d{3}))/g, (_, octal) =>
    octal ? String.fromCharCode(Number.parseInt(octal, 8)) : '\\',
  );
  return new Uint8Array(Buffer.from(plain, 'latin1'));
}

/** Whether a `number` has all the digits of this one. */
function isExact(text: string): boolean {
  if (text.length < 16 && !/e/i.test(text)) return true;
  const [stored, held] = [plainDecimal(text), plainDecimal(Number(text))];
  return stored !== undefined && held !== undefined && compareDecimals(stored, held) === 0;
}

function keepsDigits(json: string): boolean {
  if (!/\d[\d.]{15}|\de/i.test(json)) return true;
  for (const [token] of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi))
    if (!token.startsWith('"') && !isExact(token)) return false;
  return true;
}

/** The years that RFC 3339 can spell. */
function isInRange(date: Date): boolean {
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999;
}

const TIME = /^(\d+)-(\d\d)-(\d\d)T([\d:.]+)(?:Z|([+-])(\d\d):(\d\d)(?::(\d\d))?)?( BC)?$/;

/** The items of a list come in the session's zone, whose offset may have seconds, and may carry a time into another era. */
function parseTime(text: string): Date | undefined {
  const [, year, month, day, time, sign, hours = 0, minutes = 0, seconds = 0, era] = TIME.exec(text) ?? [];
  const date = new Date(`1970-01-01T${time}Z`);
  date.setUTCFullYear(era ? 1 - Number(year) : Number(year), Number(month) - 1, Number(day));
  const offset = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '-' ? -1000 : 1000);
  date.setTime(date.getTime() - offset);
  return isInRange(date) ? date : undefined;
}
