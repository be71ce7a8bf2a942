import type { Isolating } from '../../../core/marks/isolation.js';
import { checkedIsolating } from '../../../core/marks/isolation.js';
import type { Engine } from '../../pubsub/topic.js';

/** A statement that has been run, or has failed. */
export interface QueryEvent {
  readonly sql: string;
  readonly values: readonly unknown[];
  readonly ms: number;
}

export interface DatabaseOptions extends Isolating {
  /** The most connections to a server. The default is 10. */
  readonly poolSize?: number;
  /** When a statement on a server is cancelled. The default is 30,000. */
  readonly statementTimeoutMs?: number;
  /** The most rows that one operation may read. The default is 100,000. */
  readonly maxRows?: number;
  /** Carries changes to `watch` between processes, such as a `RedisPubSub`. Without one, they stay in this process. */
  readonly engine?: Engine;
  /** Is told of every statement. */
  readonly onQuery?: (query: QueryEvent) => void;
  /**
   * With `true`, all statements are named, which is quicker, and which some poolers forbid. With `false`, none is. By
   * default those that find rows by key are, on a connection of our own that no pooler stands in.
   */
  readonly prepare?: boolean;
  /** Allows the embedded database under `NODE_ENV=production`. */
  readonly embedded?: boolean;
}

export type DatabaseSettings = DatabaseOptions &
  Required<Pick<DatabaseOptions, 'poolSize' | 'statementTimeoutMs' | 'maxRows' | 'retries'>>;

const KINDS: Readonly<Record<Exclude<keyof DatabaseOptions, keyof Isolating>, string>> = {
  poolSize: 'number',
  statementTimeoutMs: 'number',
  maxRows: 'number',
  engine: 'object',
  onQuery: 'function',
  prepare: 'boolean',
  embedded: 'boolean',
};

export function databaseSettingsFrom({ isolation, retries = 10, ...options }: DatabaseOptions): DatabaseSettings {
  checkedIsolating('A Database', { isolation, retries });
  for (const [name, value] of Object.entries(options)) {
    const kind: unknown = Object.hasOwn(KINDS, name) && Reflect.get(KINDS, name);
    if (!kind)
      throw new TypeError(
        `${name} is no option of a Database. Use one of: ${Object.keys(KINDS).join(', ')}, isolation, retries.`,
      );
    if (value !== undefined && (typeof value !== kind || (kind === 'number' && !(Number(value) >= 1))))
      throw new TypeError(
        `The option ${name} of a Database must be ${kind === 'number' ? 'a number, 1 or more' : `of the type ${kind}`}.`,
      );
  }
  const { poolSize = 10, statementTimeoutMs = 30_000, maxRows = 100_000 } = options;
  return { ...options, poolSize, statementTimeoutMs, maxRows, isolation, retries };
}
