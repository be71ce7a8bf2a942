import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import express from 'express';
import fastify from 'fastify';
import { auditServer } from 'graphql-http';
import { createHandler, useModel } from 'graphql-model-builder/server';
import { createYoga } from 'graphql-yoga';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Caller, calls, Note, posted } from '../fixtures/plugged/model.js';
import { Viewer } from '../fixtures/served/served.js';
import { buildFixture } from '../support/api.js';
import { context, plugged } from '../support/plugged.js';
import { ASK, CLIENTS } from '../support/served.js';
import { gather, post, postRaw, socketClient, until } from '../support/servers.js';

const schema = await plugged();
const path = '/api/graphql';

/** Each gives an `http.Server` that is not listening yet. */
const HOSTS = {
  Express: (handler) =>
    createServer(
      express()
        .get('/other', (_req, res) => res.send('mine'))
        .use(path, handler.listener),
    ),
  'Express behind its parsers': (handler) =>
    createServer(
      express()
        .use(express.json({ limit: '9mb' }), express.urlencoded())
        .get('/other', (_req, res) => res.send('mine'))
        .use(path, handler.listener),
    ),
  async Fastify(handler) {
    const app = fastify().get('/other', () => 'mine');
    app.all(path, { onRequest: (request, reply) => handler.listener(request.raw, reply.hijack().raw) }, () => {});
    await app.ready();
    return app.server;
  },
  fetch: (handler) =>
    createServer(async (req, res) => {
      if (req.url === '/other') return res.end('mine');
      const { method, headers } = req;
      const body = method === 'POST' ? Readable.toWeb(req) : undefined;
      const leaving = new AbortController();
      res.once('close', () => res.writableFinished || leaving.abort());
      const response = await handler.fetch(
        new Request(`http://${headers.host}${req.url}`, {
          method,
          headers,
          body,
          duplex: 'half',
          signal: leaving.signal,
        }),
      );
      assert.is(response.constructor, Response);
      res.writeHead(response.status, [...response.headers].flat());
      pipeline(response.body ?? [], res).catch(() => {});
    }),
};

async function listening(server, use) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await use(`http://127.0.0.1:${server.address().port}${path}`);
  } finally {
    server.close().closeAllConnections();
  }
}

for (const [host, mount] of Object.entries(HOSTS)) {
  const mounted = async (options, use) => {
    const handler = createHandler(schema, { context, path, ...options });
    const server = (await mount(handler)).on('upgrade', handler.upgrade);
    await listening(server, (url) => use(url, handler)).finally(handler.close);
  };

  test(`${host}: queries, cookies and subscriptions, beside another route`, () =>
    mounted({}, async (url, handler) => {
      assert.is(await (await fetch(new URL('/other', url))).text(), 'mine');
      for (const ask of Object.values(ASK)) assert.equal((await ask(url, '{ me }', {}, 'ben')).data, { me: 'ben' });
      const signedIn = await postRaw(url, '{"query": "mutation { signIn }"}');
      assert.equal(
        [signedIn.headers.getSetCookie(), await signedIn.json()],
        [['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2'], { data: { signIn: 'POST' } }],
      );

      const streams = Object.values(CLIENTS).map((client) =>
        gather(client(url, 'ben'), 'subscription { posted { owner } }'),
      );
      await until(() => posted.observers.length === 2);
      for (const owner of ['ada', 'ben']) posted.next(new Note(owner));
      for (const { seen } of streams) assert.equal(await until(() => seen[0]), { data: { posted: { owner: 'ben' } } });

      calls.length = 0;
      const slow = post(url, '{ slow(ms: 100) }');
      await until(() => calls.includes('slow'));
      await handler.close();
      assert.equal(await slow, { data: { slow: true } });
      for (const { ended } of streams) assert.ok((await ended).at(-1).ended, 'it is broken off, and not completed');
      await until(() => !posted.observed);
    }));

  test(`${host}: the signal fires, and a stream is closed, when the client leaves`, () =>
    mounted({}, async (url) => {
      calls.length = 0;
      const leaving = new AbortController();
      fetch(`${url}?query={waiting}`, leaving).catch(() => {});
      const [overSocket, events] = [
        gather(socketClient(url), '{ waiting }'),
        gather(CLIENTS.SSE(url), 'subscription { posted { owner } }'),
      ];
      await until(() => calls.length === 3 && posted.observed);
      for (const leave of [() => leaving.abort(), overSocket.stop, events.stop]) leave();
      await until(() => calls.filter((call) => call === 'left').length === 2 && !posted.observed);
    }));

  test(`${host}: the limits and the cross-origin refusals hold`, () =>
    mounted({ limits: { requestBytes: 1000, depth: 3 } }, async (url) => {
      calls.length = 0;
      const large = JSON.stringify({ query: '{ me }', variables: { filler: 'x'.repeat(1000) } });
      for (const body of [large, ReadableStream.from([Buffer.from(large)])]) {
        const response = await postRaw(url, body);
        assert.equal([response.status, (await response.json()).errors[0].extensions.limit], [413, 'requestBytes']);
      }
      for (const ask of Object.values(ASK))
        assert.is((await ask(url, '{ notes { others { others { owner } } } }')).errors[0].extensions.limit, 'depth');
      assert.is((await postRaw(url, '{"query": "{ me }"}', { origin: 'https://other.example' })).status, 403);
      assert.is(
        (await postRaw(url, 'query={me}', { 'content-type': 'application/x-www-form-urlencoded' })).status,
        415,
      );
      assert.equal(calls, []);
      assert.is((await postRaw(url, '{"query": "{ me }"}', { origin: new URL(url).origin })).status, 200);
    }));

  // Express's parser answers malformed JSON itself.
  if (!host.includes('parsers'))
    test(`${host}: the audit of graphql-http passes`, () =>
      mounted({}, async (url) =>
        assert.equal(
          (await auditServer({ url })).filter(({ status }) => status !== 'ok').map(({ name }) => name),
          [],
        ),
      ));
}

test('/health answers 200, and 503 once the handler is closing', async () => {
  const handler = createHandler(schema, { context });
  const status = async (url) => (await handler.fetch(new Request(`http://localhost${url}`))).status;
  assert.equal([await status('/health'), await status('/other/health')], [200, 404]);
  const closed = handler.close();
  assert.equal([await status('/health'), await status('/graphql?query={me}')], [503, 503]);
  await closed;
});

test("useModel brings the executor, the limits, masking and extensions to the user's own Yoga", async () => {
  const logged = [];
  const plugins = [useModel({ context, limits: { aliases: 1 }, logError: (error) => logged.push(error.message) })];
  await listening(createServer(createYoga({ schema, plugins, graphqlEndpoint: path, logging: false })), async (url) => {
    for (const _ of [1, 2, 3])
      assert.equal(await post(url, '{ me }', {}, { token: 'ben' }), {
        data: { me: 'ben' },
        extensions: { seen: true },
      });
    assert.is((await post(url, '{ a: me b: me }')).errors[0].extensions.limit, 'aliases');
    assert.is((await post(url, '{ notes { broken } }')).errors[0].message, 'Unexpected error.');
    assert.equal(logged, ['db.internal is down', 'db.internal is down']);
  });
});

test("without a context function, useModel hands the model Yoga's context", async () => {
  const yoga = createYoga({
    schema: await buildFixture('served'),
    plugins: [useModel()],
    context: { viewer: new Viewer('cy') },
  });
  assert.equal(await (await yoga.fetch('http://localhost/graphql?query={me}')).json(), { data: { me: 'cy' } });
});

test("Express's middleware keeps its cookies, and the context function sees what it has put on the request", async () => {
  const handler = createHandler(schema, {
    path,
    context: (details) => new Caller(details.pluginContext.req.user, details),
  });
  const middleware = (req, res, next) => {
    req.user = 'cy';
    res.cookie('own', '1');
    next();
  };
  await listening(createServer(express().use(path, middleware, handler.listener)), async (url) => {
    const cookies = (await postRaw(url, '{"query": "mutation { signIn }"}')).headers.getSetCookie();
    assert.equal(cookies.map((cookie) => cookie.split('=')[0]).sort(), ['a', 'b', 'own']);
    assert.equal((await post(url, '{ me }')).data, { me: 'cy' });
  }).finally(handler.close);
});

test.run();
