import { setTimeout as sleep } from 'node:timers/promises';
import { Observable, Subject, share } from 'rxjs';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { type Class, isObject } from '../../core/language/classes.js';
import { isInTime } from '../../core/language/maybe-async.js';
import { Wire } from './wire.js';

/** The part of a graphql-subscriptions `PubSubEngine` that a topic uses. */
export interface Engine {
  publish(name: string, message: unknown): Promise<void>;
  subscribe(name: string, onMessage: (message: unknown) => void, options: object): Promise<number>;
  unsubscribe(id: number): unknown;
}

export interface TopicOptions {
  /** Carries events between processes, such as a `RedisPubSub`. Without one, they stay in this process. */
  readonly engine?: Engine;
  /** The classes that events hold, at any depth. They travel by name, so minified code must give it: `{ Ticket }`. */
  readonly classes?: readonly Class[] | Readonly<Record<string, Class>>;
  /** Is told of each message that was dropped because it could not be read. The default is `console.error`. */
  readonly onError?: (error: Error) => void;
}

const PATIENCE_MS = 10_000;

/** Events of one kind, from mutations to subscriptions. Delivery is at most once. */
export class Topic<T> {
  /** The events from now on. Return it from a `@Subscription` method. */
  readonly events: Observable<T>;
  private readonly send: (value: T) => unknown;

  constructor(
    readonly name: string,
    { engine, classes = [], onError = console.error }: TopicOptions = {},
  ) {
    if (typeof name !== 'string' || name === '') throw new TypeError('A Topic needs a name.');
    const wire = new Wire(classes);
    if (!engine) {
      const subject = new Subject<T>();
      this.events = subject.asObservable();
      this.send = (value) => subject.next(value);
      return;
    }

    let joining: Promise<unknown> | undefined;
    this.send = async (value) => {
      const message = wire.encode(value);
      // What this process publishes right after subscribing should arrive, but an outage must not hold it for long.
      if (joining) await Promise.race([joining, sleep(1000, undefined, { ref: false })]);
      if (!(await isInTime(engine.publish(name, message), PATIENCE_MS)))
        throw new Error(
          `The engine did not take an event of the topic ${name} within 10 seconds. It may come late, or never.`,
        );
    };
    // One subscription to the engine, and one decoding, serve all the subscribers of this process.
    this.events = new Observable<T>((subscriber) => {
      const receive = (message: unknown): void => {
        try {
          // Whoever publishes under this name publishes a T.
          subscriber.next(wire.decode(message) as T);
        } catch (cause) {
          onError(new Error(`A message of the topic ${name} was dropped: ${reasonOf(cause)}.`, { cause }));
        }
      };
      const subscribed = whenConnected(engine, () => join(engine, name, receive));
      const joined = subscribed
        .catch((error) => subscriber.error(error))
        .finally(() => {
          if (joining === joined) joining = undefined;
        });
      joining = joined;
      return () => void subscribed.then((id) => whenConnected(engine, () => engine.unsubscribe(id))).catch(() => {});
    }).pipe(share());
  }

  /** Resolves once the engine has taken the event, and rejects if it could not, or has not within 10 seconds. */
  async publish(value: T): Promise<void> {
    await this.send(value);
  }
}

/**
 * When Redis refuses a subscription, graphql-redis-subscriptions also rejects a promise that it keeps for a second
 * subscriber, and unhandled that ends the process. So a second one joins to take the rejection, and leaves at once.
 */
function join(engine: Engine, name: string, receive: (message: unknown) => void): Promise<number> {
  const subscribed = engine.subscribe(name, receive, {});
  if (!('getSubscriber' in engine)) return subscribed;
  const second = engine.subscribe(name, () => {}, {}).then((id) => engine.unsubscribe(id));
  return Promise.all([subscribed, second]).then(([id]) => id);
}

/**
 * graphql-redis-subscriptions leaves a rejection unhandled, which ends the process, when subscribing or unsubscribing
 * fails. So during an outage both wait until its connection is back.
 */
async function whenConnected<R>(engine: Engine, act: () => R | Promise<R>): Promise<R> {
  const client: unknown =
    'getSubscriber' in engine && typeof engine.getSubscriber === 'function' && engine.getSubscriber();
  if (
    isObject(client) &&
    ['connecting', 'connect', 'reconnecting', 'close'].includes(String(client.status)) &&
    typeof client.once === 'function'
  ) {
    const listen = client.once.bind(client);
    await new Promise((resolve) => listen('ready', resolve));
  }
  if (isObject(client) && client.status === 'end') throw new Error("The topic's engine is closed.");
  return act();
}
