// The model `tables-fair`, and each way to call it. Root is an admin, and Ada, Ben and Cy are not.
import { graphql } from 'graphql';
import { createClient } from 'graphql-sse';
import * as assert from 'uvu/assert';
import { buildFixture, listen, received } from './api.js';
import { gather, postRaw, socketClient, until } from './servers.js';

export async function fairOn(database, options = {}) {
  const schema = await buildFixture('tables-fair', { database, ...options });
  await database.sync();
  return schema;
}

export async function reset(database) {
  await database.sql`truncate fair.member, fair.folder, fair.card, fair.note restart identity`;
  await database.sql`insert into fair.member (name, is_admin) values ('root', true), ('ada', false), ('ben', false), ('cy', false)`;
  await database.sql`insert into fair.folder (owner) values ('ada'), ('ben')`;
}

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export const aliased = (count, field) => `{ ${times(count, (index) => `a${index}: ${field}`)} }`;

export async function mutate(schema, field, user = 'root', variableValues?) {
  const source = field.startsWith('mutation') ? field : `mutation { ${field} { id } }`;
  assert.equal((await graphql({ schema, source, contextValue: { user }, variableValues })).errors, undefined);
}

export const createAll = (schema, inputs, user = 'root', type = 'Note') =>
  mutate(schema, `mutation ($inputs: [Create${type}Input!]!) { create${type}s(inputs: $inputs) { id } }`, user, {
    inputs,
  });

/** An event as a line of its values, or the code of its error. */
export function lineOf({ data, errors, ended }) {
  const [error] = errors ?? (ended ? [ended].flat() : []);
  const leavesOf = (value) => (value && typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]);
  return error ? `! ${error.extensions?.code ?? error.message}` : leavesOf(data).map(String).join(' ');
}

/** Subscribes without a server. `upTo` reads nothing before it is called, then up to a line with `last` in it, and closes. */
export async function follow(schema, field, user) {
  const stream = await listen(schema, `subscription { ${field} }`, { user });
  assert.equal(stream.errors, undefined);
  const next = () =>
    stream.next().then(
      ({ value }) => lineOf(received(value)),
      (ended) => lineOf({ ended }),
    );
  const upTo = async (last) => {
    const lines = [await next()];
    while (!lines.at(-1).includes(last) && !lines.at(-1).startsWith('!')) lines.push(await next());
    await stream.return();
    return lines;
  };
  return { next, upTo };
}

export const context = ({ headers, connectionParams }) => ({ user: connectionParams?.user ?? headers.get('user') });

/** Each sends an operation, and gives `{ seen, ended, stop }` as `gather` does. `stop` is the client leaving. */
export const STREAMS = {
  SSE: (url, query, user = 'ada') => gather(createClient({ url, headers: { user }, retryAttempts: 0 }), query),
  WebSocket: (url, query, user = 'ada') => gather(socketClient(url, { user }), query),
};

export const TRANSPORTS = {
  HTTP(url, query, user = 'ada') {
    const leaving = new AbortController();
    const ended = postRaw(url, JSON.stringify({ query }), { user }, leaving.signal).then(
      async (response) => [await response.json()],
      (error) => [{ ended: error }],
    );
    return { ended, stop: () => leaving.abort() };
  },
  ...STREAMS,
};

export const answerOf = async (sent) => (await sent.ended)[0];

export async function linesOf({ seen }, count) {
  await until(() => seen.length >= count);
  return seen.map(lineOf);
}
