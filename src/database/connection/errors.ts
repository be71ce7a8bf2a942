import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { badUserInput, conflict } from '../../../core/request/request-errors.js';

/** A fault of the database or of the way to it, explained in full. It holds no password. */
export class DatabaseError extends Error {
  override readonly name = 'DatabaseError';
}

/** The SQLSTATE of an error that the server sent. */
export function stateOf(error: unknown): string | undefined {
  return isObject(error) && 'severity' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Whether the connection is gone, rather than one statement refused. */
export function isDisconnection(error: unknown): boolean {
  const state = stateOf(error);
  if (state) return /^(?:08|57P)/.test(state);
  return isObject(error) && (/^E[A-Z]+$/.test(String(error.code)) || /connection|not queryable/i.test(reasonOf(error)));
}

/** The failure of one of our own statements. The server's words may quote a stored value, so they stay in the cause. */
export function explained(error: unknown): unknown {
  const state = stateOf(error);
  if (!state) return error;
  if (/^22|^23502|^23514|^54000/.test(state)) return badUserInput('A value does not fit its column, or fails a check.');
  if (state === '23505' || state === '23P01') return taken();
  if (state === '23503' || state === '23001') return conflict('Other rows still refer to this one.');
  if (state.startsWith('40') || state === '55P03') return conflict('Another transaction came first. Try again.');
  const meaning = MEANINGS[state] ?? 'The database refused a statement';
  return new DatabaseError(`${meaning} (SQLSTATE ${state}).`, { cause: error });
}

export function taken(): Error {
  return conflict('A unique value is taken.');
}

const MEANINGS: Readonly<Record<string, string>> = {
  '25P02': 'An earlier statement of this transaction failed',
  '42501': "The database's user lacks a privilege",
  '42703': 'A table has lost a column of its class',
  '42P01': 'A table of the model no longer exists',
};
