import { connect } from 'node:net';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { limitExceeded } from '../../../core/request/request-errors.js';
import type { Answer, Driver, Statement } from './driver.js';
import { importDriver } from './driver.js';
import { DatabaseError } from './errors.js';
import type { Wire } from './named-statements.js';
import { statementName } from './named-statements.js';
import type { DatabaseSettings } from './options.js';

/** The part of a `pg` pool that is used. */
export interface Pool {
  connect(): Promise<PoolClient>;
}

export interface PoolClient {
  readonly connection?: Wire;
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
    async connect() {
      const client = await pool.connect().catch((error) => {
        // Only its words are kept, since an error of the URL's parser holds the URL.
        const reason = reasonOf(error instanceof AggregateError ? error.errors[0] : error);
        throw new DatabaseError(`The database cannot be reached: ${reason}.`);
      });
      client.on('error', ignore);
      if (isOwn && prepare === undefined && !direct.has(client)) direct.set(client, await isDirect(client));
      const isNamed = ({ isOurs, values, hasOnePlan }: Statement): boolean | undefined =>
        isOurs && values.length > 0 && (prepare ?? (hasOnePlan && direct.get(client)));
      let isStuck = false;
      return {
        query(statement) {
          if (isStuck) return Promise.reject(new DatabaseError('The connection was given up after a timeout.'));
          const config = {
            text: statement.sql,
            values: statement.values,
            name: isNamed(statement) ? statementName(client, statement.sql) : undefined,
            rowMode: statement.isOurs ? 'array' : undefined,
          };
          const ms = statement.isUnlimited
            ? Number.POSITIVE_INFINITY
            : statementTimeoutMs + (statement.isCommit ? COMMIT_GRACE_MS : 0);
          return timed(client.query(config), ms, () => {
            isStuck = true;
            if (!statement.isCommit) cancel(client);
          });
        },
        release(isBroken) {
          if (!isBroken && !isStuck) client.off('error', ignore);
          client.release(isBroken || isStuck);
        },
      };
    },
    close: async () => {},
  };
}

/** A pooler gives its clients a process id of its own making, since they have no one process on the server. */
async function isDirect(client: PoolClient): Promise<boolean> {
  // If it fails, so will the statement that the connection is wanted for.
  const [row] = (await client.query({ text: 'select pg_backend_pid() as id' }).catch(() => ({ rows: [] }))).rows;
  return isObject(row) && Number(row.id) === client.processID;
}

/** The server's own timeout is a setting of the session, which PgBouncer refuses or hands on to other clients. */
function timed(answer: Promise<Answer>, ms: number, stop: () => void): Promise<Answer> {
  if (ms >= 2 ** 31) return answer;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      stop();
      reject(limitExceeded('statementTimeoutMs', `A statement exceeded the limit of ${ms} ms.`));
    }, ms);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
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
