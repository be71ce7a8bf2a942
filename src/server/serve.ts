import { once } from 'node:events';
import { createServer, type Server as HttpServer } from 'node:http';
import { Server as NetServer } from 'node:net';
import type { GraphQLSchema } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import { handlerFor } from './handler.js';
import type { Settings } from './options.js';
import { type ServeOptions, settingsFrom } from './options.js';
import { UpgradingToSockets } from './sockets/upgrades.js';
import { closeOnTermination } from './termination.js';

export interface Server {
  /** The endpoint, such as `http://127.0.0.1:4000/graphql`. With `ws` for `http`, it takes WebSockets. */
  readonly url: string;
  /** Stops listening, lets requests in flight finish, and ends all subscriptions. */
  close(): Promise<void>;
}

/**
 * Serves a schema at `/graphql`: over HTTP, server-sent events and WebSocket, with GraphiQL for browsers.
 *
 * @example
 * const { url } = await serve(schema, { context: ({ headers }) => new Session(headers.get('authorization')) });
 */
export async function serve(schema: GraphQLSchema, options: ServeOptions = {}): Promise<Server> {
  const settings = settingsFrom(options);
  const handler = handlerFor(schema, settings);
  const server = createServer(
    { IncomingMessage: UpgradingToSockets, keepAliveTimeout: settings.keepAliveMs },
    handler.listener,
  );
  await once(server.on('upgrade', handler.upgrade).listen(settings.port, settings.host), 'listening').catch(
    async (error) => {
      await handler.close();
      throw error;
    },
  );
  server.on('error', settings.logError);

  const shutDown = async (): Promise<void> => {
    // Unlike the server's own `close`, this leaves idle connections open, on which `/health` now answers 503.
    const closed = new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
    await handler.close();
    server.close().closeAllConnections();
    await closed;
    stopListening();
  };
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= shutDown());
  const stopListening = closeOnTermination(close);
  return { url: urlOf(server, settings), close };
}

export function urlOf(server: HttpServer, { host, path }: Pick<Settings, 'host' | 'path'>): string {
  const address = server.address();
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${isObject(address) ? address.port : ''}${path}`;
}
