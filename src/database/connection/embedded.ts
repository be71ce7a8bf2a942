import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  if (folder !== undefined) rmSync(join(folder, UNFINISHED), { force: true });
  const turns = new Turns();
  return {
    isEmbedded: true,
    size: 1,
    async connect() {
      const end = await turns.take();
      return {
        async query({ sql, values, isOurs }, receive) {
          const answer = await lite.query(sql, values, { rowMode: isOurs ? 'array' : 'object' });
          // PGlite gives its rows all at once.
          const refusal = receive?.(answer.rows.reduce((sum: number, row) => sum + lengthOf(row), 0));
          if (refusal) throw refusal;
          return answer;
        },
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

function lengthOf(row: unknown): number {
  let length = 0;
  for (const value of Object.values(Object(row)))
    length += typeof value === 'string' || value instanceof Uint8Array ? value.length : 1;
  return length;
}

/** It stands in a folder from before the first file of a new database until that has opened, and so before anybody has stored a row. */
const UNFINISHED = '.creating';

function claim(folder: string): () => void {
  const namesIn = (): string[] => readdirSync(folder).filter((name) => !name.startsWith('.'));
  const marker = join(folder, UNFINISHED);
  try {
    mkdirSync(folder, { recursive: true });
    if (namesIn().length > 0 && !namesIn().includes('PG_VERSION') && !existsSync(marker))
      throw new Error('it holds other files');
  } catch (cause) {
    throw new DatabaseError(`${folder} cannot hold a database: ${reasonOf(cause)}. Name a new folder.`, { cause });
  }
  const unlock = lockFolder(folder);
  if (existsSync(marker))
    for (const name of namesIn().filter((each) => OF_POSTGRES.test(each)))
      rmSync(join(folder, name), { recursive: true, force: true });
  if (!existsSync(join(folder, 'PG_VERSION'))) writeFileSync(marker, '');
  return unlock;
}

const OF_POSTGRES = /^(?:PG_VERSION|base|global|pg_.*|postgresql\..*|postmaster\..*)$/;
