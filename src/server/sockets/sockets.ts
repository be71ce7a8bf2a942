import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ExecutionArgs, GraphQLError } from 'graphql';
import { parse } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { handleProtocols, makeServer, type Server as Protocol } from 'graphql-ws';
import { type WebSocket, WebSocketServer } from 'ws';
import { checkVariableDepth, overLimit } from '../limits/limits.js';
import type { Masking } from '../masking.js';
import type { HandlerSettings, RequestDetails } from '../options.js';
import { CROSS_ORIGIN, headOf, isFromAllowedOrigin, pathOf } from '../origins.js';
import { isStream, untilEnded } from '../result-stream.js';
import type { Yoga } from '../yoga.js';
import type { Opening, Outcome } from './socket-operations.js';
import { openingOf, runOnSocket } from './socket-operations.js';

/** One socket, and all that must end with it. */
interface Peer {
  readonly socket: WebSocket;
  readonly opening: Opening;
  /** Each operation that has not ended, with its id. graphql-ws loses track of one whose id a client reuses during set-up. */
  readonly operations: Map<AbortController, string>;
  /** Those of them that will end by themselves: all but the subscriptions that have opened. */
  readonly awaited: Set<AbortController>;
  isAlive: boolean;
}

const PING_MS = 15_000;

const ANY_QUERY = parse('{ __typename }');

/** `graphql-transport-ws`. graphql-ws speaks the protocol, and Yoga does the rest. */
export class SocketTransport {
  private readonly server: WebSocketServer;
  private readonly protocol: Protocol<Peer>;
  private readonly peers = new Set<Peer>();
  private readonly pinging = setInterval(() => this.ping(), PING_MS).unref();
  private isClosing = false;

  constructor(
    private readonly yoga: Yoga,
    private readonly settings: HandlerSettings,
    private readonly masking: Masking,
  ) {
    const { limits } = settings;
    // A message somewhat over the limit is read, to be refused in words. ws cuts off a larger one unread.
    const maxPayload = Math.min(limits.requestBytes * 4 + 1024, 2 ** 31 - 1);
    this.server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload, handleProtocols });

    // graphql-ws hands `onSubscribe`'s answer to these, so the context value can be the outcome.
    const run = ({ contextValue }: ExecutionArgs): Outcome => contextValue as Outcome;
    this.protocol = makeServer<Record<string, unknown>, Peer>({
      execute: run,
      subscribe: run,
      onConnect: ({ extra: { opening }, connectionParams }) => this.admits(opening, connectionParams),
      onSubscribe: async ({ extra: peer, connectionParams }, id, payload) => {
        const outcome = await this.start(peer, id, payload, connectionParams);
        // graphql-ws looks at the document only to choose between the two above.
        return Array.isArray(outcome) ? outcome : ({ document: ANY_QUERY, contextValue: outcome } as ExecutionArgs);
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
    const { path, allowedOrigins } = this.settings;
    if (pathOf(headOf(req)) !== path) refuse('404 Not Found', `The endpoint is ${path}.`);
    else if (!isFromAllowedOrigin(headOf(req), allowedOrigins)) refuse('403 Forbidden', CROSS_ORIGIN);
    else if (this.isClosing) refuse('503 Service Unavailable', 'The server is closing.');
    else this.server.handleUpgrade(req, socket, head, (opened) => this.welcome(opened, req));
  }

  /** Closes each socket once its queries and mutations have answered. Clients take 1001 as a cue to connect again. */
  close(): void {
    this.isClosing = true;
    clearInterval(this.pinging);
    for (const peer of this.peers) this.dismissIfIdle(peer);
  }

  get isIdle(): boolean {
    return this.peers.size === 0;
  }

  terminate(): void {
    for (const { socket } of this.peers) socket.terminate();
  }

  private async admits(
    { url, headers }: Opening,
    connectionParams: RequestDetails['connectionParams'],
  ): Promise<boolean> {
    try {
      const request = new Request(url, { headers: [...headers] });
      const verdict = await this.settings.onConnect({ request, headers: request.headers, connectionParams });
      return verdict === undefined || Boolean(verdict);
    } catch (error) {
      this.masking.error(error);
      return false;
    }
  }

  private welcome(socket: WebSocket, req: IncomingMessage): void {
    const { limits } = this.settings;
    const peer: Peer = { socket, opening: openingOf(req), operations: new Map(), awaited: new Set(), isAlive: true };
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
            else if (socket.readyState === socket.OPEN) {
              const text = String(data);
              const id = completedIn(text);
              for (const [leaving, own] of id === undefined ? [] : peer.operations) if (own === id) leaving.abort();
              handle(text).catch(fail);
            }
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
      for (const leaving of peer.operations.keys()) leaving.abort();
      closed(code, String(reason)).catch(fail);
    });
  }

  private async start(
    peer: Peer,
    id: string,
    payload: SubscribePayload,
    connectionParams: RequestDetails['connectionParams'],
  ): Promise<Outcome | GraphQLError[]> {
    const { limits } = this.settings;
    if (peer.operations.size >= limits.subscriptions) return [overLimit('subscriptions', limits)];
    try {
      // Its text could not be written again if it were nested without end.
      checkVariableDepth(payload.variables, limits);
    } catch (error) {
      return [this.masking.error(error)];
    }
    const leaving = new AbortController();
    const release = (): void => {
      peer.awaited.delete(leaving);
      // The answer is sent before this runs.
      if (this.isClosing) setImmediate(() => this.dismissIfIdle(peer));
    };
    const forget = (): void => {
      peer.operations.delete(leaving);
      release();
    };
    peer.operations.set(leaving, id);
    peer.awaited.add(leaving);
    const outcome = await runOnSocket(this.yoga, this.masking, peer.opening, payload, {
      signal: leaving.signal,
      onSubscription: release,
      connectionParams,
    });
    if (!Array.isArray(outcome) && isStream(outcome) && !leaving.signal.aborted) return untilEnded(outcome, forget);
    forget();
    return outcome;
  }

  private dismissIfIdle({ socket, awaited }: Peer): void {
    if (awaited.size === 0) socket.close(1001, 'The server is closing.');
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

/** The id of the operation that a message ends. graphql-ws tells of that only once the operation has answered. */
function completedIn(message: string): unknown {
  if (message.length > 1000 || !message.includes('"complete"')) return undefined;
  try {
    const { type, id } = JSON.parse(message);
    return type === 'complete' ? id : undefined;
  } catch {
    return undefined;
  }
}
