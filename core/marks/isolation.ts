export const ISOLATION_LEVELS = ['read committed', 'serializable'] as const;

/** How a transaction meets those that run beside it. */
export interface Isolating {
  /** With `'serializable'`, one that loses a race runs again. By default, the database's own level. */
  readonly isolation?: (typeof ISOLATION_LEVELS)[number];
  /** How often it runs again before it fails with `CONFLICT`. The default is 10. */
  readonly retries?: number;
}

/** Throws for any other option too: a misspelt `isolation` must not pass for the default. */
export function checkedIsolating(taker: string, { isolation, retries, ...unknown }: Isolating): Isolating {
  if (
    (isolation !== undefined && !ISOLATION_LEVELS.includes(isolation)) ||
    (retries !== undefined && !(Number.isSafeInteger(retries) && retries >= 0)) ||
    Object.keys(unknown).length > 0
  )
    throw new TypeError(`${taker} takes { isolation: 'serializable' | 'read committed', retries: 0 or more }`);
  return { isolation, retries };
}
