import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { isInTime } from '../../../core/language/maybe-async.js';
import { limitExceeded } from '../../../core/request/request-errors.js';
import type { Connection, Driver, Statement } from './driver.js';
import { importDriver } from './driver.js';
import { DatabaseError } from './errors.js';
import type { Wire } from './named-statements.js';
import { statementName } from './named-statements.js';
import type { DatabaseSettings } from './options.js';

/** The part of a `pg` pool that is used. */
export interface Pool {
  readonly options?: { readonly max?: number };
  connect(): Promise<PoolClient>;
}

export interface PoolClient {
  readonly connection?: Wire & { readonly stream?: Duplex };
  readonly processID?: number;
  query(config: { text: string }): Promise<{ rows: unknown[] }>;
  release(isBroken?: boolean): void;
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
}

interface OwnPool extends Pool {
  on(event: 'error', listener: () => void): unknown;
  end(): Promise<void>;
}

/** How much longer than for a statement the answer to a commit is awaited. A server that hangs would never give one. */
const COMMIT_GRACE_MS = 10_000;

export async function openPostgres(url: string, settings: DatabaseSettings): Promise<Driver> {
  // A Unix socket's URL has no host.
  if (!URL.canParse(url.replace('@/', '@socket/')))
    throw new DatabaseError(
      'The URL of the database is malformed. In its password, write characters such as / and # percent-encoded.',
    );
  const pg = await importDriver<{ default: { Pool: new (config: object) => OwnPool } }>('pg');
  const pool = new pg.default.Pool({
    connectionString: url,
    max: settings.poolSize,
    connectionTimeoutMillis: 11_000,
    allowExitOnIdle: true,
  });
  // Unheard, an idle connection's error ends the process. The pool drops that connection by itself.
  pool.on('error', ignore);
  return { ...driverOver(pool, settings, true), close: () => pool.end() };
}

/** @param isOwn Nobody else uses the pool, and so nobody can discard its statements. */
export function driverOver(pool: Pool, { prepare, statementTimeoutMs }: DatabaseSettings, isOwn = false): Driver {
  const direct = new WeakMap<PoolClient, boolean>();
  return {
    size: pool.options?.max ?? 10,
    async connect() {
      const client = await pool.connect().catch((error) => {
        // Only its words are kept, since an error of the URL's parser holds the URL.
        const reason = reasonOf(error instanceof AggregateError ? error.errors[0] : error);
        throw new DatabaseError(`The database cannot be reached: ${reason}.`);
      });
      client.on('error', ignore);
      const connection = connectionOver(
        client,
        statementTimeoutMs,
        ({ isOurs, values, hasOnePlan }) =>
          isOurs && values.length > 0 && (prepare ?? (hasOnePlan && direct.get(client))),
      );
      if (isOwn && prepare === undefined && !direct.has(client)) direct.set(client, await isDirect(client, connection));
      return connection;
    },
    close: async () => {},
  };
}

/** How long a statement is given to end once it is cancelled. PgBouncer passes a cancel on only while its client is there. */
const CANCEL_GRACE_MS = 1000;

function connectionOver(
  client: PoolClient,
  timeoutMs: number,
  isNamed: (statement: Statement) => boolean | undefined,
): Connection {
  let stopRunning: ((error: Error) => void) | undefined;
  /** Settles once a statement that was stopped has ended. A cancel may arrive late, so the connection serves nobody else. */
  let stopping: Promise<unknown> | undefined;
  const query: Connection['query'] = (statement, receive) =>
    new Promise((resolve, reject) => {
      if (stopping) throw new DatabaseError('The connection was given up after its statement was stopped.');
      const { sql, values, isOurs, isCommit, isUnlimited } = statement;
      const config = {
        text: sql,
        values,
        name: isNamed(statement) ? statementName(client, sql) : undefined,
        rowMode: isOurs ? 'array' : undefined,
      };
      const answer = client.query(config);
      const socket = receive && client.connection?.stream;
      const stop = (error: Error): void => {
        finish();
        if (!isCommit) cancel(client);
        stopping = isInTime(answer.catch(ignore), CANCEL_GRACE_MS);
        reject(error);
      };
      const count = ({ length }: Uint8Array): void => {
        const refusal = receive?.(length);
        if (!refusal) return;
        stop(refusal);
        // What is on its way must not pile up.
        socket?.pause();
      };
      // The server's own timeout is a setting of the session, which PgBouncer refuses or hands on to other clients.
      const ms = timeoutMs + (isCommit ? COMMIT_GRACE_MS : 0);
      const timer =
        isUnlimited || ms >= 2 ** 31
          ? undefined
          : setTimeout(
              () => stop(limitExceeded('statementTimeoutMs', `A statement exceeded the limit of ${ms} ms.`)),
              ms,
            );
      const finish = (): void => {
        clearTimeout(timer);
        socket?.off('data', count);
        if (stopRunning === stop) stopRunning = undefined;
      };
      socket?.on('data', count);
      stopRunning = statement.isControl ? undefined : stop;
      answer.then(
        (result) => {
          finish();
          resolve(result);
        },
        (error) => {
          finish();
          reject(error);
        },
      );
    });
  return {
    query,
    stop: (error) => stopRunning?.(error),
    release(isBroken) {
      if (stopping)
        return void stopping.then(() => {
          client.connection?.stream?.destroy();
          client.release(true);
        });
      if (!isBroken) client.off('error', ignore);
      client.release(isBroken);
    },
  };
}

/** A pooler gives its clients a process id of its own making, since they have no one process on the server. */
async function isDirect(client: PoolClient, connection: Connection): Promise<boolean> {
  // If it fails, so will the statement that the connection is wanted for.
  const [row] = (
    await connection
      .query({ sql: 'select pg_backend_pid() as id', values: [], isOurs: false })
      .catch(() => ({ rows: [] }))
  ).rows;
  return isObject(row) && Number(row.id) === client.processID;
}

/** Sends the protocol's CancelRequest, for which `pg` has no public call. */
function cancel(client: object): void {
  const [host, port, id, key] = ['host', 'port', 'processID', 'secretKey'].map((name) => Reflect.get(client, name));
  if (typeof host !== 'string' || typeof id !== 'number' || typeof key !== 'number') return;
  const message = Buffer.alloc(16);
  for (const [index, word] of [16, 80_877_102, id, key].entries()) message.writeInt32BE(word, index * 4);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket
    .on('error', ignore)
    .setTimeout(5000, () => socket.destroy())
    .unref()
    .resume()
    .write(message);
}

function ignore(): void {}
