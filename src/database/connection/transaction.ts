import { AsyncLocalStorage } from 'node:async_hooks';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import type { Answer, Connection, Driver, Statement, Texts } from './driver.js';
import { DatabaseError, explained, isDisconnection, stateOf } from './errors.js';
import type { DatabaseSettings } from './options.js';
import { patiently, Turns } from './waiting.js';

type Task = () => unknown;

interface Effect {
  readonly run: Task;
  /** Names the row, if the task tells of an update. */
  readonly updated?: string;
}

/** What one write has left to do once the outermost transaction has committed. */
export interface CommitEffects {
  events: Effect[];
  hooks: Effect[];
  /** What it does instead if it is rolled back. */
  readonly undo?: Task;
}

/** Where statements run: on any free connection, or inside a transaction. */
export abstract class Session {
  abstract readonly pool: ConnectionPool;

  abstract run(statement: Statement): Promise<Answer>;

  /** Runs `work` all or nothing: in a transaction, or inside one in a savepoint. */
  abstract atomically<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T>;

  /** As `atomically`, for the user's code, which may hold on to this session. */
  atomicallyForUser<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    return this.atomically(work);
  }

  /**
   * The rows of one of our own statements.
   *
   * @param answers What some SQLSTATEs mean for this statement.
   */
  async rows(
    { sql, values, hasOnePlan }: Omit<Statement, 'isOurs'>,
    answers?: Readonly<Record<string, () => Error>>,
  ): Promise<Texts[]> {
    try {
      // Our statements select nothing but text.
      return (await this.run({ sql, values, hasOnePlan, isOurs: true })).rows as Texts[];
    } catch (error) {
      throw answers?.[stateOf(error) ?? '']?.() ?? explained(error);
    }
  }
}

/** The connections to one database. */
export class ConnectionPool extends Session {
  readonly pool = this;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly driver: Driver,
    readonly settings: DatabaseSettings,
  ) {
    super();
  }

  async run(statement: Statement): Promise<Answer> {
    const connection = await this.connect();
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

  atomically<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    return new Transaction(this).complete(work);
  }

  connect(): Promise<Connection> {
    if (this.closing) return Promise.reject(new DatabaseError('The database is closed.'));
    return patiently('connection', this.driver.connect(), (late) => late.release());
  }

  async runOn(connection: Connection, statement: Statement): Promise<Answer> {
    const { onQuery } = this.settings;
    const start = onQuery ? performance.now() : 0;
    try {
      return await connection.query(statement);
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
    this.closing ??= this.driver.close();
    return this.closing;
  }
}

/** A transaction, or a savepoint in one. It begins at its first statement, so one that runs none costs nothing. */
export class Transaction extends Session {
  /** In the order of the statements. A write takes its place here before its hooks run, and fills it later. */
  readonly effects: CommitEffects[] = [];
  /** A savepoint has the connection to itself, or its rollback would undo what others did meanwhile. */
  private readonly turns = new Turns();
  private connection: Promise<Connection> | undefined;
  private failure: { error: unknown } | undefined;
  private isOver = false;
  /** Whether it needs no savepoint, since nothing came before it: to undo it is to undo the whole. */
  private isFirst = false;
  /** Gives the open savepoint to the code that runs inside it. */
  private opened: AsyncLocalStorage<Transaction> | undefined;

  constructor(
    readonly pool: ConnectionPool,
    private readonly outer?: Transaction,
  ) {
    super();
  }

  async run(statement: Statement): Promise<Answer> {
    const { delegate } = this;
    if (delegate) return delegate.run(statement);
    const end = await patiently('turn', this.turns.take(), (late) => late());
    try {
      return await this.pool.runOn(await this.begin(), statement);
    } catch (error) {
      this.failure ??= { error };
      throw error;
    } finally {
      end();
    }
  }

  async atomically<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    const { delegate } = this;
    if (delegate) return delegate.atomically(work);
    const end = await patiently('turn', this.turns.take(), (late) => late());
    return new Transaction(this.pool, this).complete(work).finally(end);
  }

  /** What `work` asks of this transaction, as through an injected repository, joins the savepoint that it would wait for. */
  override atomicallyForUser<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    const { delegate } = this;
    if (delegate) return delegate.atomicallyForUser(work);
    return this.atomically(async (inside) => {
      const opened = new AsyncLocalStorage<Transaction>();
      this.opened = opened;
      try {
        return await opened.run(inside, work, inside);
      } finally {
        // While one is enabled, it slows every promise of the process.
        opened.disable();
      }
    });
  }

  /** Changes a setting until the transaction ends, so that a pooler cannot hand it on. */
  async setLocal(name: string, value: string): Promise<void> {
    await this.rows({ sql: 'select set_config($1::text, $2::text, true)', values: [name, value] });
  }

  async complete<T>(work: (inside: Transaction) => MaybePromise<T>): Promise<T> {
    let result: T;
    try {
      result = await work(this);
      await this.settle();
      // PostgreSQL would answer the commit with a rollback, and no error.
      if (this.failure) throw explained(this.failure.error);
    } catch (error) {
      await this.settle();
      for (const { undo } of this.effects) undo?.();
      await this.undo().catch(() => {});
      throw error;
    }
    if (!this.isFirst) await this.end([this.outer ? 'release savepoint nested' : 'commit']);
    if (this.outer) for (const each of this.effects) this.outer.effects.push(each);
    else await runCommitEffects(this.effects);
    return result;
  }

  /** What comes too late is no part of it, as the fields below a mutation's result are not. */
  private get delegate(): Session | undefined {
    return this.opened?.getStore() ?? (this.isOver ? (this.outer ?? this.pool) : undefined);
  }

  /** Waits for what was started and not awaited. */
  private async settle(): Promise<void> {
    this.isOver = true;
    (await this.turns.take())();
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
    if (!this.connection && this.outer && !this.outer.connection) {
      this.isFirst = true;
      this.connection = this.outer.begin();
    }
    this.connection ??= (async () => {
      const connection = await (this.outer ? this.outer.begin() : this.pool.connect());
      try {
        await this.pool.runOn(connection, { sql: this.outer ? 'savepoint nested' : 'begin', values: [], isOurs: true });
        return connection;
      } catch (error) {
        if (this.outer) this.outer.failure ??= { error };
        else connection.release(true);
        throw error;
      }
    })();
    return this.connection;
  }

  private async end(statements: readonly string[]): Promise<void> {
    if (!this.connection) return;
    const connection = await this.connection;
    let isBroken = false;
    try {
      for (const sql of statements) await this.pool.runOn(connection, { sql, values: [], isOurs: true });
    } catch (error) {
      isBroken = true;
      if (this.outer) this.outer.failure ??= { error };
      throw explained(error);
    } finally {
      if (!this.outer) connection.release(isBroken);
    }
  }
}

/** Events go first, since a hook may write. They go together, or an engine that is down would keep the answer waiting for each. */
async function runCommitEffects(effects: readonly CommitEffects[]): Promise<void> {
  await Promise.all(effects.flatMap(({ events }) => events.map(({ run }) => logging(run))));
  for (const { run } of effects.flatMap(({ hooks }) => hooks)) await logging(run);
}

/** Runs what has nobody left to fail. */
async function logging(task: Task): Promise<void> {
  try {
    await task();
  } catch (error) {
    console.error(error);
  }
}
