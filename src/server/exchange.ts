import type { IncomingMessage } from 'node:http';
import type { YogaInitialContext } from 'graphql-yoga';
import type { ResultStream } from './result-stream.js';

/** What a transport of ours tells the plugins about one request, and wants to be told. */
export interface Exchange {
  /** In place of the request's own. */
  readonly signal?: AbortSignal;
  /** Its content type is not among those that are allowed. */
  readonly refusesBody?: boolean;
  /** The operation is valid and within the limits. */
  onAdmitted?(): void;
  /** The response is a subscription's, and so will not end by itself. */
  onSubscription?(): void;
  /** A socket takes the result itself, in place of a response. */
  deliver?(result: unknown): void;
  /** A socket takes a subscription's masked stream early, when no plugin is there to see its results. */
  deliverStream?(stream: ResultStream): void;
}

export const EXCHANGE = Symbol('exchange');

/** Yoga's context. One from the user's own WebSocket server has no request. */
export type PluginContext = Partial<YogaInitialContext> & {
  readonly [EXCHANGE]?: Exchange;
  readonly req?: IncomingMessage;
  readonly connectionParams?: Readonly<Record<string, unknown>>;
};

/** Calls `leave` once the client has left, which it may have already. */
export function onLeaving(context: PluginContext, leave: () => void): void {
  const signal = context[EXCHANGE]?.signal ?? context.request?.signal;
  if (signal?.aborted) leave();
  else signal?.addEventListener('abort', leave, { once: true });
}
