import type { Operand } from '../../restrict/conditions.js';

/** A filter that only nearly means the condition could show or change a row that the rule denies. */
export function inexact(
  orm: string,
  member: string,
  reason: string,
  remedy = 'Judge the rows with env.check instead.',
): TypeError {
  return new TypeError(`${orm} cannot express the condition on ${member} exactly: ${reason}. ${remedy}`);
}

/** Whether PostgreSQL's text can hold it, which has no NUL and no half of a surrogate pair. */
export function isStorable(operand: Operand): boolean {
  return typeof operand !== 'string' || !/[\0\p{Surrogate}]/u.test(operand);
}

/** Text in which `%` and `_` are plain characters to `like`. */
export function literally(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}

/** A `Date` stands for its whole millisecond, which ends here. */
export function nextMillisecond(date: Date): Date {
  return new Date(date.getTime() + 1);
}
