import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError } from './errors.js';

export interface Statement {
  readonly sql: string;
  readonly values: readonly unknown[];
  /** Ours select text alone, by position. The user's own get objects, parsed as the driver does. */
  readonly isOurs: boolean;
  /** Whether one plan serves any values, as for a lookup by key. It is then worth preparing, and that does no harm. */
  readonly hasOnePlan?: boolean;
  /** Whether it is known to change no row. */
  readonly isRead?: boolean;
  /** Whether it begins or ends a transaction or a savepoint. */
  readonly isControl?: boolean;
  /** It is never cancelled, since it may go through all the same. */
  readonly isCommit?: boolean;
  /** No timeout applies to it, since it changes a table of any size. */
  readonly isUnlimited?: boolean;
}

/** The columns of one row of our own statements, as text. */
export type Texts = (string | null)[];

export interface Answer {
  readonly rows: unknown[];
}

export interface Connection {
  /** @param receive Is told of the answer's bytes as they arrive. An error that it gives stops the statement. */
  query(statement: Statement, receive?: (bytes: number) => Error | undefined): Promise<Answer>;
  /** Has the statement that is running fail with this error, and stops it on the server. The connection is then given up. */
  stop?(error: Error): void;
  /** @param isBroken It must not serve anybody else. */
  release(isBroken?: boolean): void;
}

/** A pool of connections to one database. */
export interface Driver {
  readonly isEmbedded?: true;
  /** The most connections that it has. */
  readonly size: number;
  connect(): Promise<Connection>;
  close(): Promise<void>;
}

/** Imports an optional peer. Bundlers cannot follow the name, so an application need install only the one it uses. */
export async function importDriver<Module>(name: string): Promise<Module> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  } catch (cause) {
    if (!reasonOf(cause).includes(`'${name}'`)) throw cause;
    throw new DatabaseError(`This database needs the package ${name}. Run: npm install ${name}`, { cause });
  }
}
