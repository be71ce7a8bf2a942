import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { assertValidSchema, type GraphQLSchema } from 'graphql';
import { HttpTransport } from './http.js';
import { StallWatch } from './limits/stalls.js';
import { Masking } from './masking.js';
import type { HandlerOptions, HandlerSettings } from './options.js';
import { handlerSettingsFrom } from './options.js';
import { absorbOrphanedErrors } from './orphaned-errors.js';
import { Readiness } from './readiness.js';
import { SocketTransport } from './sockets/sockets.js';
import { yogaFor } from './yoga.js';

/** A GraphQL endpoint to mount in another server. Each function may be passed on without its object. */
export interface Handler {
  /** For Next.js, Hono, and any other server that speaks `Request` and `Response`. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** For Express, Fastify or any `http.Server`. */
  readonly listener: (req: IncomingMessage, res: ServerResponse) => void;
  /** For a server's `upgrade` event, to take WebSockets. */
  readonly upgrade: (req: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** Refuses new requests, lets those in flight finish, ends all subscriptions, and disposes of the plugins. */
  readonly close: () => Promise<void>;
}

/**
 * All that `serve` does, without a port of its own.
 *
 * @example
 * const handler = createHandler(schema, { context });
 * app.use('/graphql', handler.listener);
 * app.listen(4000).on('upgrade', handler.upgrade);
 */
export function createHandler(schema: GraphQLSchema, options: HandlerOptions = {}): Handler {
  return handlerFor(schema, handlerSettingsFrom(options));
}

export function handlerFor(schema: GraphQLSchema, settings: HandlerSettings): Handler {
  assertValidSchema(schema);
  const masking = new Masking(settings.logError);
  const yoga = yogaFor(schema, settings, masking);
  const http = new HttpTransport(yoga, settings, masking, new Readiness(schema));
  const sockets = new SocketTransport(yoga, settings, masking);
  const stalls = new StallWatch(settings.limits.stallMs);
  const stopAbsorbing = absorbOrphanedErrors();

  const shutDown = async (): Promise<void> => {
    http.close();
    sockets.close();
    const deadline = performance.now() + settings.graceMs;
    while (!(http.isIdle && sockets.isIdle) && performance.now() < deadline) await sleep(5);
    sockets.terminate();
    stalls.stop();
    await Promise.resolve(yoga.dispose()).catch((error) => masking.error(error));
    stopAbsorbing();
  };
  let closing: Promise<void> | undefined;
  return {
    fetch: (request) => http.fetch(request),
    listener(req, res) {
      stalls.watch(req.socket);
      http.listener(req, res);
    },
    upgrade(req, socket, head) {
      stalls.watch(req.socket);
      sockets.upgrade(req, socket, head);
    },
    close: () => (closing ??= shutDown()),
  };
}
