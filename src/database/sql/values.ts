// How a column's values enter a statement and leave it. `schema/codecs.ts` has the other end of each.

import { isFloat, isTime } from '../schema/codecs.js';
import type { Column } from '../schema/table.js';
import type { Expression } from './tree.js';
import { binary, call, cast, literal } from './tree.js';

type MaybeText = string | null | undefined;

/** Both drivers send text for these as it is. Any other type is cast from text, which takes longer to plan. */
const SENT_AS_TEXT = ['text', 'integer', 'bigint', 'uuid'];

/** A bound value, or a list of them, of an SQL type. */
export function bound(value: string | readonly (string | null)[], type: string): Expression {
  const suffix = typeof value === 'string' ? '' : '[]';
  const sent: Expression = { kind: 'value', value };
  return cast(SENT_AS_TEXT.includes(type) ? sent : cast(sent, `text${suffix}`), type + suffix);
}

/** The type to compare these texts as. A number that is too large or too fine for an integer column is still a number. */
export function operandType({ stored }: Column, texts: readonly MaybeText[]): string {
  if (stored.family !== 'integer') return stored.cast;
  const fit = (digits: RegExp): boolean => texts.every((text) => typeof text !== 'string' || digits.test(text));
  // PostgreSQL hashes a list only if it has the column's own type.
  if (stored.cast === 'integer' && fit(/^-?\d{1,9}$/)) return 'integer';
  return fit(/^-?\d{1,18}$/) ? 'bigint' : 'numeric';
}

export function operand(column: Column, text: string): Expression {
  return bound(text, operandType(column, [text]));
}

export function operands(column: Column, texts: readonly (string | null)[]): Expression {
  return bound(texts, operandType(column, texts));
}

/** The text of a whole value, as the column's own type. */
export function asStored({ stored, list }: Column, text: Expression): Expression {
  return cast(text, `${stored.behind ?? stored.cast}${list ? '[]' : ''}`);
}

/** A stored value as statements compare it. As text, no operand can fail to fit it. */
export function asCompared({ stored, list }: Column, value: Expression): Expression {
  if (stored.behind === undefined) return value;
  if (list) return cast(value, 'text[]');
  // A cast would spell some types otherwise than PostgreSQL shows them, such as an address with its mask.
  return {
    kind: 'case',
    when: binary(call('num_nulls', value), '=', 0),
    result: call('concat', value),
    otherwise: null,
  };
}

/** A column's value as the text that its decoder takes. */
export function selected({ list, stored: { family } }: Column, value: Expression): Expression {
  if (isFloat(family)) return call('encode', call(list ? 'array_send' : `${family}send`, value), literal('hex'));
  if (list) return cast(call('to_json', isTime(family) ? value : cast(value, 'text[]')), 'text');
  if (!isTime(family)) return cast(value, 'text');
  return cast(call('to_json', family === 'timestamptz' ? call('timezone', literal('UTC'), value) : value), 'text');
}
