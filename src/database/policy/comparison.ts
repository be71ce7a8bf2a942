import { present } from '../../../core/language/invariants.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import { compareDecimals, plainDecimal } from '../../../core/values/decimals.js';
import type { Operator } from '../../../restrict/conditions.js';
import { isAboutJson, isOrdering, isPattern } from '../../../restrict/conditions.js';
import { isInOrder } from '../../../restrict/truth.js';
import { encode } from '../schema/codecs.js';
import { shortestReal } from '../schema/floats.js';
import type { Column, Family, StoredType } from '../schema/table.js';
import type { ColumnTest } from './predicate.js';

/** A test of a column, in the terms of the type that the column really has. Memory and SQL both start from this. */
export interface Comparison {
  readonly operator: Operator;
  /** The operands as the column would hold them, without those that it cannot, since they equal nothing. */
  readonly texts: readonly string[];
  /** If it is given, the test is unknown for any other stored text. */
  readonly domain?: readonly string[];
}

/** Each row asks again. A `sync` may have given the column another type since. */
const KNOWN = new WeakMap<ColumnTest, { readonly as: StoredType; readonly comparison: Comparison }>();

export function comparisonOf(test: ColumnTest): Comparison {
  const known = KNOWN.get(test);
  if (known?.as === test.column.stored) return known.comparison;
  const comparison = compile(test);
  KNOWN.set(test, { as: test.column.stored, comparison });
  return comparison;
}

function compile({ column, operator, operands, ignoreCase }: ColumnTest): Comparison {
  if (isAboutJson(operator)) {
    // A cast to jsonb could fail on a hidden row, and so tell of it.
    if (column.stored.cast !== 'jsonb')
      throw badUserInput('contains and hasKey need a column of the type jsonb, and this one is json.');
    const isStorable = (text: string): boolean =>
      encode(column, operator === 'hasKey' ? text : JSON.parse(text)) !== undefined;
    return { operator, texts: operands.map(String).filter(isStorable) };
  }
  const { family } = column.stored;
  const as = (other: Family): Column => ({ ...column, stored: { family: other, cast: other } });
  const limit = isOrdering(operator) && column.kind === 'enum' ? plainDecimal(operands[0]) : undefined;
  const numbers = column.values?.filter((value) => typeof value === 'number') ?? [];
  // Text cannot be cast to a number safely: the cast could fail on a hidden row, and so tell of it.
  if (isOrdering(operator) && limit !== undefined && numbers.length > 0 && family !== 'integer') {
    const textsOf = (some: readonly number[]): string[] => some.flatMap((each) => encode(column, each) ?? []);
    const within = numbers.filter((each) => isInOrder(operator, compareDecimals(present(plainDecimal(each)), limit)));
    return { operator: 'in', texts: textsOf(within), domain: textsOf(numbers) };
  }

  const holder = ignoreCase || isPattern(operator) ? as('text') : family === 'float4' ? as('float8') : column;
  const texts = operands.flatMap((each) => encode(holder, each) ?? []);
  if (isOrdering(operator) && texts.length === 0)
    throw badUserInput(`${operator} was given a value that its column cannot hold.`);
  return family === 'float4' ? ofReals(operator, texts.map(Number)) : { operator, texts };
}

/** A `real` is compared as it is shown: 0.1, and not 0.10000000149. Each operand becomes the nearest one, so an index serves. */
function ofReals(operator: Operator, numbers: readonly number[]): Comparison {
  const shown = (number: number): number => shortestReal(Math.fround(number));
  const textsOf = (some: readonly number[]): string[] => some.map((each) => String(shown(each)));
  if (!isOrdering(operator))
    return { operator, texts: textsOf(numbers.filter((each) => Object.is(shown(each), each))) };
  const limit = present(numbers[0]);
  const side = operator.startsWith('l') ? 'lt' : 'gt';
  const takesNearest = isInOrder(operator, Object.is(shown(limit), limit) ? 0 : shown(limit) - limit);
  return { operator: takesNearest ? `${side}e` : side, texts: textsOf([limit]) };
}
