import type { GraphQLError } from 'graphql';
import type { GraphQLParams, Plugin } from 'graphql-yoga';
import { bytesOf, mediaTypeOf, refusalOfSize, unsupportedBody } from '../body.js';
import type { PluginContext } from '../exchange.js';
import { EXCHANGE } from '../exchange.js';
import { overLimit } from '../limits/limits.js';
import type { ModelSettings } from '../options.js';
import { badRequest } from '../statuses.js';
import { paramsOfUpload } from '../uploads.js';

/** Reads no more of a body than its limit, and takes uploads where they are on. */
export function useBodies({ limits, uploads }: ModelSettings): Plugin {
  const tooLarge = (): GraphQLError => refusalOfSize(overLimit('requestBytes', limits));
  return {
    onRequestParse({ request, requestParser, setRequestParser, serverContext, fetchAPI }) {
      const { [EXCHANGE]: exchange, req }: PluginContext = serverContext;
      if (exchange?.refusesBody) throw unsupportedBody();
      if (request.method === 'POST' && mediaTypeOf(request.headers.get('content-type')) === 'multipart/form-data')
        return setRequestParser(() => paramsOfUpload(request, uploads, limits));
      if (!requestParser) return;
      // Node holds a body to the length that it declares, and Yoga puts 0 for none. A socket has checked its message.
      const length = Number(req?.headers['content-length']);
      const isBounded =
        request.method !== 'POST' ||
        exchange?.deliver !== undefined ||
        (length > 0 && length <= limits.requestBytes && !req?.headers['content-encoding']);
      setRequestParser(async (given): Promise<GraphQLParams | GraphQLParams[] | Response> => {
        const { url, method, headers } = given;
        const whole = isBounded
          ? given
          : new fetchAPI.Request(url, { method, headers, body: await bytesOf(given, limits.requestBytes, tooLarge) });
        try {
          return await requestParser(whole);
        } catch (error) {
          // Yoga takes malformed JSON in a query string or a form for a fault of the server.
          throw error instanceof SyntaxError ? badRequest('variables and extensions must be JSON.') : error;
        }
      });
    },
  };
}
