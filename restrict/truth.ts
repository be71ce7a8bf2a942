import { containsJson, hasKey } from '../core/values/json.js';
import type { JsonOperator, Logic, Ordering, Pattern } from './conditions.js';
import { not } from './conditions.js';

/** `null` is SQL's unknown. `undefined` is a truth that only the database can tell. */
export type Truth = boolean | null | undefined;

/** What each part of a condition means in one setting: memory, SQL, or partial knowledge. */
export interface Algebra<Test, Result> {
  constant(value: boolean): Result;
  junction(kind: 'and' | 'or', parts: Result[]): Result;
  not(of: Result): Result;
  test(test: Test): Result;
}

/** The one walk over a condition. Every test is asked, in order, so that one which cannot be answered fails for each row alike. */
export function fold<Test, Result>(logic: Logic<Test>, algebra: Algebra<Test, Result>): Result {
  if (typeof logic === 'boolean') return algebra.constant(logic);
  if (logic.kind === 'test') return algebra.test(logic.test);
  if (logic.kind === 'not') return algebra.not(fold(logic.of, algebra));
  return algebra.junction(
    logic.kind,
    logic.parts.map((part) => fold(part, algebra)),
  );
}

const itself = <T>(value: T): T => value;

function junction(kind: 'and' | 'or', parts: readonly Truth[]): Truth {
  const decisive = kind === 'or';
  if (parts.includes(decisive)) return decisive;
  return parts.includes(undefined) ? undefined : parts.includes(null) ? null : !decisive;
}

function negation(truth: Truth): Truth {
  return typeof truth === 'boolean' ? !truth : truth;
}

export function truthOf<Test>(logic: Logic<Test>, test: (test: Test) => Truth): Truth {
  return fold(logic, { constant: itself, junction, not: negation, test });
}

/** The same logic over other tests. */
export function mapTests<From, To>(logic: Logic<From>, test: (test: From) => Logic<To>): Logic<To> {
  return fold<From, Logic<To>>(logic, { constant: itself, junction: (kind, parts) => ({ kind, parts }), not, test });
}

export function testsIn<Test>(logic: Logic<Test>): Test[] {
  const tests: Test[] = [];
  truthOf(logic, (test) => void tests.push(test));
  return tests;
}

/** @param order Below 0 when the value comes before the operand. */
export function isInOrder(operator: Ordering, order: number): boolean {
  return order === 0 ? operator.endsWith('e') : order < 0 === operator.startsWith('l');
}

export function matches(operator: Pattern, text: string, part: string): boolean {
  return operator === 'contains' ? text.includes(part) : text[operator](part);
}

export function matchesJson(operator: JsonOperator, value: unknown, operand: string): boolean {
  return operator === 'hasKey' ? hasKey(value, operand) : containsJson(value, JSON.parse(operand));
}
