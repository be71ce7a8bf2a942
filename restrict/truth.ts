import type { Logic, Ordering, Pattern } from './conditions.js';
import { not } from './conditions.js';

/** `null` is SQL's unknown. `undefined` is a truth that only the database can tell. */
export type Truth = boolean | null | undefined;

/** Every test is asked, so that one which cannot be answered fails for each row alike. */
export function truthOf<Test>(logic: Logic<Test>, ask: (test: Test) => Truth): Truth {
  if (typeof logic === 'boolean') return logic;
  if (logic.kind === 'test') return ask(logic.test);
  if (logic.kind === 'not') {
    const truth = truthOf(logic.of, ask);
    return typeof truth === 'boolean' ? !truth : truth;
  }
  const decisive = logic.kind === 'or';
  let truth: Truth = !decisive;
  for (const part of logic.parts) {
    const next = truthOf(part, ask);
    if (truth !== decisive && next !== !decisive && (next !== null || truth !== undefined)) truth = next;
  }
  return truth;
}

/** The same logic over other tests. */
export function mapTests<From, To>(logic: Logic<From>, change: (test: From) => Logic<To>): Logic<To> {
  if (typeof logic === 'boolean') return logic;
  if (logic.kind === 'test') return change(logic.test);
  if (logic.kind === 'not') return not(mapTests(logic.of, change));
  return { kind: logic.kind, parts: logic.parts.map((part) => mapTests(part, change)) };
}

export function testsIn<Test>(logic: Logic<Test>): Test[] {
  if (typeof logic === 'boolean') return [];
  if (logic.kind === 'test') return [logic.test];
  return logic.kind === 'not' ? testsIn(logic.of) : logic.parts.flatMap(testsIn);
}

/** @param order Below 0 when the value comes before the operand. */
export function isInOrder(operator: Ordering, order: number): boolean {
  return order === 0 ? operator.endsWith('e') : order < 0 === operator.startsWith('l');
}

export function matches(operator: Pattern, text: string, part: string): boolean {
  return operator === 'contains' ? text.includes(part) : text[operator](part);
}
