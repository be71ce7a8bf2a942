import { GraphQLError, type GraphQLScalarType, Kind, valueFromASTUntyped } from 'graphql';
import { GraphQLBigInt, GraphQLDateTime, GraphQLJSON, GraphQLURL } from 'graphql-scalars';
import { isObject } from '../core/language/classes.js';
import { plainDecimal } from '../core/values/decimals.js';
import { exactText, hasStoredMicroseconds, withMicroseconds } from '../core/values/instants.js';
import { isLocalDate } from '../core/values/local-dates.js';
import { createScalar } from './create.js';
import type { StandardScalar } from './standard-names.js';

/** Each schema gets scalars of its own. */
export function standardScalar(name: StandardScalar): GraphQLScalarType {
  switch (name) {
    case 'DateTime':
      return createScalar(
        {
          ...GraphQLDateTime.toConfig(),
          description: 'An instant, as an RFC 3339 date and time with an offset: 2030-01-31T09:30:00Z.',
        },
        {
          serialize: output(name, (value) =>
            hasStoredMicroseconds(value) ? exactText(value) : GraphQLDateTime.serialize(value).toISOString(),
          ),
          parseValue: parseDateTime,
        },
      );
    case 'BigInt':
      return createScalar(
        { name: GraphQLBigInt.name, description: 'A whole number of any size, as a string of digits.' },
        {
          serialize: output(name, (value) => parseBigInt(value).toString()),
          parseValue: parseBigInt,
          parseLiteral: (node, variables) =>
            parseBigInt(node.kind === Kind.INT ? node.value : valueFromASTUntyped(node, variables)),
        },
      );
    case 'URL':
      return createScalar(
        { ...GraphQLURL.toConfig(), description: 'An absolute URL.' },
        { serialize: output(name, GraphQLURL.serialize), parseValue: parseUrl },
      );
    case 'Decimal':
      return createScalar(
        { name, description: 'An exact number, as a string such as "12.50". A number is accepted too.' },
        {
          serialize: output(name, parseDecimal),
          parseValue: parseDecimal,
          parseLiteral: (node, variables) =>
            parseDecimal(
              node.kind === Kind.INT || node.kind === Kind.FLOAT ? node.value : valueFromASTUntyped(node, variables),
            ),
        },
      );
    case 'LocalDate':
      return createScalar(
        { name, description: 'A day without a time or a zone: 2030-01-31.' },
        { serialize: output(name, parseLocalDate), parseValue: parseLocalDate },
      );
    case 'Bytes':
      return createScalar(
        { name, description: 'Bytes, as base64.' },
        { serialize: output(name, base64Of), parseValue: parseBytes },
      );
    case 'Upload':
      return createScalar(
        { name, description: 'A file, sent as the GraphQL multipart request specification says.' },
        {
          serialize: output(name, () => {
            throw new TypeError('An Upload is input only.');
          }),
          parseValue: parseUpload,
        },
      );
    case 'JSON':
      return createScalar(
        { ...GraphQLJSON.toConfig(), description: 'Any JSON value.' },
        { serialize: GraphQLJSON.serialize, parseValue: GraphQLJSON.parseValue },
      );
  }
}

/** A result that does not fit is the server's fault. It is no `GraphQLError`, which servers would show to clients. */
function output(scalar: string, serialize: (value: unknown) => unknown): (value: unknown) => unknown {
  return (value) => {
    try {
      return serialize(value);
    } catch (cause) {
      throw new TypeError(`A field returned a value that is no ${scalar}.`, { cause });
    }
  };
}

function parseDateTime(value: unknown): Date {
  try {
    const date = GraphQLDateTime.parseValue(value);
    return typeof value === 'string' ? withMicroseconds(date, value, false) : date;
  } catch {
    throw refusal(
      'DateTime',
      value,
      `Write a real date and time with Z or an offset, such as "${spelledRight(String(value))}".`,
    );
  }
}

/** The client's own date and time in RFC 3339, where they can be told from what was sent. */
function spelledRight(text: string): string {
  const [, date, time = '00:00', seconds = ':00', hours, minutes = '00'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|([+-]\d\d):?(\d\d)?)?)?$/i.exec(text.trim()) ?? [];
  const spelling = `${date}T${time}${seconds}${hours ? `${hours}:${minutes}` : 'Z'}`;
  try {
    GraphQLDateTime.parseValue(spelling);
    return spelling;
  } catch {
    return '2030-01-31T09:30:00Z';
  }
}

/** graphql-scalars gives a number for a small value and warns on the console, where the code expects a bigint. */
function parseBigInt(value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number' ? Number.isSafeInteger(value) : typeof value === 'string' && /^-?\d+$/.test(value)) {
    return BigInt(String(value));
  }
  throw refusal('BigInt', value, 'Write a string of digits, such as "9007199254740993".');
}

function parseDecimal(value: unknown): string {
  const digits = plainDecimal(value);
  if (digits !== undefined) return digits;
  throw refusal('Decimal', value, 'Write digits with a point, such as "12.50".');
}

function parseLocalDate(value: unknown): string {
  if (isLocalDate(value)) return value;
  throw refusal('LocalDate', value, 'Write a real day as YYYY-MM-DD, such as "2030-01-31".');
}

function base64Of(value: unknown): string {
  if (!(value instanceof Uint8Array)) throw new TypeError('Bytes are a Uint8Array.');
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
}

/** Node's decoder would skip what is no base64. */
function parseBytes(value: unknown): Uint8Array {
  const bytes = typeof value === 'string' ? Buffer.from(value, 'base64') : undefined;
  if (bytes && bytes.toString('base64') === value) return new Uint8Array(bytes);
  throw refusal('Bytes', value, 'Write base64 with its padding, such as "AP8=".');
}

/** JSON holds no function, so only a server can have made this. */
function parseUpload(value: unknown): unknown {
  if (isObject(value) && typeof value.arrayBuffer === 'function') return value;
  throw refusal('Upload', value, 'Send the file in a multipart post, with null for it in the variables.');
}

function parseUrl(value: unknown): URL {
  if (value instanceof URL || (typeof value === 'string' && URL.canParse(value))) return new URL(value);
  throw refusal('URL', value, 'Write an absolute URL, such as "https://example.com/page".');
}

function refusal(scalar: string, value: unknown, remedy: string): GraphQLError {
  const shown =
    typeof value === 'string'
      ? JSON.stringify(value.slice(0, 80))
      : typeof value === 'object'
        ? 'an object'
        : String(value);
  return new GraphQLError(`${scalar} cannot represent ${shown}. ${remedy}`, { extensions: { code: 'BAD_USER_INPUT' } });
}
