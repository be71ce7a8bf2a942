import { createClient } from 'graphql-sse';
import { Viewer } from '../fixtures/served/served.js';
import { buildFixture } from './api.js';
import { gather, post, socketClient, withServer } from './servers.js';

export const schema = await buildFixture('served');

export function context({ headers, connectionParams }) {
  const name = connectionParams?.token ?? headers.get('token') ?? 'ada';
  if (name === 'broken') throw new Error('the session store is down');
  return new Viewer(name);
}

export const served = (options, use) => withServer(schema, { context, ...options }, use);

export const CLIENTS = {
  WebSocket: (url, token = 'ada') => socketClient(url, { token }),
  SSE: (url, token = 'ada') => createClient({ url, headers: { token }, retryAttempts: 0 }),
};

/** The first result of an operation, or the errors in place of one, on each transport. */
export const ASK = {
  HTTP: (url, query, variables?, token = 'ada') => post(url, query, variables, { token }),
  async SSE(url, query, variables?, token = 'ada') {
    const headers = { token, accept: 'text/event-stream', 'content-type': 'application/json' };
    const text = await (
      await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) })
    ).text();
    return JSON.parse(/^data: (.+)$/m.exec(text)[1]);
  },
  async WebSocket(url, query, variables?, token = 'ada') {
    const [first] = await gather(socketClient(url, { token }), query, variables).ended;
    return first.ended
      ? { errors: Array.isArray(first.ended) ? first.ended : [{ message: first.ended.reason }] }
      : first;
  },
};
