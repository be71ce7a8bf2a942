import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError } from '../connection/errors.js';
import type { Session } from '../connection/session.js';
import type { Table } from '../schema/table.js';
import type { Change } from './diff/changes.js';
import type { Changes } from './diff/diff.js';
import { changesFor, driftIn, listed } from './diff/diff.js';
import { definitionsIn } from './dump.js';
import type { MigrationFile } from './files.js';
import { fileOf } from './files.js';
import { entryOf, openLedger, writeEntry } from './ledger.js';
import { exclusively, LOCKS } from './locks.js';
import { manifestIn, manifestLines } from './manifest.js';
import { applyFiles } from './runner.js';
import { replayed } from './scratch.js';
import { statementsIn } from './statements.js';

/** The next file of a folder, with what its statements lose. */
export interface Proposal extends Pick<Changes, 'losses'> {
  /** Undefined if the files have all that the model does. */
  readonly file?: MigrationFile;
}

/** What is missing from the files. It has been tried after them, and seen to leave nothing to do. */
export function nextFile(
  tables: readonly Table[],
  files: readonly MigrationFile[],
  words: string,
  shadow: string | undefined,
): Promise<Proposal> {
  const last = files.at(-1);
  const name = `${String((last?.number ?? 0) + 1).padStart(/^\d+/.exec(last?.name ?? '0000')?.[0].length ?? 0, '0')}-${words}.sql`;
  return replayed(files, shadow, async (scratch) => {
    const before = manifestIn(files);
    const { statements, losses, ...faults } = await changesFor(tables, scratch, before);
    requireNone('No migration can be written for this.', faults);
    if (statements.length === 0) return { losses };
    await applyFiles(scratch, [...files, fileOf(name, textOf(statements, []))]).catch((cause) => {
      const line = Number(/:(\d+) failed/.exec(reasonOf(cause))?.[1]);
      const failed = statementsIn(name, textOf(statements, [])).findLast((each) => each.line <= line)?.sql;
      const reason = reasonOf(cause instanceof Error ? (cause.cause ?? cause) : cause);
      const remedy =
        'Mend the model. A type or a function that it needs, or a change to what was written by hand, goes in a file of its own, before this one.';
      throw new DatabaseError(`This statement would fail (${reason}), so nothing was written:\n${failed}\n${remedy}`, {
        cause,
      });
    });
    const after = await changesFor(tables, scratch, []);
    requireNone('The migration would not bring a database up to the model.', after, after.statements);
    return { losses, file: fileOf(name, textOf(statements, manifestLines(before, after.manifest))) };
  });
}

/** The first file for a database that matches the model. */
export async function firstFile(tables: readonly Table[], session: Session): Promise<MigrationFile> {
  const { manifest } = await requireMatch(tables, session);
  const statements = (await definitionsIn(session, tables)).map((sql) => ({ sql }));
  return fileOf('0001-baseline.sql', textOf(statements, manifestLines([], manifest)));
}

export async function requireMatch(tables: readonly Table[], session: Session): Promise<Changes> {
  const changes = await changesFor(tables, session, []);
  requireNone(
    'The database does not match the model, so it was not adopted. "sql --database" prints what it lacks.',
    changes,
    changes.statements,
  );
  return changes;
}

/** Records a file as applied, without running it. An edit of it is accepted while it is the only one. */
export function adopt(session: Session, file: MigrationFile): Promise<void> {
  return exclusively(session, LOCKS.migrate, async (inside) => {
    const other = (await openLedger(inside)).find(({ name }) => name !== file.name);
    if (other) throw new DatabaseError(`The database has migrations already, such as ${other.name}.`);
    await writeEntry(inside, entryOf(file));
  });
}

function requireNone(
  heading: string,
  faults: Pick<Changes, 'mismatches' | 'drifts'>,
  statements?: readonly Change[],
): void {
  const lines = driftIn(faults, statements);
  if (lines.length > 0) throw new DatabaseError(listed(heading, lines));
}

const RECORDS =
  '-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.';

function textOf(statements: readonly Change[], records: readonly string[]): string {
  const parts = statements.map(({ sql, caution }) => `${caution ? `-- ${caution}\n` : ''}${sql};`);
  return `${[...parts, ...(records.length > 0 ? [[RECORDS, ...records].join('\n')] : [])].join('\n\n')}\n`;
}
