import { present } from '../../../core/language/invariants.js';
import type { Session } from '../connection/session.js';
import type { MigrationFile } from './files.js';
import { checksumOf, runnableIn } from './files.js';
import type { FileStatement } from './statements.js';

export const LEDGER = 'graphql_model_migrations';

/** A file that has been applied, or begun. */
export interface Entry {
  readonly number: number;
  readonly name: string;
  /** Of the file, or while it is unfinished, of the statements that are done. */
  readonly checksum: string;
  /** Only for an unfinished file without a transaction: how many of its statements are done. */
  readonly done: number | null;
  /** Whether the next one was begun, and nobody has seen it end. */
  readonly isRunning: boolean;
}

// Its form is stored data.
const DEFINITION = `create table ${LEDGER} (
  number bigint primary key,
  name text not null,
  checksum text not null,
  applied_at timestamptz not null default now(),
  done integer,
  is_running boolean not null default false
)`;

/** Undefined where there is no ledger yet. */
export async function readLedger(session: Session): Promise<Entry[] | undefined> {
  // Unlike to_regclass, this sees a table that another process has just made.
  const found = await session.rows({
    sql: `select 'found' from pg_class where relname = '${LEDGER}' and relnamespace::regnamespace::text = any(array(select quote_ident(unnest(current_schemas(false)))))`,
    values: [],
    isRead: true,
  });
  if (found.length === 0) return undefined;
  const sql = `select json_build_object('number', number, 'name', name, 'checksum', checksum, 'done', done, 'isRunning', is_running)::text from ${LEDGER} order by number`;
  return (await session.rows({ sql, values: [], isRead: true })).map(([json]) => JSON.parse(present(json)));
}

/** The same, for whoever holds the lock and is about to write to it. */
export async function openLedger(session: Session): Promise<Entry[]> {
  const entries = await readLedger(session);
  if (!entries) await session.rows({ sql: DEFINITION, values: [] });
  return entries ?? [];
}

/**
 * @param from How many statements the file's entry must count, if there is one. A runner that has lost its lock, or whose
 *   commit outlives it, can then neither repeat a statement nor set the count back.
 * @returns Whether it was written.
 */
export async function writeEntry(
  session: Session,
  { number, name, checksum, done, isRunning }: Entry,
  from?: number,
): Promise<boolean> {
  const written = await session.rows({
    sql: `insert into ${LEDGER} as known (number, name, checksum, done, is_running) values ($1::text::bigint, $2::text, $3::text, $4::text::integer, $5::text::boolean)
      on conflict (number) do update set name = excluded.name, checksum = excluded.checksum, done = excluded.done, is_running = excluded.is_running, applied_at = now()
      ${from === undefined ? '' : `where known.done = ${from}`} returning name`,
    values: [String(number), name, checksum, done === null ? null : String(done), String(isRunning)],
  });
  return written.length > 0;
}

export function entryOf({ number, name, checksum }: MigrationFile): Entry {
  return { number, name, checksum, done: null, isRunning: false };
}

export function checksumOfFirst(statements: readonly FileStatement[], count: number): string {
  return checksumOf(
    statements
      .slice(0, count)
      .map(({ sql }) => sql)
      .join(';\n'),
  );
}

/** How a folder stands to a database. */
export interface Progress {
  readonly applied: readonly MigrationFile[];
  readonly pending: readonly MigrationFile[];
  /** The names of files that the database has and the folder is yet to get, as in a rolling deploy. */
  readonly ahead: readonly string[];
  /** Why nothing may run. */
  readonly faults: readonly string[];
}

export function progressOf(files: readonly MigrationFile[], entries: readonly Entry[]): Progress {
  const [applied, pending, faults] = [[] as MigrationFile[], [] as MigrationFile[], [] as string[]];
  const [byNumber, last] = [new Map(entries.map((entry) => [entry.number, entry])), entries.at(-1)];
  for (const file of files) {
    const { name, number } = file;
    const entry = byNumber.get(number);
    (entry?.done === null ? applied : pending).push(file);
    if (!entry) {
      if (last && last.number > number)
        faults.push(`${name} is pending, but the later ${last.name} is applied: give it the next free number`);
    } else if (
      entry.checksum === (entry.done === null ? file.checksum : checksumOfFirst(runnableIn(file), entry.done)) &&
      (!entry.done || !file.isAtomic)
    )
      continue;
    else if (entry.name !== name)
      faults.push(`${name} has the number of ${entry.name}, which is applied: give it the next free number`);
    else
      faults.push(
        `${name} was edited after ${entry.done === null ? 'it was applied' : `its first ${entry.done} statements were applied`}: restore that, and put the change in a new file`,
      );
  }
  const unknown = entries.filter(({ number }) => !files.some((file) => file.number === number));
  for (const { name, number } of unknown)
    if (pending.some((file) => file.number > number))
      faults.push(`${name} is applied, but is not in the folder, which has later files to run: restore it`);
  return { applied, pending, ahead: unknown.map(({ name }) => name), faults };
}
