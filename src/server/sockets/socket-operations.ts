import type { IncomingMessage } from 'node:http';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { Exchange, PluginContext } from '../exchange.js';
import { EXCHANGE } from '../exchange.js';
import type { Masking } from '../masking.js';
import { restated } from '../masking.js';
import type { ResultStream } from '../result-stream.js';
import { isStream, mapStream } from '../result-stream.js';
import type { Yoga } from '../yoga.js';

export type Outcome = ExecutionResult | ResultStream;

/** The opening request of a socket. */
export interface Opening {
  readonly url: string;
  readonly headers: readonly [string, string][];
}

export function openingOf(req: IncomingMessage): Opening {
  const origin = `${'encrypted' in req.socket ? 'https' : 'http'}://${req.headers.host}`;
  return {
    url: new URL(req.url ?? '', URL.canParse(origin) ? origin : 'http://localhost').href,
    headers: Object.entries(req.headers).map(([name, value]) => [name, String(value)]),
  };
}

/**
 * Runs a socket's operation as a post to Yoga, so that every hook of every plugin sees it, and a socket is no way around
 * one. It never rejects.
 *
 * @returns The errors alone, for an operation that was refused before it ran.
 */
export async function runOnSocket(
  yoga: Yoga,
  masking: Masking,
  { url, headers: given }: Opening,
  { query, variables, operationName, extensions, ...others }: SubscribePayload,
  {
    signal,
    onSubscription,
    connectionParams,
  }: Pick<Exchange, 'signal' | 'onSubscription'> & Pick<PluginContext, 'connectionParams'>,
): Promise<Outcome | GraphQLError[]> {
  let isAdmitted = false;
  let delivered: Outcome | undefined;
  try {
    const headers = Object.fromEntries(
      given.filter(([name]) => !/^(?:content-|if-|accept$|accept-encoding$)/.test(name)),
    );
    // Only a persisted operation has a use for further members.
    const body = JSON.stringify({ ...(!query && others), query, variables, operationName, extensions });
    const request = new yoga.fetchAPI.Request(url, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json', accept: 'application/json, text/event-stream' },
      body,
      signal,
    });
    const exchange: Exchange = {
      signal,
      onSubscription,
      onAdmitted: () => (isAdmitted = true),
      // Batches are off, and `useResults` has made a stream closable.
      deliver: (result) => (delivered ??= result as Outcome),
      deliverStream: (stream) => (delivered = stream),
    };
    const response = await yoga.handleRequest(request, { connectionParams, [EXCHANGE]: exchange });
    // A plugin has answered in place of the operation, or has put another answer in place of its result.
    if (!delivered || response.status !== 200)
      return [new GraphQLError(`The server answered this operation with the status ${response.status}.`)];
  } catch (error) {
    return [masking.error(error)];
  }
  if (!isStream(delivered)) {
    const result = withoutHttp(delivered);
    return isAdmitted || 'data' in result ? result : [...(result.errors ?? [])];
  }
  return mapStream(delivered, (result) => {
    const [first] = result.errors ?? [];
    if (first && masking.isEnding(first)) throw first;
    return withoutHttp(result);
  });
}

/** Statuses and headers are Yoga's own business, which it also leaves out of a response. */
function withoutHttp(whole: ExecutionResult): ExecutionResult {
  if (!whole.errors && !whole.extensions) return whole;
  const { extensions: given, ...result } = whole;
  const stripped = ({ http: _, ...rest }: Record<string, unknown> = {}): Record<string, unknown> => rest;
  const errors = result.errors?.map((error) =>
    error.extensions?.http ? restated(error, error.message, stripped(error.extensions)) : error,
  );
  const extensions = stripped(given);
  return { ...result, ...(errors && { errors }), ...(Object.keys(extensions).length > 0 && { extensions }) };
}
