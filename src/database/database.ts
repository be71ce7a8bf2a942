import { fileURLToPath } from 'node:url';
import type { ClassLike } from '../../core/language/classes.js';
import { isObject } from '../../core/language/classes.js';
import { isPromise } from '../../core/language/maybe-async.js';
import type { Isolating } from '../../core/marks/isolation.js';
import { checkedIsolating } from '../../core/marks/isolation.js';
import type { Execution } from '../../core/request/execution.js';
import type { Scope } from '../../core/request/scope.js';
import { ChangeTopics } from './changes/topics.js';
import type { Statement } from './connection/driver.js';
import { DatabaseError } from './connection/errors.js';
import { openPool } from './connection/opening.js';
import type { DatabaseOptions, QueryEvent } from './connection/options.js';
import { databaseSettingsFrom } from './connection/options.js';
import { ConnectionPool } from './connection/pool.js';
import type { Pool } from './connection/postgres.js';
import { driverOver } from './connection/postgres.js';
import type { Session } from './connection/session.js';
import { Share } from './connection/share.js';
import { filesIn } from './migrations/files.js';
import type { MigrationReport } from './migrations/runner.js';
import { applyFiles } from './migrations/runner.js';
import type { SyncReport } from './migrations/sync.js';
import { syncTables } from './migrations/sync.js';
import type { Caller } from './policy/caller.js';
import { unrestrictedCaller } from './policy/caller.js';
import { TableRepository } from './repository.js';
import type { Repository } from './repository-type.js';
import { findIn, readCatalog } from './schema/catalog.js';
import type { Table } from './schema/table.js';
import { faultOf, verifyAll } from './schema/verify.js';
import { printTemplate } from './sql/printer.js';

/** @internal All that is known of one database, whichever transaction a `Database` is bound to. */
export interface DatabaseState {
  readonly session: Session;
  /** The tables of each build that was given the database, by their class or else by themselves. */
  readonly tables: Map<object, Table>;
  /** For each table, how its build runs hooks. */
  readonly hooks: Map<Table, (session: Session, scope: Scope | undefined) => Caller['runHook']>;
  readonly topics: ChangeTopics;
  /** The field that this `Database` was given to. Hooks can ask for its caller, and writes renew its rules. */
  readonly scope?: Scope;
}

const STATE: unique symbol = Symbol.for('graphql-model-builder.database');

export const OVER: unique symbol = Symbol('over');

/** A PostgreSQL database. Give it to `SchemaBuilder.build`. As a parameter of a method, it is bound to the field's transaction. */
export class Database {
  /** Never set: it lets the reader recognise this type. */
  declare readonly __graphql?: 'Database';
  readonly #state: DatabaseState;

  private constructor(state: DatabaseState) {
    this.#state = state;
  }

  /** @internal */
  get [STATE](): DatabaseState {
    return this.#state;
  }

  /** @internal */
  within(session: Session, scope?: Scope): Database {
    return new Database({ ...this.#state, session, scope });
  }

  /** @internal */
  static [OVER](pool: ConnectionPool): Database {
    return new Database({
      session: pool,
      tables: new Map(),
      hooks: new Map(),
      topics: new ChangeTopics(pool.settings.engine),
    });
  }

  /**
   * Opens `postgres://...` through `pg`, or a folder such as `./data`, or `'memory:'`, through the embedded PGlite.
   *
   * @example
   * const database = await Database.open(process.env.DATABASE_URL ?? './data');
   */
  static async open(url: string | URL | undefined, options: DatabaseOptions = {}): Promise<Database> {
    const settings = databaseSettingsFrom(options);
    return Database[OVER](await openPool(url instanceof URL ? url.href : url, settings));
  }

  /** Uses the application's own `pg` pool, which is neither reconfigured nor ended. */
  static from(
    pool: { connect(): Promise<object> },
    options: Omit<DatabaseOptions, 'poolSize' | 'embedded'> = {},
  ): Database {
    if (typeof pool?.connect !== 'function' || 'processID' in pool)
      throw new TypeError('Database.from takes a Pool of the package pg.');
    if ('poolSize' in options)
      throw new TypeError('poolSize is no option of Database.from. Set max on the pool itself.');
    const settings = databaseSettingsFrom(options);
    // The public type leaves out pg's overloads, which differ between its versions.
    return Database[OVER](new ConnectionPool(driverOver(pool as Pool, settings), settings));
  }

  /** Creates what the tables of the builds so far lack, in one transaction. It loses no data. */
  async sync(): Promise<SyncReport> {
    const all = [...this.#state.tables.values()];
    if (all.length === 0)
      throw new DatabaseError(
        'This database knows no table yet. Call sync after SchemaBuilder.build(source, { database }).',
      );
    // A later build's class for a table takes the place of an earlier one's.
    return syncTables(this.#state.session, [...new Map(all.map((table) => [table.quoted, table])).values()], all);
  }

  /** Applies the pending files of a folder, in order. It needs no model, and any number of processes may call it at once. */
  async migrate(folder: string | URL = './migrations'): Promise<MigrationReport> {
    const { session, tables } = this.#state;
    const report = await applyFiles(session, filesIn(folder instanceof URL ? fileURLToPath(folder) : folder));
    // Another process may have applied them since the build.
    for (const table of tables.values()) table.isVerified = false;
    await verifyAll(session, [...tables.values()]);
    return report;
  }

  /** A repository without rules, for authorizers and seeds. With `deleted`, it sees softly deleted rows, and deletes for good. */
  unrestricted<T>(
    type: ClassLike<T>,
    { hooks = true, deleted = false, ...unknown }: { readonly hooks?: boolean; readonly deleted?: boolean } = {},
  ): Repository<T> {
    if (typeof hooks !== 'boolean' || typeof deleted !== 'boolean' || Object.keys(unknown).length > 0)
      throw new TypeError('unrestricted takes { hooks: boolean, deleted: boolean }.');
    const table = this.#state.tables.get(type);
    if (!table)
      throw new TypeError(
        `${type?.name} is no table of this database. Give it @Table, and build the model with { database } first.`,
      );
    const { session, scope, hooks: suppliers } = this.#state;
    const hooksOf = (inner: Session): Caller['runHook'] => suppliers.get(table)?.(inner, scope) ?? (() => {});
    // The rows of this table are instances of T.
    return new TableRepository(
      table,
      unrestrictedCaller(session, hooks ? hooksOf : undefined, () => this.#renew(), deleted ? 'any' : 'live'),
    ) as unknown as Repository<T>;
  }

  /** Runs a statement, with its values bound. No rule applies. */
  async sql<Row = Record<string, unknown>>(parts: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> {
    if (!Array.isArray(parts?.raw))
      throw new TypeError('sql is a template tag, so that values are bound: database.sql`select ...`.');
    const statement = printTemplate(parts, values);
    const { session } = this.#state;
    const writes = mayWrite(statement);
    const { rows } = await (writes ? session : session.forReading).run(statement);
    if (writes) this.#renew();
    // The caller says what its statement selects.
    return (rows ?? []) as Row[];
  }

  /** Runs `work` all or nothing. Outside a mutation field, only the `Database` that it is given belongs to the transaction. */
  transaction<T>(work: (database: Database) => T | PromiseLike<T>, options: Isolating = {}): Promise<T> {
    const { session } = this.#state;
    const opening = checkedIsolating('transaction', options);
    if (opening.isolation && session.holdsLocks)
      throw new TypeError(
        'A transaction inside another has its isolation. Set that on the mutation or the outer transaction.',
      );
    session.lend();
    const done = session.atomically((inside) => {
      inside.lend();
      return work(new Database({ ...this.#state, session: inside }));
    }, opening);
    // A rule that was made inside may rest on rows that are now rolled back.
    return this.#state.scope ? done.finally(() => this.#renew()) : done;
  }

  /** @internal The transaction of a mutation field. */
  forField<T>(work: (database: Database) => T | PromiseLike<T>, isolating: Isolating): Promise<T> {
    const state = this.#state;
    return state.session.atomically((session) => work(new Database({ ...state, session })), {
      ...isolating,
      hasResult: true,
    });
  }

  /** @internal The same database, with one operation's share of its pool. */
  forOperation(execution: Execution | undefined, isLasting: boolean): Database {
    const { session } = this.#state;
    return session instanceof ConnectionPool ? this.within(new Share(session, execution, isLasting)) : this;
  }

  /** @internal Whether it answers, and has the tables and columns of its builds. */
  async isReady(): Promise<boolean> {
    const { session, tables } = this.#state;
    const all = [...tables.values()];
    const catalog = await readCatalog(
      session,
      all.map(({ model }) => model.name),
    );
    return all.every(({ model, columns }) => {
      const found = findIn(catalog, model);
      return (
        found &&
        columns.every(
          (column) =>
            !faultOf(
              column,
              found.columns.find(({ name }) => name === column.name),
            ),
        )
      );
    });
  }

  /** @internal Tells one more listener of every statement. */
  listen(listener: (query: QueryEvent) => void): void {
    const { settings } = this.#state.session.pool;
    const { onQuery } = settings;
    Object.assign(settings, { onQuery: (query: QueryEvent) => [listener(query), onQuery?.(query)].at(-1) });
  }

  close(): Promise<void> {
    return this.#state.session.pool.close();
  }

  #renew(): void {
    const { scope } = this.#state;
    scope?.services.renew(scope);
  }
}

/** @internal A `Database` of any copy of this package. */
export function asDatabase(database: unknown): Database {
  // Only that class has this key.
  if (isObject(database) && STATE in database) return database as unknown as Database;
  throw new TypeError(`options.database is a Database.${isPromise(database) ? ' Await Database.open first.' : ''}`);
}

/** @internal */
export function insideOf(database: unknown): DatabaseState {
  return asDatabase(database)[STATE];
}

const INERT = /'[^']*'|"[^"]*"|--.*|\/\*[\s\S]*?\*\/|\bfor\s+(?:no\s+key\s+)?update\b/gi;

/** Whether the user's statement has a word that writes. To take a read for a write costs only that rules are made again. */
function mayWrite({ sql }: Statement): boolean {
  return /\b(?:insert|update|delete|merge|truncate|call)\b|^\s*do\b/i.test(sql.replace(INERT, ' '));
}
