import type { MaybePromise } from '../../../core/language/maybe-async.js';
import type { Execution } from '../../../core/request/execution.js';
import { clientLeft, tooManyBytes } from '../../../core/request/request-errors.js';
import type { Answer, Connection, Statement } from './driver.js';
import { ConnectionPool } from './pool.js';
import type { Opening, Transaction } from './session.js';
import { patiently, Turns } from './waiting.js';

/** One operation's share of a pool. It holds at most half the connections, reads only so many bytes, and stops when its client leaves. */
export class Share extends ConnectionPool {
  private readonly turns: Turns;
  /** Transactions that hold the whole share may each be waiting for a statement outside them. */
  private readonly spare = new Turns();
  private readonly size: number;
  private readonly held = new Set<Connection>();
  private transactions = 0;
  private bytes = 0;
  /** Of its attempts to get a connection. */
  private failures: { readonly count: number; readonly last?: unknown } = { count: 0 };
  /** Why it reads no more. */
  private refusal: Error | undefined;

  /** @param isLasting It may read for ever, as a subscription does, so bytes count only while it holds a connection. */
  constructor(
    whole: ConnectionPool,
    private readonly execution: Execution | undefined,
    private readonly isLasting: boolean,
  ) {
    super(whole.driver, whole.settings, whole);
    this.size = Math.max(whole.driver.size >> 1, 1);
    this.turns = new Turns(this.size);
    execution?.onLeaving?.(() => {
      this.refusal = clientLeft();
      for (const connection of this.held) connection.stop?.(this.refusal);
    });
  }

  protected override connectBriefly(): Promise<Connection> {
    return this.connect(this.transactions >= this.size ? this.spare : this.turns);
  }

  override async connect(turns = this.turns): Promise<Connection> {
    const failures = this.failures.count;
    // A statement ends by itself. A transaction may be waiting for this very caller.
    const end =
      turns.takeIfFree() ??
      (await (this.transactions > 0 ? patiently('connection', turns.take(), (late) => late()) : turns.take()));
    try {
      if (this.refusal) throw this.refusal;
      // Otherwise each that was in line would wait out the same failure, one after another.
      if (this.failures.count > failures) throw this.failures.last;
      const connection = await super.connect().catch((error) => {
        this.failures = { count: this.failures.count + 1, last: error };
        throw error;
      });
      this.held.add(connection);
      return {
        ...connection,
        release: (isBroken) => {
          this.held.delete(connection);
          if (this.isLasting && this.held.size === 0) [this.bytes, this.refusal] = [0, undefined];
          connection.release(isBroken);
          end();
        },
      };
    } catch (error) {
      end();
      throw error;
    }
  }

  override async atomically<T>(work: (inside: Transaction) => MaybePromise<T>, opening?: Opening): Promise<T> {
    this.transactions++;
    try {
      return await super.atomically(work, opening);
    } finally {
      this.transactions--;
    }
  }

  override runOn(connection: Connection, statement: Statement): Promise<Answer> {
    if (statement.isControl) return super.runOn(connection, statement);
    if (this.refusal) return Promise.reject(this.refusal);
    const most = this.execution?.responseBytes ?? Number.POSITIVE_INFINITY;
    if (most === Number.POSITIVE_INFINITY) return super.runOn(connection, statement);
    return super.runOn(connection, statement, (bytes) => {
      this.bytes += bytes;
      if (this.bytes > most) this.refusal ??= tooManyBytes(most);
      return this.refusal;
    });
  }
}
