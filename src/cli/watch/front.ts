import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { connect } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { CROSS_ORIGIN, headOf, isFromAllowedOrigin } from '../../server/origins.js';
import { urlOf } from '../../server/serve.js';
import { UpgradingToSockets } from '../../server/sockets/upgrades.js';
import { failureToListen } from '../listening.js';
import type { Address, RunReport } from './messages.js';

/** Keeps the port open while runs come and go. It holds each request until there is a run to pass it to. */
export class Front {
  private readonly server = createServer({ IncomingMessage: UpgradingToSockets });
  private report: Promise<RunReport>;
  private readonly passed = new Set<Promise<unknown>>();
  private release: ((report: RunReport) => void) | undefined;
  private address = { port: -1, host: '', path: '', allowedOrigins: [] as readonly string[] };

  constructor() {
    this.report = this.held();
    this.server
      .on('request', (req, res) => this.pass(req, res))
      .on('upgrade', (req, socket, head) => this.tunnel(req, socket, head));
  }

  get isListening(): boolean {
    return this.server.listening;
  }

  /** It moves only if the context module has come to ask for another port or host. */
  async listen({ port = 4000, host = '127.0.0.1', path = '/graphql', allowedOrigins = [] }: Address): Promise<string> {
    const hasMoved = port !== this.address.port || host !== this.address.host;
    this.address = { port, host, path, allowedOrigins };
    if (hasMoved) {
      this.close();
      await once(this.server.listen(port, host), 'listening').catch((error) => Promise.reject(failureToListen(error)));
    }
    return urlOf(this.server, this.address);
  }

  /** Resolves once the old run has answered what it was passed, or has had its time. It may then be stopped. */
  async hold(): Promise<void> {
    if (!this.release) this.report = this.held();
    await Promise.race([Promise.all(this.passed), sleep(1000, undefined, { ref: false })]);
  }

  show(report: RunReport): void {
    this.release?.(report);
    [this.report, this.release] = [Promise.resolve(report), undefined];
  }

  close(): void {
    if (this.server.listening) this.server.close().closeAllConnections();
  }

  private held(): Promise<RunReport> {
    return new Promise((resolve) => (this.release = resolve));
  }

  private async pass(req: IncomingMessage, res: ServerResponse): Promise<void> {
    const report = await this.report;
    if ('failure' in report) return this.refuse(req, res, report.failure);
    const { method, url: path, rawHeaders: headers } = req;
    const onward = request({ host: '127.0.0.1', port: report.port, method, path, headers, agent: false }, (answer) => {
      res.writeHead(answer.statusCode ?? 502, answer.rawHeaders).flushHeaders();
      pipeline(answer, res, () => {});
    });
    onward.on('error', () => !res.headersSent && res.destroy());
    res.once('close', () => onward.destroy());
    const answered = new Promise((resolve) => onward.once('response', resolve).once('close', resolve));
    this.passed.add(answered);
    answered.then(() => this.passed.delete(answered));
    req.pipe(onward);
  }

  /** The error shows the sources, so a page of another origin gets it only if it may call at all. */
  private refuse(req: IncomingMessage, res: ServerResponse, failure: string): void {
    const isAllowed = isFromAllowedOrigin(headOf(req), this.address.allowedOrigins);
    const { origin, 'access-control-request-headers': asked = '' } = req.headers;
    res.writeHead(!isAllowed ? 403 : req.method === 'OPTIONS' ? 204 : 500, {
      'Content-Type': 'application/json; charset=utf-8',
      ...(isAllowed &&
        origin && {
          'Access-Control-Allow-Origin': origin,
          'Access-Control-Allow-Headers': asked,
          'Access-Control-Allow-Credentials': 'true',
        }),
    });
    res.end(
      JSON.stringify({
        errors: [isAllowed ? { message: failure, extensions: { code: 'BUILD_FAILED' } } : { message: CROSS_ORIGIN }],
      }),
    );
  }

  private async tunnel(req: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    socket.on('error', () => {});
    const report = await this.report;
    if ('failure' in report) return void socket.end('HTTP/1.1 500 Internal Server Error\r\nConnection: close\r\n\r\n');
    const onward = connect(report.port, '127.0.0.1');
    const lines = req.rawHeaders.map((part, index) => (index % 2 === 0 ? `${part}: ` : `${part}\r\n`));
    onward.write(`${req.method} ${req.url} HTTP/1.1\r\n${lines.join('')}\r\n`, 'latin1');
    onward.write(head);
    pipeline(socket, onward, socket, () => {});
  }
}
