import type { Plugin } from 'graphql-yoga';
import { isData } from '../../../core/language/classes.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import { CARRIED } from '../../../core/request/carried-context.js';
import type { PluginContext } from '../exchange.js';
import { EXCHANGE, onLeaving } from '../exchange.js';
import { Expiry } from '../expiry.js';
import type { ModelSettings, OperationDetails } from '../options.js';
import { isStream, mapStream } from '../result-stream.js';

/** Calls the context function, and does what that has asked for: headers on the response, and the end of a subscription. */
export function useContextValue({ context: make }: ModelSettings): Plugin {
  const added = new WeakMap<Request, Headers>();
  const expiries = new WeakMap<object, Expiry>();

  const detailsOf = (context: PluginContext & Record<string, unknown>): OperationDetails => {
    const { request = new Request('http://localhost/'), connectionParams } = context;
    let signal: AbortSignal | undefined;
    return {
      request,
      headers: new Headers([...request.headers]),
      connectionParams,
      pluginContext: context,
      expireAt(date) {
        const expiry = expiries.get(context) ?? new Expiry();
        expiries.set(context, expiry);
        expiry.set(date);
      },
      // Yoga's signal only looks like one, and few operations ask.
      get signal() {
        if (!signal) {
          const controller = new AbortController();
          signal = controller.signal;
          onLeaving(context, () => controller.abort());
        }
        return signal;
      },
      get responseHeaders() {
        const headers = added.get(request) ?? new Headers();
        added.set(request, headers);
        return headers;
      },
    };
  };

  return {
    onContextBuilding:
      () =>
      ({ context: given }) => {
        const context = given as PluginContext & Record<string | symbol, unknown>;
        context[EXCHANGE]?.onAdmitted?.();
        if (!make) return undefined;
        const value = make(detailsOf(context));
        return isPromise(value) ? Promise.resolve(value).then((ready) => carry(context, ready)) : carry(context, value);
      },
    onSubscribe: ({ context }) => ({
      onSubscribeResult({ result, setResult }) {
        const expiry = expiries.get(context);
        if (expiry && isStream(result)) setResult(expiry.limit(mapStream(result, (each) => each)));
      },
    }),
    onResponse({ request, response }) {
      for (const [name, value] of added.get(request) ?? []) response.headers.append(name, value);
    },
  };
}

/** Plugins, and resolvers that are not the model's, also find a plain object's members where Yoga would put them. */
function carry(context: Record<string | symbol, unknown>, value: unknown): void {
  context[CARRIED] = value;
  if (isData(value)) for (const key of Object.keys(value)) if (!(key in context)) context[key] = value[key];
}
