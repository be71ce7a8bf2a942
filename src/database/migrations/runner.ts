import { setTimeout as pause } from 'node:timers/promises';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError, detailOf, stateOf } from '../connection/errors.js';
import type { Session, Transaction } from '../connection/session.js';
import { listed } from './diff/diff.js';
import type { MigrationFile } from './files.js';
import { runnableIn } from './files.js';
import type { Entry } from './ledger.js';
import { checksumOfFirst, entryOf, openLedger, progressOf, readLedger, writeEntry } from './ledger.js';
import { exclusively, LOCKS, limitWaits, persistently, stateBehind } from './locks.js';
import type { FileStatement } from './statements.js';
import { concurrentIndexOf } from './statements.js';

/** What `migrate` did. */
export interface MigrationReport {
  /** The names of the files that this call has applied. */
  readonly applied: readonly string[];
}

/** @internal Applies the pending files in order. Each is chosen under the lock, so any number of processes may run this at once. */
export async function applyFiles(
  session: Session,
  files: readonly MigrationFile[],
  tell: (name: string) => void = () => {},
): Promise<MigrationReport> {
  if (session.holdsLocks)
    throw new TypeError('migrate makes its own transactions. Call it outside a mutation and a transaction.');
  const applied: string[] = [];
  // With nothing to do, a process neither waits for the lock nor needs the right to make a table.
  const { pending, faults } = progressOf(files, (await readLedger(session)) ?? []);
  requireSound(faults);
  const statements = new Map(pending.map((file) => [file, runnableIn(file)]));
  const statementsOf = (file: MigrationFile): FileStatement[] => statements.get(file) ?? runnableIn(file);

  for (const file of pending) {
    const isOurs = await (file.isAtomic
      ? persistently(() => applyWhole(session, files, file, statementsOf(file)))
      : applyInSteps(session, files, file, statementsOf(file)));
    if (!isOurs) continue;
    applied.push(file.name);
    tell(file.name);
  }
  return { applied };
}

function requireSound(faults: readonly string[]): void {
  if (faults.length > 0)
    throw new DatabaseError(listed('The migrations do not fit the database, and none was run.', faults));
}

/** The file's entry, if it has been begun. False if another process has applied it meanwhile. */
async function stateOfFile(
  inside: Session,
  files: readonly MigrationFile[],
  file: MigrationFile,
): Promise<Entry | undefined | false> {
  const entries = await openLedger(inside);
  const { pending, faults } = progressOf(files, entries);
  requireSound(faults);
  return pending.includes(file) && entries.find(({ number }) => number === file.number);
}

function applyWhole(
  session: Session,
  files: readonly MigrationFile[],
  file: MigrationFile,
  statements: readonly FileStatement[],
): Promise<boolean> {
  return exclusively(session, LOCKS.migrate, async (inside) => {
    if ((await stateOfFile(inside, files, file)) === false) return false;
    await runTogether(inside, file, entryOf(file), 0, statements);
    return true;
  });
}

/** The entry comes first, since a statement may change the search path or the role. */
async function runTogether(
  inside: Transaction,
  file: MigrationFile,
  entry: Entry,
  from: number,
  statements: readonly FileStatement[],
): Promise<void> {
  await limitWaits(inside);
  if (!(await writeEntry(inside, entry, from))) return;
  await inside.setLocal('statement_timeout', '0');
  for (const statement of statements) await runOne(inside, file, statement);
  // So that a deferred constraint fails here, with the file's name, and not at the commit.
  await runOne(inside, file, { sql: 'set constraints all immediate', line: statements.at(-1)?.line ?? 1, words: [] });
}

async function runOne(
  session: Session,
  { name, isAtomic }: MigrationFile,
  { sql, line }: FileStatement,
): Promise<void> {
  try {
    await session.run({ sql, values: [], isOurs: true, isUnlimited: true });
  } catch (cause) {
    const before = [...sql].slice(0, Number(detailOf(cause, 'position') ?? 1) - 1);
    const at = line + before.filter((character) => character === '\n').length;
    const outcome = isAtomic
      ? 'Nothing of that file was applied.'
      : 'The statements before it were applied, and the next run goes on from there.';
    const remedy =
      stateOf(cause) === '25001' && isAtomic ? ' Give the statement a file that begins "-- no transaction".' : '';
    throw new DatabaseError(`${name}:${at} failed (${reasonOf(cause)}). ${outcome}${remedy}`, { cause });
  }
}

/** An embedded database has one connection, and one process. */
const TURNS = new WeakMap<object, Promise<unknown>>();

/** A file without a transaction. One connection holds the lock, while another runs each statement and counts it in the ledger. */
function applyInSteps(
  session: Session,
  files: readonly MigrationFile[],
  file: MigrationFile,
  statements: readonly FileStatement[],
): Promise<boolean> {
  const { pool } = session;
  const steps = async (): Promise<boolean> => {
    const entry = await stateOfFile(session, files, file);
    if (entry === false) return false;
    const after = (done: number, isRunning = false): Entry => ({
      ...entryOf(file),
      checksum: checksumOfFirst(statements, done),
      done,
      isRunning,
    });
    for (const [place, statement] of [...statements.entries()].slice(entry?.done ?? 0)) {
      try {
        await persistently(() =>
          session.atomically((inside) => runTogether(inside, file, after(place + 1), place, [statement]), {
            isolation: 'read committed',
          }),
        );
      } catch (error) {
        if (!REFUSES_TRANSACTIONS.includes(stateBehind(error))) throw error;
        const wasBegun = entry?.isRunning === true && entry.done === place;
        if (!(await writeEntry(session, after(place, true), place))) continue;
        await runAlone(session, file, statement, wasBegun).catch(async (failure) => {
          // The server has answered, so it is known not to have gone through.
          if (stateBehind(failure)) await writeEntry(session, after(place), place);
          throw failure;
        });
        await writeEntry(session, after(place + 1), place);
      }
    }
    return writeEntry(session, entryOf(file), statements.length);
  };
  if (pool.isEmbedded) {
    const turn = (TURNS.get(pool) ?? Promise.resolve()).then(steps, steps);
    TURNS.set(pool, turn);
    return turn;
  }
  if (pool.settings.poolSize < 2)
    throw new DatabaseError(`${file.name} has no transaction, and so needs two connections. Raise poolSize.`);
  return exclusively(session, LOCKS.migrate, async (holding) => {
    await holding.rows({ sql: 'set local idle_in_transaction_session_timeout = 0', values: [] });
    return steps();
  });
}

/** A statement that cannot run in a transaction, and a procedure that commits. */
const REFUSES_TRANSACTIONS: readonly unknown[] = ['25001', '2D000'];

/** The object is there already, or is gone already. */
const DONE_BEFORE: readonly unknown[] = ['42P07', '42704'];

/** @param wasBegun A process was killed while this ran, and the server may have finished it, or may still be at it. */
async function runAlone(
  session: Session,
  file: MigrationFile,
  statement: FileStatement,
  wasBegun: boolean,
): Promise<void> {
  const index = concurrentIndexOf(statement);
  const clear = async (): Promise<boolean> =>
    index?.name !== undefined && clearInvalid(session, index.name, index.table);
  await persistently(async () => {
    await clear();
    // The name may have been taken by a build that began after that look, and has failed since.
    do
      await runOne(session, file, statement).catch((error) => {
        if (!(wasBegun && DONE_BEFORE.includes(stateBehind(error)))) throw error;
      });
    while (wasBegun && (await clear()));
  });
}

/** A concurrent build that fails leaves an index which serves nothing, and which `if not exists` would take for done. True if one was dropped. */
async function clearInvalid(session: Session, index: string, table: string): Promise<boolean> {
  const sql = `select indexrelid::regclass::text, exists(select from pg_stat_progress_create_index where relid = indrelid)::text
    from pg_index join pg_class on oid = indexrelid where indrelid = to_regclass($1::text) and relname = (parse_ident($2::text))[1] and not indisvalid`;
  for (;;) {
    const [[name, isBeingBuilt] = []] = await session.rows({ sql, values: [table, index], isRead: true });
    if (!name) return false;
    if (isBeingBuilt !== 'true') {
      await session.run({
        sql: `drop index concurrently if exists ${name}`,
        values: [],
        isOurs: true,
        isUnlimited: true,
      });
      return true;
    }
    await pause(200);
  }
}
