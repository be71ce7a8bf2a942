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

type Step = IteratorResult<ExecutionResult>;

/** What all the mappings of one stream have in common. */
interface Source {
  readonly iterator: AsyncIterator<ExecutionResult>;
  readonly onEnd: (() => void)[];
  isOver: boolean;
}

interface Stage {
  onResult(result: ExecutionResult): ExecutionResult;
  mapError(error: unknown): unknown;
}

/** A mapping of a mapping is one stream with one more stage, so an event costs one promise however many there are. */
class MappedStream implements ResultStream {
  constructor(
    readonly source: Source,
    readonly stages: readonly Stage[],
  ) {}

  static of(stream: AsyncIterable<ExecutionResult>): MappedStream {
    if (stream instanceof MappedStream) return stream;
    return new MappedStream({ iterator: stream[Symbol.asyncIterator](), onEnd: [], isOver: false }, []);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Step> {
    if (this.source.isOver) return Promise.resolve(DONE);
    try {
      return Promise.resolve(this.source.iterator.next()).then(this.pass, this.fail);
    } catch (error) {
      return Promise.reject(error).catch(this.fail);
    }
  }

  async return(): Promise<Step> {
    // The subscriber has left, so a failure to close has nobody to go to.
    if (this.end()) await (async () => this.source.iterator.return?.())().catch(() => {});
    return DONE;
  }

  /** Whether it was still open. */
  private end(): boolean {
    if (this.source.isOver) return false;
    this.source.isOver = true;
    for (const listener of this.source.onEnd) listener();
    return true;
  }

  private readonly pass = (step: Step): Step => {
    if (step.done) {
      this.end();
      return DONE;
    }
    let { value } = step;
    let passed = 0;
    try {
      for (const { onResult } of this.stages) {
        value = onResult(value);
        passed++;
      }
    } catch (error) {
      return this.fail(error, passed);
    }
    return { done: false, value };
  };

  private readonly fail = (thrown: unknown, first = 0): never => {
    this.return();
    throw this.stages.slice(first).reduce((error, { mapError }) => mapError(error), thrown);
  };
}

/** Changes each result of a stream, and the error that ends it. Unlike a generator, it can be closed while it waits. */
export function mapStream(
  stream: AsyncIterable<ExecutionResult>,
  onResult: Stage['onResult'],
  mapError: Stage['mapError'] = (error) => error,
): ResultStream {
  const { source, stages } = MappedStream.of(stream);
  return new MappedStream(source, [...stages, { onResult, mapError }]);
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
export function untilEnded(stream: ResultStream, onEnd: () => void): ResultStream {
  const mapped = MappedStream.of(stream);
  if (mapped.source.isOver) onEnd();
  else mapped.source.onEnd.push(onEnd);
  return mapped;
}
