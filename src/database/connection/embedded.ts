import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import type { Driver } from './driver.js';
import { importDriver } from './driver.js';
import { DatabaseError } from './errors.js';
import { lockFolder } from './folder-lock.js';
import { Turns } from './waiting.js';

interface PGlite {
  query(sql: string, values: readonly unknown[], options: object): Promise<{ rows: unknown[] }>;
  close(): Promise<void>;
}

/**
 * PGlite, as a pool of one. Without a folder it keeps nothing.
 *
 * @param wanted The extensions that may be created in it, of those that PGlite brings.
 */
export async function openEmbedded(folder: string | undefined, wanted: readonly string[] = []): Promise<Driver> {
  const { PGlite } = await importDriver<{
    PGlite: { create(folder: string | undefined, options: object): Promise<PGlite> };
  }>('@electric-sql/pglite');
  const modules = wanted.map((name) =>
    importDriver<object>(`@electric-sql/pglite/contrib/${name.replace(/\W/g, '_')}`).catch(() => ({})),
  );
  const extensions = Object.assign({}, ...(await Promise.all(modules)));
  const unlock = folder === undefined ? undefined : claim(folder);
  const lite = await PGlite.create(folder, { extensions }).catch((cause) => {
    unlock?.();
    const marker = join(folder ?? '', 'PG_VERSION');
    const version =
      folder && existsSync(marker)
        ? ` It belongs to PostgreSQL ${readFileSync(marker, 'utf8').trim()}, and only a PGlite of that major version opens it.`
        : '';
    throw new DatabaseError(
      `The embedded database in ${folder ?? 'memory'} does not open (${reasonOf(cause)}).${version}`,
      { cause },
    );
  });
  const turns = new Turns();
  return {
    isEmbedded: true,
    async connect() {
      const end = await turns.take();
      return {
        query: ({ sql, values, isOurs }) => lite.query(sql, values, { rowMode: isOurs ? 'array' : 'object' }),
        release: () => end(),
      };
    },
    async close() {
      const end = await turns.take();
      await lite.close().finally(unlock);
      end();
    },
  };
}

function claim(folder: string): () => void {
  try {
    mkdirSync(folder, { recursive: true });
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    if (names.length > 0 && !names.includes('PG_VERSION')) throw new Error('it holds other files');
  } catch (cause) {
    throw new DatabaseError(`${folder} cannot hold a database: ${reasonOf(cause)}. Name a new folder.`, { cause });
  }
  return lockFolder(folder);
}
