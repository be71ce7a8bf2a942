import { handleStreamOrSingleExecutionResult, type Plugin } from 'graphql-yoga';
import type { PluginContext } from '../exchange.js';
import { EXCHANGE, onLeaving } from '../exchange.js';
import type { Masking } from '../masking.js';
import { isStream, mapStream } from '../result-stream.js';
import { withStatus } from '../statuses.js';

export function useMasking(masking: Masking): Plugin {
  const mask: Parameters<typeof handleStreamOrSingleExecutionResult>[1] = ({ result, setResult }) =>
    setResult(masking.result(result));
  return {
    onPluginInit: ({ registerContextErrorHandler }) =>
      registerContextErrorHandler(({ error, setError }) => setError(masking.error(error))),
    onExecute: () => ({ onExecuteDone: (done) => handleStreamOrSingleExecutionResult(done, mask) }),
    onSubscribe: ({ context }) => ({
      onSubscribeResult(done) {
        if (isStream(done.result)) (context as PluginContext)[EXCHANGE]?.onSubscription?.();
        return handleStreamOrSingleExecutionResult(done, mask);
      },
      onSubscribeError: ({ error, setError }) => setError(masking.ending(error)),
    }),
  };
}

/** Gives a refusal its status, closes the stream of a client that has left, and hands a socket its result. */
export function useResults(): Plugin {
  return {
    onResultProcess({ result, setResult, setResultProcessor, serverContext }) {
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
      if (!deliver) return;
      setResultProcessor((final, { Response }) => {
        deliver(final);
        return new Response(null, { status: 200 });
      }, 'application/json');
    },
  };
}
