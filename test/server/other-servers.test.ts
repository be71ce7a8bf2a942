import { once } from 'node:events';
import { createServer } from 'node:http';
import { versionInfo } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { posted, Viewer } from '../fixtures/served/served.js';
import { CLIENTS, schema } from '../support/served.js';
import { gather, post, until } from '../support/servers.js';

// Each server copies or extends the context, so the instance goes in a property, as the docs say.

async function assertGuards(url) {
  // More than once, since Mercurius compiles a repeated query.
  for (const token of ['ada', 'ben', 'ada']) {
    assert.equal(await post(url, '{ me posts { self { text } } }', {}, { token }), {
      data: { me: token, posts: [{ self: { text: `for ${token}` } }] },
    });
  }
  assert.is((await post(url, '{ me }', {}, { token: 'banned' })).errors[0].extensions.code, 'FORBIDDEN');
}

async function assertEvents(url, client) {
  const { seen, stop } = gather(client, 'subscription { posted { self { text } } }');
  await until(() => posted.observed);
  await post(
    url,
    'mutation { a: post(text: "theirs", reader: "ada") b: post(text: "mine", reader: "ben") }',
    {},
    { token: 'ada' },
  );
  await until(() => seen.length > 0);
  assert.equal(seen, [{ data: { posted: { self: { text: 'mine' } } } }]);
  stop();
  await until(() => !posted.observed);
}

test("a user's own Yoga", async () => {
  const server = createServer(
    createYoga({ schema, context: ({ request }) => ({ viewer: new Viewer(request.headers.get('token')) }) }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/graphql`;
  try {
    await assertGuards(url);
    await assertEvents(url, CLIENTS.SSE(url, 'ben'));
  } finally {
    server.close().closeAllConnections();
  }
});

// These two do not support graphql 17.
if (versionInfo.major === 16) {
  test("a user's own Apollo Server", async () => {
    const { ApolloServer } = await import('@apollo/server');
    const { startStandaloneServer } = await import('@apollo/server/standalone');
    const server = new ApolloServer({ schema, stopOnTerminationSignals: false });
    const { url } = await startStandaloneServer(server, {
      listen: { port: 0, host: '127.0.0.1' },
      context: async ({ req }) => ({ viewer: new Viewer(req.headers.token) }),
    });
    await assertGuards(url).finally(() => server.stop());
  });

  test("a user's own Mercurius", async () => {
    const app = (await import('fastify')).default({ forceCloseConnections: true });
    await app.register((await import('mercurius')).default, {
      schema,
      jit: 1,
      context: (request) => ({ viewer: new Viewer(request.headers.token) }),
      subscription: { onConnect: ({ payload }) => ({ viewer: new Viewer(payload.token) }) },
    });
    const url = `${await app.listen({ port: 0, host: '127.0.0.1' })}/graphql`;
    try {
      await assertGuards(url);
      await assertEvents(url, CLIENTS.WebSocket(url, 'ben'));
    } finally {
      await app.close();
    }
  });
}

test.run();
