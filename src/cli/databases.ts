import type { Session } from '../database/connection/session.js';
import type { Database } from '../database/database.js';
import { Fault, WrongCall } from './status.js';

export async function openDatabase(url: string): Promise<Database> {
  return explaining((await import('../database/database.js')).Database.open(url));
}

/** A database's own faults need no stack. */
export function explaining<T>(work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof Error && error.name === 'DatabaseError' ? new Fault(error.message) : error;
  });
}

/** Runs `work` on the database of the flag, or else of the environment. */
export async function withDatabase<T>(flag: string | undefined, work: (session: Session) => Promise<T>): Promise<T> {
  const url = flag ?? (process.env.DATABASE_URL || undefined);
  if (url === undefined) throw new WrongCall('Name the database with --database or DATABASE_URL.');
  const [database, { insideOf }] = await Promise.all([openDatabase(url), import('../database/database.js')]);
  return explaining(work(insideOf(database).session)).finally(() => database.close());
}
