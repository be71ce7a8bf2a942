import { GraphQLError } from 'graphql';
import type { ResultStream } from './result-stream.js';

/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** When an operation's credentials end. */
export class Expiry {
  private at = Number.POSITIVE_INFINITY;

  set(date: Date): void {
    if (!(date instanceof Date) || Number.isNaN(date.getTime()))
      throw new TypeError('expireAt takes a valid Date, such as new Date(exp * 1000).');
    this.at = Math.min(this.at, date.getTime());
  }

  /** The same stream, which fails at that time. Its source is closed then, even if nobody is reading. */
  limit(source: ResultStream): ResultStream {
    let timer: NodeJS.Timeout | undefined;
    const waiting = new Set<(error: Error) => void>();
    const expired = (): Error =>
      new GraphQLError('The credentials of this subscription have expired.', {
        extensions: { code: 'UNAUTHENTICATED' },
      });
    const release = (): void => clearTimeout(timer);
    const watch = (): void => {
      const left = this.at - Date.now();
      if (left > 0) {
        timer = setTimeout(watch, Math.min(left, LONGEST_TIMER_MS)).unref();
        return;
      }
      for (const reject of waiting) reject(expired());
      source.return();
    };
    watch();
    const stream: ResultStream = {
      [Symbol.asyncIterator]: () => stream,
      next: () =>
        new Promise((resolve, reject) => {
          if (Date.now() >= this.at) return reject(expired());
          waiting.add(reject);
          const settle = (step: Awaited<ReturnType<ResultStream['next']>>): void => {
            waiting.delete(reject);
            if (step.done) release();
            // A busy process runs its timers late.
            if (Date.now() >= this.at) reject(expired());
            else resolve(step);
          };
          source.next().then(settle, (error) => {
            release();
            reject(error);
          });
        }),
      return() {
        release();
        return source.return();
      },
    };
    return stream;
  }
}
