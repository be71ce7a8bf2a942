import { present } from '../../../core/language/invariants.js';
import { DatabaseError } from './errors.js';
import type { Session } from './session.js';

/** The first with `gen_random_uuid()` built in. */
const OLDEST = 13;

/** Throws for a server that would give wrong answers, or obscure errors. */
export async function requireSupported(session: Session): Promise<void> {
  const [settings] = await session.rows({
    sql: "select current_setting('server_version'), current_setting('array_nulls')",
    values: [],
  });
  const [version, arrayNulls] = present(settings);
  if (Number.parseInt(present(version), 10) < OLDEST)
    throw new DatabaseError(`This server is PostgreSQL ${version}. It must be PostgreSQL ${OLDEST} or later.`);
  if (arrayNulls !== 'on')
    throw new DatabaseError('This server has array_nulls off, and would store a null as the text NULL. Turn it on.');
}
