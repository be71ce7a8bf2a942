/** A step of a request makes a promise only when the user's code does. */
export type MaybePromise<T> = T | PromiseLike<T>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  // Reading a property of any value is safe once null and undefined are out.
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Goes on with `value` now, or when it settles. */
export function after<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  // A foreign thenable, such as a query builder, need not return a promise from `then`.
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `Promise.all(items.map(step))`, without the promise when no step makes one. */
export function mapAll<T, R>(
  items: readonly T[],
  step: (item: T, index: number) => MaybePromise<R>,
): MaybePromise<R[]> {
  const results: MaybePromise<R>[] = [];
  let pending = false;
  try {
    for (const item of items) {
      const result = step(item, results.length);
      pending ||= isPromise(result);
      results.push(result);
    }
  } catch (error) {
    // Nobody will await the steps already started, and an unhandled rejection ends the process.
    if (pending) Promise.allSettled(results);
    throw error;
  }
  // `pending` says whether any result is a promise.
  return pending ? Promise.all(results) : (results as R[]);
}

/** Whether `work` ends within this time. It goes on either way, and its failure within that time is thrown. */
export function isInTime(work: PromiseLike<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, false);
    Promise.resolve(work)
      .then(() => resolve(true), reject)
      .finally(() => clearTimeout(timer));
  });
}
