import { isObject } from '../../../core/language/classes.js';

/** JSON spends at most this many bytes on one UTF-16 unit. */
export const WIDEST_UNIT = 6;

const PLAIN = /^[\x20\x21\x23-\x5b\x5d-\x7e]*$/;

/** The bytes of some text as JSON. */
export function sizeOfText(text: string): number {
  return PLAIN.test(text) ? text.length + 2 : Buffer.byteLength(JSON.stringify(text));
}

/** The bytes of a value as JSON, without writing that. It stops counting once they are more than `most`. */
export function sizeOf(given: unknown, most: number): number {
  const value = isObject(given) && typeof given.toJSON === 'function' ? given.toJSON() : given;
  if (typeof value === 'string') return sizeOfText(value);
  if (!isObject(value)) return value === undefined ? 0 : String(value).length;
  let size = 1;
  if (Array.isArray(value))
    for (let place = 0; place < value.length && size <= most; place++) size += sizeOf(value[place], most - size) + 1;
  else
    for (const key of Object.keys(value)) {
      if (size > most) break;
      if (value[key] !== undefined) size += sizeOfText(key) + 2 + sizeOf(value[key], most - size);
    }
  return Math.max(size, 2);
}
