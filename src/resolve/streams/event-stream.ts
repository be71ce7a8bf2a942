import { isPromise } from '../../../core/language/maybe-async.js';
import type { StreamOptions } from '../../../core/marks/marks.js';
import { type EventSource, openSource } from './event-sources.js';

/** What `admit` answers for an event that the subscriber may not see. */
export const SKIP = Symbol('skip');

interface Read {
  resolve(result: IteratorResult<unknown>): void;
  reject(error: unknown): void;
}

const DONE = { done: true, value: undefined } as const;

/**
 * One subscriber's events, admitted one at a time and in order. It is no async generator, because a generator cannot be
 * closed while it waits.
 */
export class EventStream implements AsyncIterableIterator<unknown> {
  private readonly reads: Read[] = [];
  private readonly source: EventSource;
  private busy = false;
  private closed = false;

  /** @param admit Gives what to yield for an event, or `SKIP`, or a promise of either. A throw ends the stream. */
  constructor(
    stream: unknown,
    options: StreamOptions,
    private readonly admit: (event: unknown) => unknown,
  ) {
    this.source = openSource(stream, options, () => this.pump());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<unknown>> {
    if (this.closed) return Promise.resolve(DONE);
    return new Promise((resolve, reject) => {
      this.reads.push({ resolve, reject });
      this.pump();
    });
  }

  async return(): Promise<IteratorResult<unknown>> {
    this.close();
    return DONE;
  }

  async throw(error: unknown): Promise<IteratorResult<unknown>> {
    this.close();
    throw error;
  }

  /** Events are judged as they arrive while a read waits, so a burst of denied ones never fills the buffer. */
  private pump(): void {
    while (!this.busy && this.reads.length > 0) {
      const step = this.source.take();
      if (!step) return;
      if (step.kind === 'done') this.close();
      else if (step.kind === 'error') this.fail(step.error);
      else this.judge(step.value);
    }
  }

  private judge(event: unknown): void {
    this.busy = true;
    try {
      const admitted = this.admit(event);
      if (!isPromise(admitted)) this.deliver(admitted);
      else {
        const proceed = (ready: unknown): void => {
          this.deliver(ready);
          this.pump();
        };
        admitted.then(proceed, (error) => this.fail(error));
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private deliver(value: unknown): void {
    this.busy = false;
    if (value !== SKIP) this.reads.shift()?.resolve({ done: false, value });
  }

  private fail(error: unknown): void {
    this.reads.shift()?.reject(error);
    this.close();
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    for (const read of this.reads.splice(0)) read.resolve(DONE);
    this.source.close();
  }
}
