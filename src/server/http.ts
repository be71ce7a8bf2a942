import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { type ExecutionResult, GraphQLError } from 'graphql';
import { createYoga, type GraphQLParams, type Plugin } from 'graphql-yoga';
import { graphiqlOptions, renderGraphiQL } from './graphiql.js';
import { overLimit } from './limits.js';
import { type Masking, restated } from './masking.js';
import type { Operations, Outcome } from './operations.js';
import type { Settings } from './options.js';
import { CROSS_ORIGIN, headersOf, isFromAllowedOrigin } from './origins.js';
import { isStream, mapStream } from './result-stream.js';

interface Exchange {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
}

/** GraphQL over HTTP and over server-sent events. Yoga speaks the protocols, and `Operations` does the rest. */
export class HttpTransport {
  readonly listener: RequestListener;
  private readonly streaming = new Set<ServerResponse>();
  private isClosing = false;

  constructor(
    private readonly operations: Operations,
    private readonly settings: Settings,
    private readonly masking: Masking,
  ) {
    const { allowedOrigins, limits } = settings;
    const plugin: Plugin<object, Exchange> = {
      onRequestParse: ({ requestParser, setRequestParser }) =>
        requestParser && setRequestParser(refusingBadJson(requestParser)),
      // This goes around Yoga's own execution, which would copy the context and lose its class.
      onParams: ({ setParamsHandler }) => setParamsHandler(({ params, context }) => this.answer(params, context)),
      onResultProcess: ({ result, setResult }) => {
        if (!('errors' in result) || result.errors?.[0]?.extensions.code !== 'REQUEST_ENTITY_TOO_LARGE') return;
        setResult(refusal([overLimit('requestBytes', limits)], { status: 413, headers: { Connection: 'close' } }));
      },
    };
    const yoga = createYoga<Exchange>({
      schema: operations.schema,
      plugins: [plugin],
      cors:
        allowedOrigins.length > 0 &&
        (allowedOrigins.includes('*')
          ? { origin: '*', credentials: false }
          : { origin: [...allowedOrigins], credentials: true }),
      graphiql: graphiqlOptions(settings),
      renderGraphiQL,
      landingPage: false,
      multipart: false,
      parserAndValidationCache: false,
      maxRequestBodySize: Number.isFinite(limits.requestBytes) && limits.requestBytes,
      logging: { debug() {}, info() {}, warn: settings.logError, error: settings.logError },
      maskedErrors: { isDev: false },
      disposeOnProcessTerminate: false,
    });
    this.listener = (req, res) => {
      if (!isFromAllowedOrigin(req, allowedOrigins)) turnAway(res, 403, CROSS_ORIGIN);
      else if (req.method === 'POST' && !this.acceptsBody(req))
        turnAway(res, 415, 'Post the request with Content-Type: application/json.');
      else yoga(req, res);
    };
  }

  /** Breaks off the event streams, rather than completing them, so that their clients connect again elsewhere. */
  endStreams(): void {
    this.isClosing = true;
    for (const res of this.streaming) res.destroy();
  }

  private acceptsBody({ headers }: IncomingMessage): boolean {
    const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase();
    if (type === 'application/x-www-form-urlencoded') return this.settings.allowFormPosts;
    return type === 'application/json' || type === 'application/graphql+json' || type === 'application/graphql';
  }

  private async answer(
    { query = '', operationName, variables }: GraphQLParams,
    { req, res }: Exchange,
  ): Promise<Outcome> {
    if (typeof (operationName ?? '') !== 'string')
      return refusal([new GraphQLError('operationName must be a string.')], { status: 400 });
    const operation = this.operations.prepare({ query, operationName, variables });
    if (Array.isArray(operation)) return refusal(operation, INVALID);
    if (operation.node.operation === 'mutation' && req.method !== 'POST') {
      return refusal([new GraphQLError('Send a mutation with POST.')], { status: 405, headers: { Allow: 'POST' } });
    }
    if (operation.node.operation === 'subscription' && !req.headers.accept?.includes('text/event-stream')) {
      return refusal(
        [new GraphQLError('Ask for a subscription with Accept: text/event-stream, or over a WebSocket.')],
        { status: 406 },
      );
    }

    const outcome = await this.operations.run(operation, variables ?? {}, { headers: headersOf(req) });
    if (!isStream(outcome)) return 'data' in outcome ? outcome : withStatus(outcome);
    const stream = mapStream(
      outcome,
      (result) => result,
      (error) => ({ errors: [this.masking.error(error)] }),
    );
    const leave = (): void => {
      this.streaming.delete(res);
      stream.return();
    };
    // The client may have left while the authorizer was thinking.
    if (res.destroyed) leave();
    else this.streaming.add(res.once('close', leave));
    if (this.isClosing) res.destroy();
    return stream;
  }
}

/** Yoga takes malformed JSON in a query string or a form for a fault of the server. */
function refusingBadJson<Params>(parse: (request: Request) => Params): (request: Request) => Promise<Awaited<Params>> {
  return async (request): Promise<Awaited<Params>> => {
    try {
      return await parse(request);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new GraphQLError('variables and extensions must be JSON.', {
        extensions: { code: 'BAD_REQUEST', http: { status: 400 } },
      });
    }
  };
}

interface HttpDetails {
  readonly status: number;
  readonly headers?: Record<string, string>;
  /** The status is for `application/graphql-response+json` only; plain JSON answers 200. */
  readonly spec?: true;
}

const INVALID: HttpDetails = { status: 400, spec: true };

/** Yoga reads the status from `extensions.http`, and leaves that out of the response. */
function refusal(errors: readonly GraphQLError[], http: HttpDetails): ExecutionResult {
  return { errors: errors.map((error) => restated(error, error.message, { http, ...error.extensions })) };
}

/** A result without data: unfit variables, a failed context function, or a refused subscription. */
function withStatus(result: ExecutionResult): ExecutionResult {
  const { errors = [] } = result;
  if (errors.some(({ path }) => path)) return result;
  const isOurFault = errors.some(({ extensions }) => extensions.code === 'INTERNAL_SERVER_ERROR');
  return { ...result, ...refusal(errors, isOurFault ? { status: 500, spec: true } : INVALID) };
}

function turnAway(res: ServerResponse, status: number, message: string): void {
  res.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8', Connection: 'close' });
  res.end(JSON.stringify({ errors: [{ message }] }));
}
