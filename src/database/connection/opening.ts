import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openEmbedded } from './embedded.js';
import { DatabaseError } from './errors.js';
import type { DatabaseSettings } from './options.js';
import { ConnectionPool } from './pool.js';
import { openPostgres } from './postgres.js';
import { requireSupported } from './server-version.js';

export function isServerUrl(url: string): boolean {
  return /^postgres(?:ql)?:\/\//.test(url);
}

/** The connections to the database that a URL or a folder names. */
export async function openPool(text: string | undefined, settings: DatabaseSettings): Promise<ConnectionPool> {
  if (typeof text === 'string' && isServerUrl(text)) {
    const pool = new ConnectionPool(await openPostgres(text, settings), settings);
    await requireSupported(pool).catch((error) => {
      pool.close();
      throw error;
    });
    return pool;
  }
  if (typeof text !== 'string' || !/^(?:memory:$|file:|[./]|[A-Za-z]:\\)/.test(text)) {
    // The text is not repeated, since it may be a misspelt URL with its password.
    throw new DatabaseError(
      `Database.open was given ${typeof text === 'string' && text ? 'something else than' : `${text || typeof text} in place of`} a postgres:// URL, a folder that starts with ., / or file:, or 'memory:'.`,
    );
  }
  if (process.env.NODE_ENV === 'production' && !settings.embedded)
    throw new DatabaseError(
      'The embedded database is refused under NODE_ENV=production. Pass a postgres:// URL, or { embedded: true }.',
    );
  const folder =
    text === 'memory:'
      ? undefined
      : text.startsWith('file://')
        ? fileURLToPath(text)
        : resolve(text.replace(/^file:/, ''));
  return new ConnectionPool(await openEmbedded(folder), settings);
}
