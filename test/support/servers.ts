import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { serve } from 'graphql-model-builder/server';
import { createClient } from 'graphql-ws';
import * as assert from 'uvu/assert';
import WebSocket from 'ws';
import { pause } from './api.js';

/** Runs `use` against a server on a free port of loopback, and closes that. It also gets what the server logged. */
export async function withServer(schema, options, use) {
  const logged = [];
  const server = await serve(schema, { port: 0, logError: (error) => logged.push(error), ...options });
  try {
    return await use(server.url, logged, server);
  } finally {
    await server.close();
  }
}

export function postRaw(url, body, headers = {}, signal?) {
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body,
    duplex: 'half',
    signal,
  });
}

export async function post(url, query, variables?, headers?) {
  return (await postRaw(url, JSON.stringify({ query, variables }), headers)).json();
}

export const socketUrl = (url) => url.replace('http', 'ws');

export function socketClient(url, connectionParams?) {
  return createClient({
    url: socketUrl(url),
    webSocketImpl: WebSocket,
    connectionParams,
    retryAttempts: 0,
    lazyCloseTimeout: 50,
  });
}

/** Gathers what a graphql-ws or graphql-sse client receives. An error or a close is the last entry, as `{ ended }`. */
export function gather(client, query, variables?) {
  const seen = [];
  let stop = () => {};
  const ended = new Promise((resolve) => {
    const error = (ended) => resolve(seen.push({ ended }) && seen);
    stop = client.subscribe(
      { query, variables },
      { next: (result) => seen.push(result), error, complete: () => resolve(seen) },
    );
  });
  return { seen, ended, stop };
}

/** A socket that has been acknowledged, for what no client library would send. */
export async function rawSocket(url) {
  const socket = new WebSocket(socketUrl(url), 'graphql-transport-ws');
  const messages = [];
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve([code, String(reason)])).on('error', () => {}),
  );
  const send = (message) => socket.send(JSON.stringify(message));
  socket
    .on('open', () => send({ type: 'connection_init' }))
    .on('message', (data) => messages.push(JSON.parse(String(data))));
  await until(() => messages.length > 0);
  messages.length = 0;
  return {
    socket,
    messages,
    closed,
    send,
    subscribe: (id, query) => send({ id, type: 'subscribe', payload: { query } }),
  };
}

export async function until(condition, patienceMs = 60_000) {
  for (const end = Date.now() + patienceMs; Date.now() < end; await pause(5)) {
    const value = await condition();
    if (value) return value;
  }
  assert.unreachable(`never came true: ${condition}`);
}

/** The path of a program, and uvu's `test`, or its `skip` with a word of why. */
export function needing(program, test) {
  const path = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
  const skip = (name) =>
    test.skip(name, () => {}) ?? console.log(`Skipped, since ${program} is not installed: ${name}`);
  return [path, path ? test : skip];
}
