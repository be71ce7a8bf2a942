import type { MaybePromise } from '../../../core/language/maybe-async.js';
import type { Isolating } from '../../../core/marks/isolation.js';
import type { CommitEffects } from './commit-effects.js';
import type { Answer, Connection, Statement, Texts } from './driver.js';
import { explained } from './errors.js';
import type { Nesting } from './nesting.js';
import type { DatabaseSettings } from './options.js';

/** How a transaction or a savepoint is opened. */
export interface Opening extends Isolating {
  /** Its result is still being read after it has succeeded, so reads that come late go on outside it. */
  readonly hasResult?: boolean;
}

/** Where statements run: on any free connection, or inside a transaction. */
export abstract class Session {
  abstract readonly pool: Connections;

  abstract run(statement: Statement): Promise<Answer>;

  /** Runs `work` all or nothing: in a transaction, or inside one in a savepoint. */
  abstract atomically<T>(work: (inside: Transaction) => MaybePromise<T>, opening?: Opening): Promise<T>;

  /** Where a statement that only reads should run. */
  get forReading(): Session {
    return this;
  }

  /** Whether a lock that is taken here outlasts its statement. */
  get holdsLocks(): boolean {
    return false;
  }

  /** Says that the user's code now holds this session, and so may call it from inside a savepoint. */
  lend(): void {}

  /** The rows of a read that is large as a statement. PostgreSQL's JIT compiler can take seconds over one, however few rows it reads. */
  rowsWithoutJit(statement: Omit<Statement, 'isOurs'>): Promise<Texts[]> {
    return this.atomically(async (inside) => {
      await inside.setLocal('jit', 'off');
      return inside.rows(statement);
    });
  }

  /** The rows of one of our own statements. A refusal by the server is put in our words by `explain`. */
  async rows({ sql, values, hasOnePlan, isRead }: Omit<Statement, 'isOurs'>, explain = explained): Promise<Texts[]> {
    try {
      // Our statements select nothing but text.
      return (await this.run({ sql, values, hasOnePlan, isRead, isOurs: true })).rows as Texts[];
    } catch (error) {
      throw explain(error);
    }
  }
}

/** The session outside any transaction, and the source of connections for those. */
export interface Connections extends Session {
  readonly settings: DatabaseSettings;
  /** Whether it is PGlite, which has one connection. */
  readonly isEmbedded: boolean;
  readonly nesting: Nesting<Session>;
  connect(): Promise<Connection>;
  runOn(connection: Connection, statement: Statement): Promise<Answer>;
  close(): Promise<void>;
}

/** A transaction, or a savepoint in one. */
export interface Transaction extends Session {
  /** In the order of the statements. A write takes its place here before its hooks run, and fills it later. */
  readonly effects: CommitEffects[];
  /** How many statements of the whole transaction may have changed a row. */
  readonly changes: number;
  /** Changes a setting until the transaction ends, so that a pooler cannot hand it on. */
  setLocal(name: string, value: string): Promise<void>;
}
