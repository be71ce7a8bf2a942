import type { ExecutionResult } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import type { MaybePromise } from '../../core/language/maybe-async.js';
import { after } from '../../core/language/maybe-async.js';

export type ResultStream = AsyncIterableIterator<ExecutionResult> & {
  return(): Promise<IteratorResult<ExecutionResult>>;
};

export function isStream(
  outcome: ExecutionResult | AsyncIterable<ExecutionResult>,
): outcome is AsyncIterable<ExecutionResult> {
  return Symbol.asyncIterator in outcome;
}

const DONE = { done: true, value: undefined } as const;

/**
 * Changes each result of a stream, and the error that ends it. Unlike a generator, it can be closed while it waits.
 *
 * @param onError Gives a last result, or throws.
 */
export function mapStream(
  source: AsyncIterable<ExecutionResult>,
  onResult: (result: ExecutionResult) => ExecutionResult,
  onError: (error: unknown) => ExecutionResult = (error) => {
    throw error;
  },
): ResultStream {
  const iterator = source[Symbol.asyncIterator]();
  let isOver = false;
  const stream: ResultStream = {
    [Symbol.asyncIterator]: () => stream,
    async next() {
      try {
        const step = isOver ? DONE : await iterator.next();
        return step.done ? DONE : { done: false, value: onResult(step.value) };
      } catch (error) {
        stream.return();
        return { done: false, value: onError(error) };
      }
    },
    async return() {
      if (isOver) return DONE;
      isOver = true;
      // The subscriber has left, so a failure to close has nobody to go to.
      await Promise.resolve(iterator.return?.()).catch(() => {});
      return DONE;
    },
  };
  return stream;
}

/** A result for each event of a subscription's stream. */
export function resultsOf(events: unknown, answer: (event: unknown) => MaybePromise<ExecutionResult>): ResultStream {
  const open = isObject(events) ? events[Symbol.asyncIterator] : undefined;
  if (typeof open !== 'function') throw new TypeError('A subscription field must return an AsyncIterable.');
  const iterator: AsyncIterator<unknown> = open.call(events);
  const stepOf = (value: ExecutionResult): IteratorResult<ExecutionResult> => ({ done: false, value });
  const stream: ResultStream = {
    [Symbol.asyncIterator]: () => stream,
    next: () => Promise.resolve(iterator.next()).then((step) => (step.done ? DONE : after(answer(step.value), stepOf))),
    async return() {
      await iterator.return?.();
      return DONE;
    },
  };
  return stream;
}

/** The same stream, which calls `onEnd` when it has ended, failed or been closed. */
export function untilEnded(source: ResultStream, onEnd: () => void): ResultStream {
  const stream: ResultStream = {
    [Symbol.asyncIterator]: () => stream,
    async next() {
      let step: IteratorResult<ExecutionResult> = DONE;
      try {
        step = await source.next();
        return step;
      } finally {
        if (step.done) onEnd();
      }
    },
    return() {
      onEnd();
      return source.return();
    },
  };
  return stream;
}
