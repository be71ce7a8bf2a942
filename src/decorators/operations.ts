import { type BareOrCalled, bareOrCalled, type OnMember } from '../../core/marks/decorator.js';
import type { Isolating } from '../../core/marks/isolation.js';
import { checkedIsolating } from '../../core/marks/isolation.js';
import type { StreamOptions } from '../../core/marks/marks.js';

/** Makes a method a root field of `Query`, under the method's name. Its folder's authorizer guards it. */
export const Query: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'root', operation: 'query' }));

/** Makes a method a root field of `Mutation`. One that returns nothing answers `true`. With a database, it is one transaction. */
export const Mutation: BareOrCalled<OnMember, [options?: Isolating]> = bareOrCalled<Isolating>((options = {}) => ({
  kind: 'root',
  operation: 'mutation',
  isolating: checkedIsolating('@Mutation', options),
}));

export interface SubscriptionOptions {
  /** Asks the authorizer again before each event, and ends the stream with `FORBIDDEN` once it refuses. */
  readonly reauthorize?: boolean;
  /** How many events of an Observable may wait for one subscriber. The default is 10,000. */
  readonly bufferSize?: number;
  /** What a full buffer does: end the stream with `SLOW_CONSUMER`, which is the default, or drop its oldest event. */
  readonly overflow?: StreamOptions['overflow'];
}

/** Makes a method that returns an `Observable` or an `AsyncIterable` a root field of `Subscription`. */
export const Subscription: BareOrCalled<OnMember, [options?: SubscriptionOptions]> = bareOrCalled<SubscriptionOptions>(
  (options = {}) => {
    const { reauthorize = false, bufferSize = 10_000, overflow = 'error', ...unknown } = options;
    const isValid =
      typeof reauthorize === 'boolean' &&
      Number.isSafeInteger(bufferSize) &&
      bufferSize > 0 &&
      ['error', 'drop-oldest'].includes(overflow);
    // A misspelt `reauthorize` must not pass for the default.
    if (!isValid || Object.keys(unknown).length > 0) {
      throw new TypeError(
        "@Subscription takes { reauthorize: boolean, bufferSize: 1 or more, overflow: 'error' | 'drop-oldest' }",
      );
    }
    return { kind: 'root', operation: 'subscription', stream: { reauthorize, bufferSize, overflow } };
  },
);
