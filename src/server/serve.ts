import { once } from 'node:events';
import { createServer, type Server as HttpServer } from 'node:http';
import { assertValidSchema, type GraphQLSchema } from 'graphql';
import { isObject } from '../../core/classes.js';
import { Connections } from './connections.js';
import { HttpTransport } from './http.js';
import { Masking } from './masking.js';
import { Operations } from './operations.js';
import { type ServeOptions, settingsFrom } from './options.js';
import { absorbOrphanedErrors } from './orphaned-errors.js';
import { SocketTransport } from './sockets.js';
import { closeOnTermination } from './termination.js';
import { UpgradingToSockets } from './upgrades.js';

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
  assertValidSchema(schema);
  const settings = settingsFrom(options);
  const masking = new Masking(settings.logError);
  const operations = new Operations(schema, settings, masking);
  const http = new HttpTransport(operations, settings, masking);
  const server = createServer({ IncomingMessage: UpgradingToSockets }, http.listener);
  await once(server.listen(settings.port, settings.host), 'listening');

  const sockets = new SocketTransport(operations, settings, masking);
  const connections = new Connections(server, settings.limits.stallMs);
  server.on('upgrade', (req, socket, head) => sockets.upgrade(req, socket, head)).on('error', settings.logError);

  const shutDown = async (): Promise<void> => {
    const closed = once(server.close(), 'close');
    http.endStreams();
    sockets.close();
    // A connection that is kept alive falls idle only once its request has been answered.
    const sweep = setInterval(() => server.closeIdleConnections(), 20);
    const deadline = setTimeout(() => connections.destroyAll(), settings.graceMs);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
    connections.destroyAll();
    for (const stop of listening) stop();
  };
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= shutDown());
  const listening = [closeOnTermination(close), absorbOrphanedErrors()];
  return { url: urlOf(server, settings.host), close };
}

function urlOf(server: HttpServer, host: string): string {
  const address = server.address();
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${isObject(address) ? address.port : ''}/graphql`;
}
