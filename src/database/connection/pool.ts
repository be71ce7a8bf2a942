import { setTimeout as pause } from 'node:timers/promises';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { logging } from './commit-effects.js';
import type { Answer, Connection, Driver, Statement } from './driver.js';
import { DatabaseError, isDisconnection, lostRace } from './errors.js';
import { Nesting } from './nesting.js';
import type { DatabaseSettings } from './options.js';
import type { Connections, Opening, Transaction } from './session.js';
import { Session } from './session.js';
import { OpenTransaction } from './transaction.js';
import { patiently } from './waiting.js';

/** The connections to one database. */
export class ConnectionPool extends Session implements Connections {
  readonly pool = this;
  readonly nesting: Nesting<Session>;
  private readonly state: { closing?: Promise<void> };

  /** @param whole The pool that this is a share of. */
  constructor(
    readonly driver: Driver,
    readonly settings: DatabaseSettings,
    whole?: ConnectionPool,
  ) {
    super();
    this.nesting = whole?.nesting ?? new Nesting();
    this.state = whole?.state ?? {};
  }

  get isEmbedded(): boolean {
    return this.driver.isEmbedded === true;
  }

  async run(statement: Statement): Promise<Answer> {
    const connection = await this.connectBriefly();
    let isBroken = false;
    try {
      return await this.runOn(connection, statement);
    } catch (error) {
      isBroken = error instanceof DatabaseError;
      throw error;
    } finally {
      connection.release(isBroken);
    }
  }

  /** A serializable transaction that loses a race runs again, even if its code has caught that error. */
  async atomically<T>(work: (inside: Transaction) => MaybePromise<T>, opening: Opening = {}): Promise<T> {
    const { isolation = this.settings.isolation, retries = this.settings.retries, hasResult } = opening;
    for (let attempt = 0; ; attempt++) {
      const transaction = new OpenTransaction(this, { isolation, hasResult });
      try {
        return await transaction.complete(work);
      } catch (error) {
        if (!transaction.hasLostRace) throw error;
        if (attempt >= retries) throw lostRace();
      }
      // At random, so that those who met do not meet again.
      await pause(Math.random() * Math.min(10 * 2 ** attempt, 1000));
    }
  }

  connect(): Promise<Connection> {
    if (this.state.closing) return Promise.reject(new DatabaseError('The database is closed.'));
    return patiently('connection', this.driver.connect(), (late) => late.release());
  }

  /** For one statement. */
  protected connectBriefly(): Promise<Connection> {
    return this.connect();
  }

  async runOn(
    connection: Connection,
    statement: Statement,
    receive?: (bytes: number) => Error | undefined,
  ): Promise<Answer> {
    const { onQuery } = this.settings;
    const start = onQuery ? performance.now() : 0;
    try {
      return await connection.query(statement, receive);
    } catch (cause) {
      throw isDisconnection(cause)
        ? new DatabaseError(`The connection to the database was lost: ${reasonOf(cause)}.`, { cause })
        : cause;
    } finally {
      if (onQuery)
        logging(() => onQuery({ sql: statement.sql, values: statement.values, ms: performance.now() - start }));
    }
  }

  close(): Promise<void> {
    this.state.closing ??= this.driver.close();
    return this.state.closing;
  }
}
