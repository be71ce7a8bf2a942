import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendNodeResponse } from '@whatwg-node/server';
import type { MaybePromise } from '../../core/language/maybe-async.js';
import { mediaTypeOf } from './body.js';
import { EXCHANGE } from './exchange.js';
import type { Masking } from './masking.js';
import type { HandlerSettings } from './options.js';
import type { Head } from './origins.js';
import { CROSS_ORIGIN, headOf, isFromAllowedOrigin, pathOf } from './origins.js';
import type { Readiness } from './readiness.js';
import type { Yoga } from './yoga.js';

/** GraphQL over HTTP and over server-sent events: what may reach Yoga, and what is still open when it is time to close. */
export class HttpTransport {
  /** How to break off each open subscription. */
  private readonly streaming = new Set<() => void>();
  private inFlight = 0;
  private isClosing = false;

  constructor(
    private readonly yoga: Yoga,
    private readonly settings: HandlerSettings,
    private readonly masking: Masking,
    private readonly readiness: Readiness,
  ) {}

  get isIdle(): boolean {
    return this.inFlight === 0;
  }

  async listener(req: IncomingMessage, res: ServerResponse): Promise<void> {
    const breakOff = (): void => void res.destroy();
    if (res.destroyed) return;
    res.once('close', this.begin(breakOff));
    const head = headOf(req);
    const exchange = {
      refusesBody: !this.acceptsBody(head),
      onSubscription: () => !res.destroyed && this.subscribed(breakOff),
    };
    const context = { req, res, [EXCHANGE]: exchange };
    const response = await this.answer(head, () => this.yoga.handleNodeRequestAndResponse(req, res, context));
    // The response's cookies would take the place of those that middleware has set.
    const earlier = res.getHeader('set-cookie');
    if (earlier && response.headers.has('set-cookie'))
      for (const cookie of [earlier].flat()) response.headers.append('set-cookie', String(cookie));
    if (!this.isClosing && response.headers.get('connection') === 'close' && !req.complete) {
      response.headers.delete('connection');
      closeLate(req);
    }
    try {
      await sendNodeResponse(response, res, req, true);
    } catch (error) {
      this.masking.error(error);
      breakOff();
    }
  }

  async fetch(request: Request): Promise<Response> {
    const leaving = new AbortController();
    const breakOff = (): void => leaving.abort();
    const end = this.begin(breakOff);
    request.signal.addEventListener('abort', breakOff, { once: true });
    if (request.signal.aborted) breakOff();
    const head = headOf(request);
    const exchange = {
      signal: leaving.signal,
      refusesBody: !this.acceptsBody(head),
      onSubscription: () => this.subscribed(breakOff),
    };
    const response = await this.answer(head, () => this.yoga.handleRequest(request, { [EXCHANGE]: exchange }));
    return nativeResponse(response, leaving, end);
  }

  /** Breaks off the event streams, rather than completing them, so that their clients connect again elsewhere. */
  close(): void {
    this.isClosing = true;
    for (const breakOff of this.streaming) breakOff();
  }

  /** @returns The function to call, once, when the response has ended. */
  private begin(breakOff: () => void): () => void {
    this.inFlight++;
    return () => {
      this.inFlight--;
      this.streaming.delete(breakOff);
    };
  }

  private subscribed(breakOff: () => void): void {
    if (this.isClosing) breakOff();
    else this.streaming.add(breakOff);
  }

  private async answer(head: Head, handle: () => MaybePromise<Response>): Promise<Response> {
    const { Response } = this.yoga.fetchAPI;
    const turnAway = (status: number, error: object): Response =>
      new Response(JSON.stringify({ errors: [error] }), {
        status,
        headers: { 'Content-Type': 'application/json; charset=utf-8', Connection: 'close' },
      });
    if (this.isClosing) return new Response(null, { status: 503, headers: { Connection: 'close' } });
    if (pathOf(head) === '/health') return new Response(null, { status: 200 });
    if (pathOf(head) === '/ready' && this.settings.path !== '/ready')
      return new Response(null, { status: (await this.readiness.isReady()) ? 200 : 503 });
    if (!isFromAllowedOrigin(head, this.settings.allowedOrigins)) return turnAway(403, { message: CROSS_ORIGIN });
    try {
      return await handle();
    } catch (error) {
      // A plugin threw outside any operation. Yoga would answer with the stack.
      return turnAway(500, this.masking.error(error));
    }
  }

  /** Asked of the head as it came, since Yoga calls any body JSON that a framework has parsed. */
  private acceptsBody({ method, header }: Head): boolean {
    if (method !== 'POST') return true;
    const type = mediaTypeOf(header('content-type'));
    if (type === 'application/x-www-form-urlencoded') return this.settings.allowFormPosts;
    if (type === 'multipart/form-data') return this.settings.uploads !== false;
    return type === 'application/json' || type === 'application/graphql+json' || type === 'application/graphql';
  }
}

/** Yoga's response is a lookalike, which frameworks refuse. `end` is called when its body has been handed over. */
async function nativeResponse(response: Response, leaving: AbortController, end: () => void): Promise<Response> {
  const headers = new Headers([...response.headers].filter(([name]) => name.toLowerCase() !== 'set-cookie'));
  for (const cookie of response.headers.getSetCookie()) headers.append('set-cookie', cookie);
  const init = { status: response.status, headers };
  if (!response.body || !/^(?:text\/event-stream|multipart\/)/.test(headers.get('content-type') ?? '')) {
    const bytes = await response.arrayBuffer().finally(end);
    return new Response(bytes.byteLength > 0 ? bytes : null, init);
  }
  const reader = response.body.getReader();
  const source = new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void reader.cancel().catch(() => {}),
  });
  const { readable, writable } = new TransformStream();
  source
    .pipeTo(writable, { signal: leaving.signal })
    .catch(() => leaving.abort())
    .finally(end);
  return new Response(readable, init);
}

/** A client that is still sending would meet a reset, and never read its refusal. So Node discards what comes for a second. */
function closeLate(req: IncomingMessage): void {
  setTimeout(() => !req.complete && req.socket.destroy(), 1000).unref();
}
