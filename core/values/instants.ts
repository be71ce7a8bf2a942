// PostgreSQL keeps microseconds and a `Date` does not. Where a time identifies a row, its `Date` carries them along.

const MICROSECONDS = Symbol.for('graphql-model-builder.microseconds');

interface Microseconds {
  /** The time that they belong to. Code may since have set the `Date` to another. */
  readonly of: number;
  readonly digits: string;
  /** Those that a client sent find a row, and are not shown back. */
  readonly isStored: boolean;
}

/** Notes on `date` the microseconds of the text that it was made from. */
export function withMicroseconds(date: Date, text: string, isStored: boolean): Date {
  const digits = /:\d\d\.\d{3}(\d{1,3})/.exec(text)?.[1]?.padEnd(3, '0');
  if (digits === undefined || digits === '000') return date;
  return Object.defineProperty(date, MICROSECONDS, { value: { of: date.getTime(), digits, isStored } });
}

function microsecondsOf(date: Date): Microseconds | undefined {
  const noted: Microseconds | undefined = Reflect.get(date, MICROSECONDS);
  return noted?.of === date.getTime() ? noted : undefined;
}

/** A valid `Date` in RFC 3339, with the microseconds that it carries. */
export function exactText(date: Date): string {
  const noted = microsecondsOf(date);
  return noted ? `${date.toISOString().slice(0, -1)}${noted.digits}Z` : date.toISOString();
}

export function hasStoredMicroseconds(value: unknown): value is Date {
  return value instanceof Date && microsecondsOf(value)?.isStored === true;
}

export function copyOfDate(date: Date): Date {
  const noted = microsecondsOf(date);
  return noted ? Object.defineProperty(new Date(date), MICROSECONDS, { value: noted }) : new Date(date);
}
