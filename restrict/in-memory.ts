import { isData, isIterable, isObject } from '../core/language/classes.js';
import { compare } from '../core/language/compare.js';
import { isPromise } from '../core/language/maybe-async.js';
import { compareDecimals, plainDecimal } from '../core/values/decimals.js';
import { isRef } from '../core/values/references.js';
import type { Comparison, Condition, RelationTest } from './conditions.js';
import { isAboutJson, isOrdering } from './conditions.js';
import type { Truth } from './truth.js';
import { isInOrder, matches, matchesJson, truthOf } from './truth.js';

/** The truth of a condition for an object that has no table, by what the object holds. */
export function holdsFor(condition: Condition, row: unknown): Truth {
  return truthOf(condition, (test) => {
    const value = memberOf(row, test.member);
    if (isRef(value) || isPromise(value))
      throw new TypeError(
        `A condition asks for ${test.member}, which is not loaded. Without a table, the row must hold it.`,
      );
    return 'quantifier' in test ? related(test, value) : compared(test, value);
  });
}

/** To `isNull`, a member that was never selected would pass for an answer. */
export function memberOf(row: unknown, member: string): unknown {
  if (isObject(row) && member in row) return row[member];
  throw new TypeError(`A condition asks for ${member}, which this row lacks. Keep it in the object, if only as null.`);
}

function related({ member, quantifier, of }: RelationTest, value: unknown): boolean {
  const isAbsent = value === null || value === undefined;
  if (quantifier === 'one') {
    if (isAbsent) return false;
    if (isObject(value) && !isIterable(value) && !(value instanceof Date)) return holdsFor(of, value) === true;
    throw new TypeError(`${member} holds no row, so the condition on it has an unknown operator.`);
  }
  if (!isIterable(value))
    throw new TypeError(`A condition asks for ${quantifier} of ${member}, which holds no list of rows.`);
  const truths = Array.from(value, (item) => holdsFor(of, item) === true);
  return quantifier === 'every' ? truths.every(Boolean) : truths.includes(true) === (quantifier === 'some');
}

function compared({ member, operator, operands, ignoreCase }: Comparison, given: unknown): Truth {
  const isAbsent = given === null || given === undefined;
  if (operator === 'isNull') return isAbsent;
  const [first] = operands;
  if (first === undefined) return false;
  if (isAbsent) return null;
  if (isAboutJson(operator)) return matchesJson(operator, asJson(given, member), String(first));
  if (operator === 'contains' && isData(given) && !ignoreCase)
    return matchesJson('containsJson', given, JSON.stringify(first));
  if (operator === 'has') {
    if (!isIterable(given)) throw new TypeError(`${member} holds no list.`);
    const items = [...given];
    const present = items.filter((item) => item !== null && item !== undefined);
    return present.some((item) => isEqual(item, first, member)) || (present.length < items.length ? null : false);
  }
  // `{ owner: true }` asks for a related row.
  if (typeof first === 'boolean' && isObject(given) && operator === 'in') return first;
  if (isOrdering(operator)) return isInOrder(operator, orderOf(given, first, member));
  const fold = (text: unknown): unknown => (ignoreCase && typeof text === 'string' ? text.toLowerCase() : text);
  const value = fold(given);
  if (operator === 'in') return operands.some((operand) => isEqual(value, fold(operand), member));
  if (typeof value !== 'string') throw new TypeError(`${member} holds no text, which ${operator} needs.`);
  return matches(operator, value, String(fold(first)));
}

function asJson(value: unknown, member: string): unknown {
  if (isObject(value) && !isData(value)) throw new TypeError(`${member} holds no JSON.`);
  return value;
}

function isEqual(value: unknown, operand: unknown, member: string): boolean {
  return typeof value === typeof operand && !isObject(value)
    ? value === operand
    : orderOf(value, operand, member) === 0;
}

/** Values of two kinds are an error, since `not` would take them for different. A `Decimal` is text that spells a number. */
function orderOf(value: unknown, operand: unknown, member: string): number {
  const areBoth = (kind: string): boolean => [value, operand].every((each) => typeof each === kind);
  if (areBoth('boolean') || areBoth('number') || (value instanceof Date && operand instanceof Date)) {
    const difference = Number(value) - Number(operand);
    if (!Number.isNaN(difference)) return difference;
  }
  const [a, b] = [plainDecimal(value), plainDecimal(operand)];
  if (a !== undefined && b !== undefined) return compareDecimals(a, b);
  if (areBoth('string')) return compare(String(value), String(operand));
  throw new TypeError(`A condition compares ${member} with a value of another kind.`);
}
