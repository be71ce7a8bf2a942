import { GraphQLError } from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import type { StreamOptions } from '../../../core/marks/marks.js';

export type Arrival =
  | { readonly kind: 'event'; readonly value: unknown }
  | { readonly kind: 'error'; readonly error: unknown }
  | { readonly kind: 'done' };

/** An Observable or an async iterable, behind one face. */
export interface EventSource {
  /** The next step if it is here. If it is not, `wake` is called when it is. */
  take(): Arrival | undefined;
  /** Lets go of the user's stream, without waiting for it. */
  close(): void;
}

export interface Subscribable {
  subscribe(observer: { next(value: unknown): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** Starts listening at once, so that nothing is lost before the first read. rxjs itself is never imported. */
export function openSource(stream: unknown, options: StreamOptions, wake: () => void): EventSource {
  if (stream instanceof Error) throw stream;
  if (isSubscribable(stream)) return new ObservableSource(stream, options, wake);
  if (isAsyncIterable(stream)) return new IteratorSource(stream[Symbol.asyncIterator](), wake);
  throw new TypeError('A subscription must return an Observable or an AsyncIterable.');
}

export function isSubscribable(value: unknown): value is Subscribable {
  return (
    isObject(value) &&
    typeof value.subscribe === 'function' &&
    (typeof value.pipe === 'function' || !isAsyncIterable(value))
  );
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && typeof value[Symbol.asyncIterator] === 'function';
}

export function fellBehind(events: number): GraphQLError {
  return new GraphQLError(`The subscriber fell more than ${events} events behind.`, {
    extensions: { code: 'SLOW_CONSUMER' },
  });
}

interface Link {
  readonly value: unknown;
  next?: Link;
}

/** An Observable cannot be slowed, so its events wait here, up to a bound. */
class ObservableSource implements EventSource {
  private first: Link | undefined;
  private last: Link | undefined;
  private size = 0;
  /** How the stream ends, once the waiting events are read. */
  private ending: Arrival | undefined;
  private readonly subscription: { unsubscribe(): void } | undefined;

  constructor(
    observable: Subscribable,
    private readonly options: StreamOptions,
    private readonly wake: () => void,
  ) {
    this.subscription = observable.subscribe({
      next: (value) => this.push(value),
      error: (error) => this.end({ kind: 'error', error }),
      complete: () => this.end({ kind: 'done' }),
    });
    // It may have overflowed before `subscribe` returned.
    if (this.ending) this.unsubscribe();
  }

  take(): Arrival | undefined {
    const link = this.first;
    if (!link) return this.ending;
    this.first = link.next;
    if (--this.size === 0) this.last = undefined;
    return { kind: 'event', value: link.value };
  }

  close(): void {
    this.first = this.last = undefined;
    this.ending = { kind: 'done' };
    this.unsubscribe();
  }

  private push(value: unknown): void {
    if (this.ending) return;
    if (this.size === this.options.bufferSize) {
      if (this.options.overflow === 'error') {
        this.end({ kind: 'error', error: fellBehind(this.size) });
        return;
      }
      this.take();
    }
    const link = { value };
    if (this.last) this.last.next = link;
    else this.first = link;
    this.last = link;
    this.size++;
    this.wake();
  }

  private end(step: Arrival): void {
    this.ending ??= step;
    this.unsubscribe();
    this.wake();
  }

  private unsubscribe(): void {
    try {
      this.subscription?.unsubscribe();
    } catch {
      // A failed teardown has no subscriber left to tell, and must not reach the publisher.
    }
  }
}

/** An async iterator is read only as fast as the subscriber reads. */
class IteratorSource implements EventSource {
  private arrived: Arrival | undefined;
  private state: 'idle' | 'reading' | 'over' = 'idle';

  constructor(
    private readonly iterator: AsyncIterator<unknown>,
    private readonly wake: () => void,
  ) {}

  take(): Arrival | undefined {
    const step = this.arrived;
    this.arrived = undefined;
    if (!step && this.state === 'idle') this.read();
    return step;
  }

  close(): void {
    if (this.state === 'over') return;
    this.state = 'over';
    // A generator that is waiting answers only once it resumes, which may be never. A failure has nobody to go to.
    (async () => this.iterator.return?.())().catch(() => {});
  }

  private async read(): Promise<void> {
    this.state = 'reading';
    let step: Arrival;
    try {
      const result = await this.iterator.next();
      step = result.done ? { kind: 'done' } : { kind: 'event', value: result.value };
    } catch (error) {
      // `take` has yet to return when `next` throws at once.
      await undefined;
      step = { kind: 'error', error };
    }
    if (this.state !== 'reading') return;
    this.state = step.kind === 'event' ? 'idle' : 'over';
    this.arrived = step;
    this.wake();
  }
}
