import type { Session } from '../connection/session.js';
import { copyOf } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { store } from './storing.js';

class Rehearsed extends Error {}

/**
 * The rows as their insert would store them, which is then undone. A rule in code that reads a value which the database fills
 * in cannot be asked after the real insert: it could find that very row.
 */
export async function rehearse(session: Session, table: Table, drafts: readonly Draft[]): Promise<Draft[] | undefined> {
  const copies = drafts.map((draft) => ({ ...draft, row: copyOf(table, draft.row) }));
  const outcome = await session
    .atomically(async (inside) => {
      await store(inside, table, 'create', copies);
      throw new Rehearsed();
    })
    .catch((error) => error);
  return outcome instanceof Rehearsed ? copies : undefined;
}
