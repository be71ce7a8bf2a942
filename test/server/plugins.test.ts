import { useOpenTelemetry } from '@envelop/opentelemetry';
import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { calls, Note, posted } from '../fixtures/plugged/model.js';
import { context, plugged } from '../support/plugged.js';
import { ASK } from '../support/served.js';
import { gather, post, postRaw, rawSocket, socketClient, until, withServer } from '../support/servers.js';

const shared = await plugged();
const withPlugins = (plugins, use, schema = shared) => withServer(schema, { context, plugins }, use);

test('hooks run on every transport, and the context keeps its class and its private members', () => {
  const seen = [];
  const noting = Object.fromEntries(
    ['onRequest', 'onParams', 'onParse', 'onValidate', 'onExecute', 'onSubscribe'].map((hook) => [
      hook,
      () => void seen.push(hook),
    ]),
  );
  return withPlugins([noting], async (url) => {
    for (const ask of Object.values(ASK)) {
      seen.length = 0;
      assert.equal(await ask(url, '{ me }', {}, 'ben'), { data: { me: 'ben' }, extensions: { seen: true } });
      assert.equal(seen, ['onRequest', 'onParams', 'onParse', 'onValidate', 'onExecute']);
    }
    const events = gather(socketClient(url, { token: 'ben' }), 'subscription { posted { owner } }');
    await until(() => posted.observed);
    for (const owner of ['ada', 'ben']) posted.next(new Note(owner));
    assert.equal(
      [await until(() => events.seen[0]), seen.at(-1)],
      [{ data: { posted: { owner: 'ben' } } }, 'onSubscribe'],
    );
    events.stop();
    await until(() => !posted.observed);
  });
});

test('an allow-list of operations holds on every transport', () => {
  const listed = usePersistedOperations({ getPersistedOperation: (key) => (key === 'who' ? '{ me }' : null) });
  const extensions = { persistedQuery: { version: 1, sha256Hash: 'who' } };
  return withPlugins([listed], async (url) => {
    calls.length = 0;
    for (const ask of Object.values(ASK))
      for (const query of ['{ me }', 'subscription { posted { owner } }'])
        assert.is((await ask(url, query)).errors[0].message, 'PersistedQueryOnly');
    assert.equal(calls, []);
    assert.equal((await (await postRaw(url, JSON.stringify({ extensions }))).json()).data, { me: 'ada' });
    const { send, messages, socket } = await rawSocket(url);
    send({ id: '1', type: 'subscribe', payload: { query: '', extensions } });
    assert.equal((await until(() => messages[0])).payload.data, { me: 'ada' });
    socket.close();
  });
});

test('a plugin that turns requests away turns away the operations of a socket too', () => {
  const closed = { onRequest: ({ endResponse }) => endResponse(new Response('No', { status: 401 })) };
  return withPlugins([closed], async (url) => {
    calls.length = 0;
    assert.is((await postRaw(url, '{"query": "{ me }"}')).status, 401);
    assert.match((await ASK.WebSocket(url, '{ me }')).errors[0].message, 'status 401');
    assert.equal(calls, []);
  });
});

test('a deferred or streamed row is restricted, and its errors are masked, on each run', () =>
  withPlugins([useDeferStream()], async (url, logged) => {
    const query = '{ notes @stream(initialCount: 1) { owner ... @defer { broken others { owner } } } }';
    const overHttp = async () => (await postRaw(url, JSON.stringify({ query }), { accept: 'multipart/mixed' })).text();
    const overSocket = async () => JSON.stringify(await gather(socketClient(url), query).ended);
    for (const ask of [overHttp, overHttp, overHttp, overSocket]) {
      const text = await ask();
      assert.equal(
        [text.match(/"ada"/g).length, text.match(/Unexpected error/g).length, text.includes('"incremental"')],
        [6, 2, true],
        text,
      );
      assert.not.match(text, /ben|db\.internal/);
    }
    assert.is(logged.length, 8);
  }));

test('close lets a deferred query on a socket finish', () =>
  withPlugins([useDeferStream()], async (url, _logged, server) => {
    const { seen, ended } = gather(socketClient(url), '{ me ... @defer { slow(ms: 300) } }');
    await until(() => seen.length > 0);
    await server.close();
    assert.equal((await ended).slice(1), [{ incremental: [{ data: { slow: true }, path: [] }], hasNext: false }]);
  }));

test('the spans are the same on the first run and the tenth', async () => {
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const compiled = [];
  const schema = await plugged();
  const { notes } = schema.getQueryType().getFields();
  const { resolve } = notes;
  notes.resolve = (...call) => compiled.push(call[3].rootValue !== undefined) && resolve(...call);
  await withPlugins(
    [useOpenTelemetry({ resolvers: true }, provider)],
    async (url) => {
      for (let run = 0; run < 10; run++) {
        exporter.reset();
        await post(url, 'query Mine { notes { owner } }');
        await provider.forceFlush();
        assert.equal(
          exporter
            .getFinishedSpans()
            .map(({ name }) => name)
            .sort(),
          ['Note.owner', 'Note.owner', 'Query.notes', 'query.Mine'],
        );
      }
    },
    schema,
  );
  assert.equal(compiled, [false, ...Array(9).fill(true)]);
});

test("the response cache of the docs never gives one user another's rows", async () => {
  const session = (request, { connectionParams }) => JSON.stringify([request.headers.get('token'), connectionParams]);
  await withPlugins(
    [useResponseCache({ session, ttl: 60_000 })],
    async (url) => {
      calls.length = 0;
      for (const _ of [1, 2, 3])
        for (const ask of Object.values(ASK))
          for (const owner of ['ada', 'ben'])
            assert.equal(await ask(url, '{ notes { owner } }', {}, owner), { data: { notes: [{ owner }, { owner }] } });
      assert.is(calls.length, 4);
    },
    await plugged(),
  );
});

for (const hook of [
  'onRequest',
  'onRequestParse',
  'onParams',
  'onParse',
  'onValidate',
  'onContextBuilding',
  'onExecute',
  'onExecutionResult',
  'onResponse',
]) {
  test(`a plugin that throws in ${hook} fails its operation alone, and shows nothing`, () => {
    let isFailing = true;
    const failing = {
      [hook]() {
        if (isFailing) throw new Error('the secret of a plugin');
      },
    };
    return withPlugins([failing], async (url, logged) => {
      const client = socketClient(url);
      const response = await postRaw(url, '{"query": "{ me }"}');
      for (const text of [await response.text(), JSON.stringify(await gather(client, '{ me }').ended)]) {
        assert.match(text, 'Unexpected error.');
        assert.not.match(text, /secret|ada/);
      }
      assert.equal(
        logged.map(({ message }) => message),
        ['the secret of a plugin', 'the secret of a plugin'],
      );
      isFailing = false;
      assert.equal((await gather(client, '{ me }').ended)[0].data, { me: 'ada' });
      assert.equal((await post(url, '{ me }')).data, { me: 'ada' });
    });
  });
}

test.run();
