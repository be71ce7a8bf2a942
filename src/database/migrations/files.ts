import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError } from '../connection/errors.js';
import type { FileStatement } from './statements.js';
import { concurrentIndexOf, statementsIn } from './statements.js';

export interface MigrationFile {
  readonly number: number;
  readonly name: string;
  /** Without a byte-order mark, and with line feeds alone. */
  readonly text: string;
  readonly checksum: string;
  /** False if `-- no transaction` is among its opening comments. */
  readonly isAtomic: boolean;
}

export function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** The files of a folder, in order. One that ends in `.sql` and would not run is an error. */
export function filesIn(folder: string): MigrationFile[] {
  const files = reading(folder, () => readdirSync(folder))
    .filter((name) => /^[^.].*\.sql$/is.test(name) && reading(name, () => statSync(join(folder, name)).isFile()))
    .sort()
    .map((name) =>
      fileOf(
        name,
        decoded(
          name,
          reading(name, () => readFileSync(join(folder, name))),
        ),
      ),
    )
    .sort((a, b) => a.number - b.number);
  for (const [place, { number, name }] of files.entries()) {
    const before = files[place - 1];
    if (before?.number === number)
      throw new DatabaseError(
        `${before.name} and ${name} have the same number. Give the one that is not applied anywhere the next free one.`,
      );
  }
  return files;
}

export function fileOf(name: string, given: string): MigrationFile {
  const digits = /^(\d{1,15})(?:[-_. ].*)?\.sql$/is.exec(name)?.[1];
  if (digits === undefined)
    throw new DatabaseError(
      `${name} has no number, so it would never run. Name it like 0002-words.sql, or move it out of the folder.`,
    );
  const text = given.replace(/\r\n?/g, '\n');
  return {
    number: Number(digits),
    name,
    text,
    checksum: checksumOf(text),
    isAtomic: !marksNoTransaction(text),
  };
}

/** Only the words alone count, since a sentence may begin with them too. */
function marksNoTransaction(text: string): boolean {
  const opening = text.slice(0, text.search(/^[ \t]*(?!--)\S|$(?!\n)/m));
  return /^[ \t]*--[ \t]*no[ -]transaction[. \t]*$/im.test(opening);
}

function reading<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new DatabaseError(`The migrations cannot be read from ${name} (${reasonOf(cause)}).`, { cause });
  }
}

function decoded(name: string, bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new DatabaseError(`${name} is not UTF-8. Save it in that encoding.`);
  // This drops a byte-order mark.
  const text = new TextDecoder().decode(bytes);
  const line = text.split('\n').findIndex((each) => each.includes('\0')) + 1;
  if (line > 0)
    throw new DatabaseError(
      `${name}:${line} has a NUL character. Remove it, or if the file is UTF-16, save it as UTF-8.`,
    );
  return text;
}

/** A file's statements as they are run. It throws for one that would break the file's transaction, or outlast it. */
export function runnableIn({ name, text, isAtomic }: MigrationFile): FileStatement[] {
  return statementsIn(name, text).map((statement) => {
    const { sql, line, words } = statement;
    const [first, second] = words;
    const refuse = (fault: string): never => {
      throw new DatabaseError(`${name}:${line} ${fault}.`);
    };
    const isEnding =
      ['begin', 'start', 'commit', 'end', 'abort'].includes(first ?? '') ||
      (first === 'rollback' && !words.includes('to'));
    if (isEnding || (first === 'prepare' && second === 'transaction'))
      refuse('begins or ends a transaction, which the runner does itself. Remove that');
    if (first === 'select' && words.includes('set_config') && words.at(-1) === 'false')
      refuse('changes a setting for good, which would reach other users of the connection. Write set local');
    const index = concurrentIndexOf(statement);
    if (index && index.name === undefined)
      refuse('gives its index no name, so a build that was interrupted could not be found again. Name it');
    if (first !== 'set' || second === 'constraints' || second === 'transaction') return statement;
    if (!isAtomic) refuse('changes a setting, which would not last without a transaction. Remove that');
    // Otherwise it would stay on the connection, for whoever gets that next.
    return second === 'local'
      ? statement
      : {
          ...statement,
          sql: sql.replace(/^set(?:\s+session\b(?!\s+(?:authorization|characteristics)))?/i, 'set local'),
        };
  });
}
