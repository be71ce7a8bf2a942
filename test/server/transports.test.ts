import { auditServer } from 'graphql-http';
import { serve } from 'graphql-model-builder/server';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import WebSocket from 'ws';
import { posted } from '../fixtures/served/served.js';
import { ASK, CLIENTS, schema, served } from '../support/served.js';
import { gather, post, postRaw, socketUrl, until } from '../support/servers.js';

const MASKED = { message: 'Unexpected error.', extensions: { code: 'INTERNAL_SERVER_ERROR' } };
const essence = ({ message, extensions }) => ({ message, extensions });

test("graphql-http's audit finds no MUST and no SHOULD failing", () =>
  served({}, async (url) => {
    const results = await auditServer({ url });
    assert.ok(results.length > 50);
    assert.equal(
      results
        .filter(({ status }) => status === 'error' || status === 'warn')
        .map(({ name, reason }) => `${name}: ${reason}`),
      [],
    );
  }));

for (const [transport, ask] of Object.entries(ASK)) {
  test(`${transport}: the context reaches the model as the instance that it is, and guards hold`, () =>
    served({}, async (url) => {
      assert.equal(await ask(url, '{ me posts { text path } }', {}, 'ben'), {
        data: { me: 'ben', posts: [{ text: 'for ben', path: 'path' }] },
        extensions: { saw: 'for ben' },
      });
      for (const query of transport === 'HTTP' ? ['{ me }'] : ['{ me }', 'subscription { posted { text } }']) {
        assert.is((await ask(url, query, {}, 'banned')).errors[0].extensions.code, 'FORBIDDEN');
      }
    }));

  test(`${transport}: unexpected errors are logged and masked, and a GraphQLError is not`, () =>
    served({}, async (url, logged) => {
      const { errors } = await ask(
        url,
        '{ a: failing(how: "on purpose") b: failing(how: "by accident") c: failing(how: "by a lie") }',
      );
      assert.equal(errors.map(essence), [{ message: 'Sold out', extensions: { code: 'SOLD_OUT' } }, MASKED, MASKED]);
      assert.equal(
        errors.map(({ path, locations }) => `${path} ${locations[0].column}`),
        ['a 3', 'b 33', 'c 64'],
      );
      assert.match(logged.join(), /db\.internal.*hunter2/);
      const unfit = await ask(url, '{ me when extended }');
      assert.equal(
        [unfit.data, unfit.errors.map(essence)],
        [{ me: 'ada', when: null, extended: null }, [MASKED, MASKED]],
      );
    }));

  test(`${transport}: a failing context function is an error for that request alone`, () =>
    served({}, async (url, logged) => {
      assert.equal((await ask(url, '{ me }', {}, 'broken')).errors.map(essence), [MASKED]);
      assert.equal(
        [await ask(url, '{ me }'), logged.map(String)],
        [{ data: { me: 'ada' } }, ['Error: the session store is down']],
      );
    }));
}

for (const [transport, connect] of Object.entries(CLIENTS)) {
  test(`${transport}: each subscriber gets their own events, and leaving unsubscribes`, () =>
    served({}, async (url) => {
      const subscribers = ['ada', 'ben'].map((token) =>
        gather(connect(url, token), 'subscription { posted { path } }'),
      );
      await until(() => posted.observers.length === 2);
      await post(
        url,
        'mutation { a: post(text: "one", reader: "ada") b: post(text: "two", reader: "ben") c: post(text: "three", reader: "ada") }',
      );
      await until(() => subscribers[0].seen.length === 2 && subscribers[1].seen.length === 1);
      assert.equal(
        subscribers.map(({ seen }) => seen.map(({ extensions }) => extensions.saw)),
        [['one', 'three'], ['two']],
      );
      for (const { stop } of subscribers) stop();
      await until(() => !posted.observed);
    }));

  test(`${transport}: the error that ends a stream comes after its events, masked and logged once`, () =>
    served({}, async (url, logged) => {
      const [first, last] = await gather(connect(url), 'subscription { broken }').ended;
      assert.equal(
        [first, (last.ended ?? last.errors).map(essence), logged.length],
        [{ data: { broken: 1 } }, [MASKED], 1],
      );
    }));
}

test('malformed requests are refused clearly, and the server goes on', () =>
  served({}, async (url, logged) => {
    const accept = { accept: 'application/graphql-response+json' };
    const refusals = [
      [postRaw(url, '{"query": ', accept), 400, 'invalid JSON'],
      [postRaw(url, '[{"query": "{ me }"}]', accept), 400, 'Batching is not supported'],
      [postRaw(url, '{"query": "{ me }", "operationName": {}}', accept), 400, 'operationName'],
      [postRaw(url, '{"query": "{ me }", "operationName": "Other"}', accept), 400, 'no operation of that name'],
      [postRaw(url, '{"query": "{ me }"}', { 'content-type': 'text/plain' }), 415, 'application/json'],
      [postRaw(url, '{"query": "subscription { broken }"}', accept), 406, 'text/event-stream'],
      [fetch(`${url}?query=mutation{post(text:"",reader:"")}`), 405, 'POST'],
      [fetch(`${url}?query={me}&variables={`, { headers: accept }), 400, 'variables'],
    ];
    for (const [asking, status, words] of refusals) {
      const response = await asking;
      const [{ message }] = (await response.json()).errors;
      assert.equal([response.status, message.includes(words)], [status, true], message);
    }
    const socket = new WebSocket(socketUrl(url), 'graphql-transport-ws');
    socket.on('open', () => socket.send('{"type": '));
    assert.is(await new Promise((resolve) => socket.on('close', resolve)), 4400);
    assert.equal([await post(url, '{ me }'), logged], [{ data: { me: 'ada' } }, []]);
  }));

function socketStatus(url, origin) {
  const socket = new WebSocket(socketUrl(url), 'graphql-transport-ws', { origin });
  return new Promise((resolve) =>
    socket
      .on('open', () => resolve(101) ?? socket.close())
      .on('error', ({ message }) => resolve(Number(message.slice(-3)))),
  );
}

const BODY = '{"query": "{ me }"}';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

test('other origins and form posts are refused by default', () =>
  served({}, async (url) => {
    const { origin } = new URL(url);
    for (const [from, status] of [
      ['https://evil.example', 403],
      ['null', 403],
      [`${origin}0`, 403],
      [origin, 200],
    ]) {
      assert.is((await postRaw(url, BODY, { origin: from })).status, status);
      assert.is(await socketStatus(url, from), status === 200 ? 101 : 403);
    }
    assert.is((await fetch(`${url}?query={me}`, { headers: { 'sec-fetch-site': 'cross-site' } })).status, 403);
    assert.is((await postRaw(url, 'query={me}', FORM)).status, 415);
    assert.is((await fetch(url, { method: 'POST', body: new FormData() })).status, 415);
  }));

test('and are served where allowed', () =>
  served({ allowedOrigins: ['https://app.example'], allowFormPosts: true }, async (url) => {
    const preflight = await fetch(url, {
      method: 'OPTIONS',
      headers: { origin: 'https://app.example', 'access-control-request-method': 'POST' },
    });
    assert.is(preflight.headers.get('access-control-allow-origin'), 'https://app.example');
    assert.equal(
      [await socketStatus(url, 'https://app.example'), await socketStatus(url, 'https://evil.example')],
      [101, 403],
    );
    assert.is((await postRaw(url, BODY, { origin: 'https://evil.example' })).status, 403);
    assert.equal(await (await postRaw(url, 'query={me}', FORM)).json(), { data: { me: 'ada' } });
  }));

test('GraphiQL is off in production, and keeps a default query as text', async () => {
  const pageOf = (options) =>
    served(options, async (url) => (await fetch(url, { headers: { accept: 'text/html' } })).text());
  const page = await pageOf({ graphiql: { defaultQuery: '# </script><img src=x>' } });
  assert.equal([page.includes('<title>GraphiQL'), page.includes('</script><img')], [true, false]);
  process.env.NODE_ENV = 'production';
  assert.not.match(await pageOf({}).finally(() => delete process.env.NODE_ENV), 'GraphiQL');
});

test('a misspelt option, or a port in use, is refused', () =>
  served({}, async (url) => {
    const failure = (options) => serve(schema, { port: 0, ...options }).then((server) => server.close(), String);
    assert.match(await failure({ limits: { deepness: 1 } }), 'deepness is no limit');
    assert.match(await failure({ limits: { depth: Number.NaN } }), 'must be a number');
    assert.match(await failure({ cors: true }), 'cors is no option');
    assert.match(await failure({ allowedOrigins: ['https://app.example/'] }), 'without a path');
    assert.match(await failure({ port: Number(new URL(url).port) }), 'EADDRINUSE');
  }));

test.run();
