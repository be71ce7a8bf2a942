import type { ConnectionPool } from '../../database/connection/pool.js';
// The embedded database takes a second to open, so the watcher keeps it, and lends it to one run after another.

import type { ChildProcess } from 'node:child_process';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { asError } from '../../../core/request/request-errors.js';
import type { Answer, Connection, Driver, Statement } from '../../database/connection/driver.js';

type Ask =
  { readonly open: string } | { readonly query: Statement } | { readonly connect: true } | { readonly release: true };

interface Question {
  readonly lending: number;
  readonly ask: Ask;
}

interface Reply {
  readonly lending: number;
  readonly rows?: unknown[];
  /** A clone of an error keeps none of its members, and SQLSTATE is one. */
  readonly error?: { readonly name: string; readonly message: string };
}

/** The watcher's side. */
export class Lender {
  private kept: { readonly url: string; readonly pool: ConnectionPool } | undefined;
  private returned: Promise<unknown> = Promise.resolve();

  /** A run that ends in a transaction has it rolled back before the next one's turn. */
  serve(child: ChildProcess): void {
    let held: Connection | undefined;
    let hasEnded = false;
    const answer = async (ask: Ask): Promise<unknown[] | undefined> => {
      if ('query' in ask) return (await held?.query(ask.query))?.rows;
      if ('open' in ask) await this.open(ask.open);
      else if ('connect' in ask) {
        const connection = await this.kept?.pool.connect();
        if (hasEnded) connection?.release();
        else held = connection;
      } else {
        held?.release();
        held = undefined;
      }
      return undefined;
    };
    child.on('message', async (message: Question) => {
      if (!isObject(message) || !('lending' in message)) return;
      const outcome = await answer(message.ask).then(
        (rows) => ({ rows }),
        (error) => ({ error: plainError(error) }),
      );
      if (child.connected) child.send({ lending: message.lending, ...outcome }, () => {});
    });
    child.once('exit', () => {
      hasEnded = true;
      this.returned = Promise.resolve(held?.query({ sql: 'rollback', values: [], isOurs: true }))
        .catch(() => {})
        .then(() => held?.release());
    });
  }

  /** After a failed run too, since its remedy may be to remove the folder or to migrate it. */
  async close(): Promise<void> {
    const { kept } = this;
    this.kept = undefined;
    await this.returned;
    await kept?.pool.close();
  }

  private async open(url: string): Promise<void> {
    if (this.kept?.url === url && url !== 'memory:') return;
    await this.close();
    const [{ openPool }, { databaseSettingsFrom }] = await Promise.all([
      import('../../database/connection/opening.js'),
      import('../../database/connection/options.js'),
    ]);
    this.kept = { url, pool: await openPool(url, databaseSettingsFrom({})) };
  }
}

function plainError(error: unknown): Reply['error'] {
  const members = Object.entries(isObject(error) ? error : {}).filter(([, value]) => typeof value === 'string');
  return { ...Object.fromEntries(members), name: asError(error).name, message: reasonOf(error) };
}

/** A run's side: the driver of a database that the watcher has opened. */
export async function borrow(url: string): Promise<Driver> {
  const waiting = new Map<number, (reply: Reply) => void>();
  let count = 0;
  process.on('message', (reply: Reply) => waiting.get(reply?.lending)?.(reply));
  const call = async (ask: Ask): Promise<Answer> => {
    const lending = ++count;
    const { rows = [], error } = await new Promise<Reply>((resolve, reject) => {
      waiting.set(lending, resolve);
      process.send?.({ lending, ask }, (failure: Error | null) => failure && reject(failure));
    }).finally(() => waiting.delete(lending));
    if (error) throw Object.assign(new Error(), error);
    return { rows };
  };
  await call({ open: url });
  return {
    isEmbedded: true,
    size: 1,
    async connect() {
      await call({ connect: true });
      return { query: (query) => call({ query }), release: () => void call({ release: true }).catch(() => {}) };
    },
    close: async () => {},
  };
}
