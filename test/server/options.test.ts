import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { createHandler, serve, useModel } from 'graphql-model-builder/server';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { calls } from '../fixtures/plugged/model.js';
import { context, plugged } from '../support/plugged.js';
import { ASK } from '../support/served.js';
import { gather, post, socketClient, until, withServer } from '../support/servers.js';

const schema = await plugged();
const served = (options, use) => withServer(schema, { context, ...options }, use);

const PREFLIGHT = { 'apollo-require-preflight': 'true' };
const query = 'mutation ($file: Upload!, $files: [Upload!]!) { attach(file: $file, more: { files: $files }) }';

function upload(
  url,
  { map = { a: ['variables.file'], b: ['variables.files.0'] }, text = 'one', filler = '', headers = PREFLIGHT } = {},
) {
  const body = new FormData();
  body.set('operations', JSON.stringify({ query, variables: { file: null, files: [null], filler } }));
  body.set('map', JSON.stringify(map));
  body.set('a', new File([text], 'é.txt'));
  body.set('b', new File(['two'], 'b.txt'));
  return fetch(url, { method: 'POST', body, headers });
}

test('a File parameter takes an upload, once uploads are on and the post needs a preflight', async () => {
  await served({}, async (url) => {
    for (const text of ['one', 'x'.repeat(8_000_000)]) assert.is((await upload(url, { text })).status, 415);
  });
  await served({ uploads: true }, async (url) => {
    for (const headers of [PREFLIGHT, { 'graphql-require-preflight': '1' }])
      assert.equal(await (await upload(url, { headers })).json(), {
        data: { attach: ['true é.txt one', 'true b.txt two'] },
      });
    assert.is((await upload(url, { text: 'x'.repeat(3_000_000) })).status, 200);
    assert.is((await upload(url, { headers: {} })).status, 403);
    assert.match(
      (await post(url, query, { file: { arrayBuffer: 1 }, files: [] })).errors[0].message,
      'Upload cannot represent',
    );
  });
});

test('a map that leads anywhere but to a null variable is refused', () =>
  served({ uploads: true }, async (url) => {
    const paths = [
      'variables.files.4000000000',
      'variables.files.length',
      'variables.__proto__.x',
      'query',
      'variables',
    ];
    for (const map of [...paths.map((path) => ({ a: [path] })), { c: ['variables.file'] }, { a: 'variables.file' }, []])
      assert.is((await upload(url, { map })).status, 400, JSON.stringify(map));
  }));

test('an upload over its limit is refused before the rest of it is sent', () =>
  served({ uploads: { maxBytes: 1000 }, limits: { requestBytes: 2000 } }, async (url) => {
    const limitOf = async (given) => (await (await upload(url, given)).json()).errors?.[0].extensions.limit;
    assert.equal(
      [
        await limitOf({ text: 'x'.repeat(997) }),
        await limitOf({ text: 'x'.repeat(998) }),
        await limitOf({ filler: 'x'.repeat(1900) }),
      ],
      [undefined, 'maxBytes', 'requestBytes'],
    );
    for (const length of [{ 'content-length': 2 ** 32 }, {}]) {
      const sending = request(url, {
        method: 'POST',
        headers: { ...PREFLIGHT, ...length, 'content-type': 'multipart/form-data; boundary=x' },
      });
      sending.on('error', () => {}).write('x'.repeat(4000));
      assert.is((await once(sending, 'response'))[0].statusCode, 413);
      sending.destroy();
    }
  }));

test('path moves the endpoint, for sockets too', () =>
  served({ path: '/v2/api' }, async (url) => {
    assert.is(new URL(url).pathname, '/v2/api');
    for (const ask of Object.values(ASK)) assert.equal((await ask(url, '{ me }')).data, { me: 'ada' });
    assert.is((await fetch(new URL('/graphql?query={me}', url))).status, 404);
  }));

test('without introspection, neither a query nor a suggestion tells the schema', () =>
  served({ introspection: false }, async (url) => {
    for (const ask of Object.values(ASK)) {
      assert.match(
        (await ask(url, '{ __type(name: "Note") { name } }')).errors[0].message,
        'introspection has been disabled',
      );
      assert.is((await ask(url, '{ note }')).errors[0].message, 'Cannot query field "note" on type "Query".');
      assert.equal((await ask(url, '{ __typename }')).data, { __typename: 'Query' });
    }
  }));

test('onConnect may refuse a socket', () => {
  const verdicts = {
    ada: () => {},
    ben: async () => true,
    cy: async () => false,
    dee: () => null,
    eve: () => JSON.parse('{'),
  };
  return served({ onConnect: ({ connectionParams }) => verdicts[connectionParams.token]() }, async (url, logged) => {
    const outcomes = [];
    for (const token of Object.keys(verdicts)) {
      const [first] = await gather(socketClient(url, { token }), '{ me }').ended;
      outcomes.push(first.data?.me ?? first.ended.code);
    }
    assert.equal([outcomes, logged.length], [['ada', 'ben', 4403, 4403, 4403], 1]);
  });
});

test('a kept connection outlasts proxies, and sees /health turn 503 while the server closes', async () => {
  const agent = new Agent({ keepAlive: true });
  const health = async (url) => (await once(request(new URL('/health', url), { agent }).end(), 'response'))[0].resume();
  await served({ keepAliveMs: 7000 }, async (url) => assert.is((await health(url)).headers['keep-alive'], 'timeout=7'));
  await served({}, async (url, _logged, server) => {
    const { statusCode, headers } = await health(url);
    assert.equal([statusCode, headers['keep-alive']], [200, 'timeout=620']);
    calls.length = 0;
    const leaving = new AbortController();
    fetch(`${url}?query={waiting}`, leaving).catch(() => {});
    await until(() => calls.length > 0);
    server.close();
    assert.is((await health(url)).statusCode, 503);
    leaving.abort();
  });
  agent.destroy();
});

test('an unknown or unfit option throws', async () => {
  assert.throws(() => useModel({ path: '/a' }), /path is no option of useModel/);
  assert.throws(() => createHandler(schema, { port: 1 }), /port is no option of createHandler/);
  for (const option of [
    { path: 'graphql' },
    { plugins: [useModel] },
    { uploads: { maxbytes: 1 } },
    { introspection: 'false' },
    { keepAliveMs: -1 },
  ])
    assert.match((await serve(schema, option).catch((error) => error)).message, `${Object.keys(option)} is `);
});

test.run();
