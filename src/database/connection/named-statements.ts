import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

/** Clients can vary a statement without end, so a connection keeps this many, and drops the one that was used longest ago. */
const MOST = 500;

/** The part of a `pg` client's wire that closes a statement. `deallocate` would not pass through PgBouncer. */
export interface Wire {
  close(statement: { type: 'S'; name: string }): void;
  readonly parsedStatements: Record<string, string>;
}

const BY_CLIENT = new WeakMap<object, LRUCache<string, string>>();

/** The name under which an idle client is to prepare this text. Undefined once a client that cannot drop any is full. */
export function statementName(client: { readonly connection?: Wire }, text: string): string | undefined {
  const wire = client.connection;
  let names = BY_CLIENT.get(client);
  if (!names) {
    const dispose = (name: string): void => {
      wire?.close({ type: 'S', name });
      delete wire?.parsedStatements[name];
    };
    names = new LRUCache<string, string>({ max: MOST, dispose });
    BY_CLIENT.set(client, names);
  }
  if (!names.has(text) && (wire?.parsedStatements || names.size < MOST))
    names.set(text, createHash('sha256').update(text).digest('base64url'));
  return names.get(text);
}
