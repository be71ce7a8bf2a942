import type { MaybePromise } from '../../../core/language/maybe-async.js';
import type { CommitEffects } from './commit-effects.js';
import { runCommitEffects } from './commit-effects.js';
import type { Answer, Connection, Statement } from './driver.js';
import { DatabaseError, explained, lostRace, outcomeUnknown, stateOf } from './errors.js';
import type { Connections, Opening, Transaction } from './session.js';
import { Session } from './session.js';
import { patiently, Turns } from './waiting.js';

/** A transaction, or a savepoint in one. It begins at its first statement, so one that runs none costs nothing. */
export class OpenTransaction extends Session implements Transaction {
  readonly effects: CommitEffects[] = [];
  /** Whether it is serializable, and PostgreSQL has refused a statement of it for another transaction's sake. */
  hasLostRace = false;
  private readonly root: OpenTransaction;
  /** A savepoint has the connection to itself, or its rollback would undo what others did meanwhile. */
  private readonly turns = new Turns();
  private connection: Promise<Connection> | undefined;
  private failure: { error: unknown } | undefined;
  private state: 'open' | 'succeeded' | 'failed' = 'open';
  /** Whether it needs no savepoint, since nothing came before it: to undo it is to undo the whole. */
  private isFirst = false;
  private isLent = false;
  private count = 0;

  constructor(
    readonly pool: Connections,
    private readonly opening: Opening,
    private readonly outer?: OpenTransaction,
  ) {
    super();
    this.root = outer?.root ?? this;
  }

  get changes(): number {
    return this.root.count;
  }

  override get forReading(): Session {
    const isLate = this.state === 'succeeded' && this.opening.hasResult && !this.joined();
    return isLate ? (this.outer ?? this.pool).forReading : this;
  }

  override get holdsLocks(): boolean {
    return true;
  }

  override lend(): void {
    this.isLent = true;
  }

  async run(statement: Statement): Promise<Answer> {
    const meant = this.meant();
    if (meant !== this) return meant.run(statement);
    const end = await this.turn();
    try {
      if (!statement.isRead) this.root.count++;
      return await this.runOn(await this.begin(), statement);
    } catch (error) {
      this.failure ??= { error };
      throw error;
    } finally {
      end();
    }
  }

  async atomically<T>(work: (inside: Transaction) => MaybePromise<T>, opening: Opening = {}): Promise<T> {
    const meant = this.meant();
    if (meant !== this) return meant.atomically(work, opening);
    const end = await this.turn();
    const inner = new OpenTransaction(this.pool, opening, this);
    const run = (): Promise<T> => inner.complete(work);
    return (this.isHeldByUser ? this.pool.nesting.run(this.root, inner, run) : run()).finally(end);
  }

  async setLocal(name: string, value: string): Promise<void> {
    await this.rows({ sql: 'select set_config($1::text, $2::text, true)', values: [name, value], isRead: true });
  }

  async complete<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    const { outer, pool, effects } = this;
    try {
      const result = await this.conclude(work);
      if (outer) for (const each of effects) outer.effects.push(each);
      else if (!this.isLent) await runCommitEffects(effects);
      else if (effects.length > 0) await pool.nesting.run(this, pool, () => runCommitEffects(effects));
      return result;
    } finally {
      pool.nesting.release(this);
    }
  }

  private async conclude<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    try {
      const result = await work(this);
      await this.settle('succeeded');
      // PostgreSQL would answer the commit with a rollback, and no error.
      if (this.failure) throw explained(this.failure.error);
      if (this.hasLostRace) throw lostRace();
      if (!this.outer) await this.commit();
      else if (!this.isFirst) await this.end(['release savepoint nested']);
      return result;
    } catch (error) {
      await this.settle('failed');
      for (const { undo } of this.effects) undo?.();
      await this.undo().catch(() => {});
      throw error;
    }
  }

  private get isHeldByUser(): boolean {
    return this.isLent || this.outer?.isHeldByUser === true;
  }

  /** The session that a call on this one is meant for. */
  private meant(): Session {
    const joined = this.joined();
    if (joined || this.state === 'open') return joined ?? this;
    throw new DatabaseError(
      'This transaction has ended, so the statement did not run. Await each call before the method returns. Code that runs later needs a Database or a Repository parameter of its own.',
    );
  }

  /** Code that was started in a savepoint joins it, as it would otherwise wait for itself. An `@AfterCommit` hook goes on outside. */
  private joined(): Session | undefined {
    const current = this.isLent ? this.pool.nesting.current : undefined;
    if (current === this.pool) return this.state === 'succeeded' ? current : undefined;
    let innermost: OpenTransaction | undefined;
    for (let each = current; each instanceof OpenTransaction; each = each.outer) {
      if (each === this) return innermost;
      if (each.state !== 'succeeded') innermost ??= each;
    }
    return undefined;
  }

  private turn(): MaybePromise<() => void> {
    return this.turns.takeIfFree() ?? patiently('turn', this.turns.take(), (late) => late());
  }

  /** Takes no more calls, and waits for those that were made and not awaited. */
  private async settle(state: 'succeeded' | 'failed'): Promise<void> {
    this.state = state;
    (this.turns.takeIfFree() ?? (await this.turns.take()))();
  }

  private async commit(): Promise<void> {
    try {
      await this.end(['commit']);
    } catch (error) {
      // The server's refusal is an answer. Without one, it may have committed.
      if (!stateOf(error)) throw outcomeUnknown(error);
      for (const { explain } of this.effects.toReversed()) {
        const told = explain?.(error);
        if (told) throw told;
      }
      throw explained(error);
    }
  }

  private async undo(): Promise<void> {
    const { outer } = this;
    if (!outer) await this.end(['rollback']);
    else if (!this.isFirst) await this.end(['rollback to savepoint nested', 'release savepoint nested']);
    else {
      await outer.undo().finally(() => {
        outer.connection = undefined;
        outer.isFirst = false;
      });
    }
  }

  private begin(): Promise<Connection> {
    const { outer } = this;
    if (!this.connection && outer && !outer.connection) {
      this.isFirst = true;
      this.connection = outer.begin();
    }
    this.connection ??= (async () => {
      const connection = await (outer ? outer.begin() : this.pool.connect());
      const { isolation } = this.opening;
      const sql = outer ? 'savepoint nested' : isolation ? `begin isolation level ${isolation}` : 'begin';
      try {
        await this.runOn(connection, { sql, values: [], isOurs: true, isControl: true });
        return connection;
      } catch (error) {
        if (outer) outer.failure ??= { error };
        else connection.release(true);
        throw error;
      }
    })();
    return this.connection;
  }

  private async end(statements: readonly string[]): Promise<void> {
    const connection = await this.connection;
    if (!connection) return;
    this.connection = undefined;
    let isBroken = false;
    try {
      for (const sql of statements)
        await this.runOn(connection, { sql, values: [], isOurs: true, isControl: true, isCommit: sql === 'commit' });
    } catch (error) {
      isBroken = !stateOf(error);
      if (this.outer) this.outer.failure ??= { error };
      throw error;
    } finally {
      if (!this.outer) connection.release(isBroken);
    }
  }

  private runOn(connection: Connection, statement: Statement): Promise<Answer> {
    const { root } = this;
    const answer = this.pool.runOn(connection, statement);
    if (root.opening.isolation !== 'serializable') return answer;
    return answer.catch((error) => {
      root.hasLostRace ||= stateOf(error) === '40001' || stateOf(error) === '40P01';
      throw error;
    });
  }
}
