// Changing a schema while others use it. No lock and no setting outlasts its transaction, so a pooler can hand none on.

import { setTimeout as pause } from 'node:timers/promises';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { causeOf, DatabaseError, stateOf } from '../connection/errors.js';
import type { Session, Transaction } from '../connection/session.js';

/** Any numbers would do, as long as every release takes the same. */
export const LOCKS = { sync: 7_413_202_611, migrate: 7_413_202_612 };

/** Readers queue behind a statement that waits for a lock, so it gives up after `wait`, and lets them through for `rest`. */
const PATIENCE_MS = { wait: 2000, rest: 1000, total: 60_000 };

const TAKEN = Symbol('taken');

/**
 * Runs `work` in a transaction that holds the lock. Whoever must wait does so outside any transaction, since
 * `create index concurrently` would wait for that in turn.
 */
export async function exclusively<T>(
  session: Session,
  lock: number,
  work: (inside: Transaction) => Promise<T>,
): Promise<T> {
  for (;;) {
    const outcome = await session.atomically(
      async (inside) => {
        // Without values it leaves no portal open, whose snapshot a concurrent index would wait for.
        const [[isOurs] = []] = await inside.rows({
          sql: `select pg_try_advisory_xact_lock(${lock})::text`,
          values: [],
        });
        return isOurs === 'true' ? work(inside) : TAKEN;
      },
      { isolation: 'read committed' },
    );
    if (outcome !== TAKEN) return outcome;
    await pause(50 + Math.random() * 100);
  }
}

export async function limitWaits(inside: Transaction): Promise<void> {
  await inside.setLocal('lock_timeout', String(PATIENCE_MS.wait));
}

/** Tries again while `attempt` fails for want of a lock, or in a deadlock. */
export async function persistently<T>(attempt: () => Promise<T>): Promise<T> {
  let waited = 0;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const state = stateBehind(error);
      if (state !== '55P03' && state !== '40P01') throw error;
      waited += PATIENCE_MS.wait + PATIENCE_MS.rest;
      if (waited > PATIENCE_MS.total)
        throw new DatabaseError(
          `${reasonOf(error)}\nAnother transaction held a lock for a minute. Find it in pg_stat_activity, and try again.`,
          { cause: error },
        );
    }
    await pause(PATIENCE_MS.rest);
  }
}

/** The SQLSTATE of the server's own error, however that has been put in other words since. */
export function stateBehind(error: unknown): string | undefined {
  return causeOf(error) ?? stateOf(error) ?? stateOf(error instanceof Error && error.cause);
}
