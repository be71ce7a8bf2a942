import { GraphQLError } from 'graphql';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import type { Blamed } from '../../../core/request/blame.js';
import { blaming } from '../../../core/request/blame.js';
import { badUserInput, conflict, forbidden } from '../../../core/request/request-errors.js';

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
export function explained(error: unknown, members: readonly Blamed[] = []): unknown {
  const state = stateOf(error);
  return state ? Object.defineProperty(meaningOf(state, error, members), CAUSE, { value: state }) : error;
}

const CAUSE = Symbol('SQLSTATE');

/** The SQLSTATE behind an error that has been explained. */
export function causeOf(error: unknown): string | undefined {
  return Reflect.get(Object(error), CAUSE);
}

function meaningOf(state: string, error: unknown, members: readonly Blamed[]): Error {
  if (/^22|^23502|^23514|^54000/.test(state))
    return blaming(badUserInput('A value does not fit its column, or fails a check.'), members);
  if (state === '23505' || state === '23P01') return blaming(conflict('A unique value is taken.'), members);
  if (state === '23503' || state === '23001') return blaming(conflict('Other rows still refer to this one.'), members);
  if (state.startsWith('40') || state === '55P03') return lostRace();
  // A lack of privileges has the same code, and is the deployment's fault.
  if (state === '42501' && detailOf(error, 'routine') === 'ExecWithCheckOptions') return forbidden();
  const meaning = MEANINGS[state] ?? 'The database refused a statement';
  return new DatabaseError(`${meaning} (SQLSTATE ${state}).`, { cause: error });
}

/** One field of an error that the server sent. */
export function detailOf(
  error: unknown,
  field: 'routine' | 'detail' | 'constraint' | 'table' | 'column' | 'dataType' | 'position',
): string | undefined {
  const value = isObject(error) ? error[field] : undefined;
  return typeof value === 'string' ? value : undefined;
}

export function lostRace(): Error {
  return blaming(conflict('Another transaction came first. Try again.'), []);
}

export function outcomeUnknown(cause: unknown): Error {
  const message = 'The database did not answer the commit, so it is unknown whether the change was stored.';
  return Object.assign(new GraphQLError(message, { extensions: { code: 'OUTCOME_UNKNOWN' } }), { cause });
}

const MEANINGS: Readonly<Record<string, string>> = {
  '25P02': 'An earlier statement of this transaction failed',
  '42501': "The database's user lacks a privilege",
  '42703': 'A table has lost a column of its class',
  '42P01': 'A table of the model no longer exists',
};
