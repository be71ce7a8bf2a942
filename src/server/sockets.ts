import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ExecutionArgs } from 'graphql';
import { handleProtocols, makeServer, type Server as Protocol } from 'graphql-ws';
import { type WebSocket, WebSocketServer } from 'ws';
import { overLimit } from './limits.js';
import type { Masking } from './masking.js';
import type { Operations, Outcome } from './operations.js';
import type { Settings } from './options.js';
import { CROSS_ORIGIN, headersOf, isFromAllowedOrigin } from './origins.js';
import { isStream, type ResultStream } from './result-stream.js';

/** One socket, and all that must end with it. */
interface Peer {
  readonly socket: WebSocket;
  readonly headers: Headers;
  readonly streams: Set<ResultStream>;
  /** Operations that have not answered or opened yet. */
  starting: number;
  isAlive: boolean;
}

const PING_MS = 15_000;

/** `graphql-transport-ws`. graphql-ws speaks the protocol, and `Operations` does the rest. */
export class SocketTransport {
  private readonly server: WebSocketServer;
  private readonly protocol: Protocol<Peer>;
  private readonly peers = new Set<Peer>();
  private readonly pinging = setInterval(() => this.ping(), PING_MS).unref();
  private isClosing = false;

  constructor(
    operations: Operations,
    private readonly settings: Settings,
    private readonly masking: Masking,
  ) {
    const { limits } = settings;
    // A message somewhat over the limit is read, to be refused in words. ws cuts off a larger one unread.
    const maxPayload = Math.min(limits.requestBytes * 4 + 1024, 2 ** 31 - 1);
    this.server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload, handleProtocols });

    // graphql-ws hands `onSubscribe`'s answer to these, so the context value can be the whole run.
    const run = ({ contextValue }: ExecutionArgs): Promise<Outcome> => (contextValue as () => Promise<Outcome>)();
    this.protocol = makeServer<Record<string, unknown>, Peer>({
      execute: run,
      subscribe: run,
      onSubscribe: ({ extra: peer, connectionParams }, _id, params) => {
        if (peer.starting + peer.streams.size >= limits.subscriptions) return [overLimit('subscriptions', limits)];
        const operation = operations.prepare(params);
        if (Array.isArray(operation)) return operation;
        peer.starting++;
        const request = { headers: peer.headers, connectionParams };
        const contextValue = async (): Promise<Outcome> =>
          this.started(peer, await operations.run(operation, params.variables ?? {}, request));
        return {
          schema: operations.schema,
          document: operation.document,
          operationName: operation.node.name?.value,
          contextValue,
        };
      },
      // It wraps the error that ends a stream, which is masked already.
      onError: (_context, _id, _params, errors) =>
        errors.map((error) =>
          (error.locations ? error : masking.error(error.originalError ?? error.cause ?? error)).toJSON(),
        ),
    });
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: string, message: string): void => {
      socket
        .on('error', () => {})
        .end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: ${message.length}\r\n\r\n${message}`, () =>
          socket.destroy(),
        );
    };
    if (req.url?.split('?')[0] !== '/graphql') refuse('404 Not Found', 'The endpoint is /graphql.');
    else if (!isFromAllowedOrigin(req, this.settings.allowedOrigins)) refuse('403 Forbidden', CROSS_ORIGIN);
    else if (this.isClosing) refuse('503 Service Unavailable', 'The server is closing.');
    else this.server.handleUpgrade(req, socket, head, (opened) => this.welcome(opened, req));
  }

  /** Closes each socket once its queries and mutations have answered. Clients take 1001 as a cue to connect again. */
  close(): void {
    this.isClosing = true;
    clearInterval(this.pinging);
    for (const peer of this.peers) this.dismissIfIdle(peer);
  }

  private welcome(socket: WebSocket, req: IncomingMessage): void {
    const { limits } = this.settings;
    const peer: Peer = { socket, headers: headersOf(req), streams: new Set(), starting: 0, isAlive: true };
    const fail = (error: unknown): void => socket.close(4500, this.masking.error(error).message.slice(0, 30));
    const closed = this.protocol.opened(
      {
        protocol: socket.protocol,
        close: (code, reason) =>
          socket.close(code, Buffer.byteLength(reason ?? '') > 123 ? 'The id is in use' : reason),
        send: (data) =>
          new Promise((resolve) => {
            if (socket.bufferedAmount > limits.backlogBytes) socket.terminate();
            // A write that fails closes the socket, which ends all else.
            socket.send(data, () => resolve());
          }),
        onMessage: (handle) =>
          socket.on('message', (data: Buffer) => {
            if (data.length > limits.requestBytes) socket.close(1009, overLimit('requestBytes', limits).message);
            else if (socket.readyState === socket.OPEN) handle(String(data)).catch(fail);
          }),
      },
      peer,
    );
    this.peers.add(peer);
    // ws closes the socket itself on a client's protocol error.
    socket.on('error', () => {});
    socket.on('pong', () => (peer.isAlive = true));
    socket.once('close', (code, reason) => {
      this.peers.delete(peer);
      for (const stream of peer.streams) stream.return();
      closed(code, String(reason)).catch(fail);
    });
  }

  /** graphql-ws loses track of a stream whose id a client reuses during set-up, so the peer keeps its own list. */
  private started(peer: Peer, outcome: Outcome): Outcome {
    peer.starting--;
    // The answer is sent before this runs.
    if (this.isClosing) setImmediate(() => this.dismissIfIdle(peer));
    if (!isStream(outcome)) return outcome;
    const forget = (): void => void peer.streams.delete(stream);
    const stream: ResultStream = {
      [Symbol.asyncIterator]: () => stream,
      next: () =>
        outcome.next().then(
          (step) => {
            if (step.done) forget();
            return step;
          },
          (error) => {
            forget();
            throw error;
          },
        ),
      return: () => {
        forget();
        return outcome.return();
      },
    };
    if (this.peers.has(peer)) peer.streams.add(stream);
    else outcome.return();
    return stream;
  }

  private dismissIfIdle({ socket, starting }: Peer): void {
    if (starting === 0) socket.close(1001, 'The server is closing.');
  }

  /** A peer that vanished without a word would keep its subscriptions for ever. */
  private ping(): void {
    for (const peer of this.peers) {
      if (peer.isAlive) peer.socket.ping();
      // A pong cannot overtake a large answer on a slow line, which the watch on stalls looks after.
      else if (peer.socket.bufferedAmount === 0) peer.socket.terminate();
      peer.isAlive = false;
    }
  }
}
