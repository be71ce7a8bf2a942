import { handleStreamOrSingleExecutionResult, type Plugin } from 'graphql-yoga';
import type { PluginContext } from '../exchange.js';
import { EXCHANGE, onLeaving } from '../exchange.js';
import { inPieces, isLarge, jsonTypeFor } from '../limits/large-answers.js';
import type { Masking } from '../masking.js';
import { isStream, mapStream } from '../result-stream.js';
import { withStatus } from '../statuses.js';

/** @param isAlone No other plugin is there to see a result. */
export function useMasking(masking: Masking, isAlone: boolean): Plugin {
  const mask: Parameters<typeof handleStreamOrSingleExecutionResult>[1] = ({ result, setResult }) =>
    setResult(masking.result(result));
  return {
    onPluginInit: ({ registerContextErrorHandler }) =>
      registerContextErrorHandler(({ error, setError }) => setError(masking.error(error))),
    onExecute: () => ({ onExecuteDone: (done) => handleStreamOrSingleExecutionResult(done, mask) }),
    onSubscribe: ({ context }) => ({
      onSubscribeResult(done) {
        if (!isStream(done.result)) return handleStreamOrSingleExecutionResult(done, mask);
        const exchange = (context as PluginContext)[EXCHANGE];
        exchange?.onSubscription?.();
        if (!isAlone || !exchange?.deliverStream) {
          // Yoga reads on after a failure, and so would send without end one that repeats. A mapped stream ends at its first.
          done.setResult(mapStream(done.result, (each) => each));
          return handleStreamOrSingleExecutionResult(done, mask);
        }
        // Envelop and Yoga would wrap it three times, and each wrapping costs every event its promises.
        const stream = mapStream(
          done.result,
          (result) => masking.result(result),
          (error) => masking.ending(error),
        );
        onLeaving(context as PluginContext, () => void stream.return());
        exchange.deliverStream(stream);
        done.setResult({ data: null });
        return undefined;
      },
      onSubscribeError: ({ error, setError }) => setError(masking.ending(error)),
    }),
  };
}

/** Gives a refusal its status, closes the stream of a client that has left, sends a large answer in pieces, and hands a socket its result. */
export function useResults(masking: Masking): Plugin {
  return {
    onResultProcess({ result, setResult, resultProcessor, setResultProcessor, request, serverContext }) {
      const context: PluginContext = serverContext;
      if (Symbol.asyncIterator in result) {
        // Its first read may never come, and only that would let Yoga close it.
        const stream = mapStream(result, (each) => each);
        onLeaving(context, () => void stream.return());
        setResult(stream);
      } else if (!Array.isArray(result) && !('data' in result) && result.errors?.every(({ path }) => !path)) {
        const isOurFault = result.errors.some(({ extensions }) => extensions?.code === 'INTERNAL_SERVER_ERROR');
        setResult({
          ...result,
          errors: result.errors.map((error) => withStatus(error, { status: isOurFault ? 500 : 400, spec: true })),
        });
      }
      const deliver = context[EXCHANGE]?.deliver;
      if (!deliver && resultProcessor && isLarge(result))
        setResultProcessor((final, fetchAPI, accepted) => {
          const respond = (each: typeof final): ReturnType<typeof resultProcessor> =>
            resultProcessor(each, fetchAPI, accepted);
          return isLarge(final) ? inPieces(final, respond, fetchAPI, (error) => masking.error(error)) : respond(final);
        }, jsonTypeFor(request));
      if (!deliver) return;
      setResultProcessor((final, { Response }) => {
        deliver(final);
        return new Response(null, { status: 200 });
      }, 'application/json');
    },
  };
}
