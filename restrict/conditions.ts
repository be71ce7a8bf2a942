import { isData } from '../core/language/classes.js';
import { isPromise } from '../core/language/maybe-async.js';
import { copyOfDate } from '../core/values/instants.js';
import { isJson } from '../core/values/json.js';

/** SQL's logic over some kind of test. */
export type Logic<Test> =
  | boolean
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Logic<Test>[] }
  | { readonly kind: 'not'; readonly of: Logic<Test> }
  | { readonly kind: 'test'; readonly test: Test };

export type Operand = string | number | bigint | boolean | Date;

const ORDERINGS = ['lt', 'lte', 'gt', 'gte'] as const;
const PATTERNS = ['contains', 'startsWith', 'endsWith'] as const;
const QUANTIFIERS = ['some', 'every', 'none'] as const;
const OPERATORS = ['equals', 'not', 'in', 'notIn', 'isNull', 'has', 'hasKey', 'ignoreCase', ...ORDERINGS, ...PATTERNS];

export type Ordering = (typeof ORDERINGS)[number];
export type Pattern = (typeof PATTERNS)[number];
export type Quantifier = (typeof QUANTIFIERS)[number];

/** The operand of `containsJson` is JSON's text. */
export type JsonOperator = 'containsJson' | 'hasKey';

/** `equals`, `not` and `notIn` are all spelled with `in`. */
export type Operator = 'in' | 'isNull' | 'has' | Ordering | Pattern | JsonOperator;

export interface Comparison {
  readonly member: string;
  readonly operator: Operator;
  readonly operands: readonly Operand[];
  readonly ignoreCase: boolean;
}

export interface RelationTest {
  readonly member: string;
  /** `one` is `some`, for a member that holds one row. */
  readonly quantifier: Quantifier | 'one';
  readonly of: Condition;
}

/** A `Where<T>`, checked and in few words. It knows nothing of what its members are. */
export type Condition = Logic<Comparison | RelationTest>;

const DEEPEST = 100;

/** Throws at anything that could be read in two ways, since a rule that is misread may allow too much. */
export function parseCondition(data: unknown, place = 'The condition', depth = 0): Condition {
  if (typeof data === 'boolean') return data;
  if (depth > DEEPEST) throw new TypeError(`A condition is nested more than ${DEEPEST} deep.`);
  return allOf(
    entriesOf(data, place).map(([key, value]): Condition => {
      if (key === 'NOT') return not(parseCondition(value, key, depth + 1));
      if (key !== 'AND' && key !== 'OR') return parseMember(key, value, depth);
      if (!Array.isArray(value)) throw new TypeError(`${key} takes a list of conditions.`);
      const parts = Array.from(value, (part) => parseCondition(part, `A part of ${key}`, depth + 1));
      return key === 'AND' ? allOf(parts) : { kind: 'or', parts };
    }),
  );
}

export function allOf<Test>(parts: readonly Logic<Test>[]): Logic<Test> {
  const open = parts.filter((part) => part !== true);
  return open.length > 1 ? { kind: 'and', parts: open } : (open[0] ?? true);
}

export function not<Test>(of: Logic<Test>): Logic<Test> {
  return { kind: 'not', of };
}

export function isOrdering(operator: string): operator is Ordering {
  return ORDERINGS.some((each) => each === operator);
}

export function isPattern(operator: string): operator is Pattern {
  return PATTERNS.some((each) => each === operator);
}

/** Whether a condition on a related row would take a member of this name for an operator, unless it stands in an `AND`. */
export function isOperatorWord(name: string): boolean {
  return OPERATORS.includes(name) || isQuantifier(name);
}

export function isAboutJson(operator: string): operator is JsonOperator {
  return operator === 'containsJson' || operator === 'hasKey';
}

function parseMember(member: string, value: unknown, depth: number): Condition {
  if (!isData(value) || Array.isArray(value)) return comparison(member, 'equals', value, false);
  const entries = entriesOf(value, member);
  const related = (quantifier: RelationTest['quantifier'], data: unknown): Condition => ({
    kind: 'test',
    test: { member, quantifier, of: parseCondition(data, member, depth + 1) },
  });
  // A related row may have a flag that is called hasKey.
  const [first] = entries.filter(([key, operand]) =>
    key === 'hasKey' ? typeof operand === 'string' : key !== 'isNull' && (OPERATORS.includes(key) || isQuantifier(key)),
  );
  if (!first) {
    const { isNull, ...rest } = value;
    const nullness = Object.hasOwn(value, 'isNull') ? comparison(member, 'isNull', isNull, false) : true;
    return allOf([nullness, Object.keys(rest).length > 0 ? related('one', rest) : true]);
  }

  const { ignoreCase = false } = value;
  const operators = entries.filter(([key]) => key !== 'ignoreCase');
  if (typeof ignoreCase !== 'boolean' || operators.length === 0)
    throw new TypeError(`ignoreCase of ${member} is true or false, beside an operator.`);
  const unserved = ignoreCase && operators.find(([key]) => isOrdering(key) || key === 'has' || key === 'hasKey');
  if (unserved) throw new TypeError(`ignoreCase of ${member} does not serve ${unserved[0]}.`);
  return allOf(
    operators.map(([key, operand]) =>
      isQuantifier(key) ? related(key, operand) : comparison(member, key, operand, ignoreCase),
    ),
  );
}

function comparison(member: string, name: string, given: unknown, ignoreCase: boolean): Condition {
  const test = (operator: Operator, values: readonly unknown[]): Condition => {
    const operands = Array.from(values, (value) => operandOf(value, member));
    if (
      (ignoreCase || isPattern(operator) || operator === 'hasKey') &&
      operands.some((operand) => typeof operand !== 'string')
    )
      throw new TypeError(`${name} of ${member} takes text here.`);
    return { kind: 'test', test: { member, operator, operands, ignoreCase } };
  };
  if (name === 'contains' && isData(given) && !ignoreCase) {
    if (!isJson(given, DEEPEST)) throw new TypeError(`contains of ${member} takes JSON, with no undefined in it.`);
    return test('containsJson', [JSON.stringify(given)]);
  }
  if (isOrdering(name) || isPattern(name) || name === 'has' || name === 'hasKey') return test(name, [given]);
  if (name === 'equals' || name === 'not') return name === 'not' ? not(test('in', [given])) : test('in', [given]);
  if (name === 'in' || name === 'notIn') {
    if (!Array.isArray(given)) throw new TypeError(`${name} of ${member} takes a list.`);
    return name === 'in' ? test('in', given) : not(test('in', given));
  }
  if (name !== 'isNull')
    throw new TypeError(`${name}, on ${member}, is no operator. Use one of: ${OPERATORS.join(', ')}.`);
  if (typeof given !== 'boolean') throw new TypeError(`isNull of ${member} is true or false.`);
  return given ? test('isNull', []) : not(test('isNull', []));
}

function operandOf(value: unknown, member: string): Operand {
  if (value === null || value === undefined)
    throw new TypeError(`${member} is compared with ${value}. To ask for nulls, write { isNull: true }.`);
  if (typeof value === 'string' || typeof value === 'bigint' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return copyOfDate(value);
  throw new TypeError(`${member} can be compared only with text, a finite number, a boolean or a valid Date.`);
}

function entriesOf(data: unknown, place: string): [string, unknown][] {
  if (!isData(data) || Array.isArray(data)) {
    const what = isPromise(data)
      ? 'a promise: await it'
      : data === null || data === undefined
        ? data
        : 'no plain object';
    throw new TypeError(`${place} is ${what}. A condition is true, false or an object of members.`);
  }
  const entries = Object.entries(data);
  if (entries.length === 0) throw new TypeError(`${place} is an empty object. For one that always holds, write true.`);
  return entries;
}

function isQuantifier(key: string): key is Quantifier {
  return QUANTIFIERS.some((each) => each === key);
}

/** A copy of a `Where<T>` that has been parsed. Unlike a structured clone, it keeps the microseconds of a key. */
export function copyOfWhere(data: unknown): unknown {
  if (data instanceof Date) return copyOfDate(data);
  if (Array.isArray(data)) return data.map(copyOfWhere);
  return isData(data)
    ? Object.fromEntries(Object.entries(data).map(([key, value]) => [key, copyOfWhere(value)]))
    : data;
}
