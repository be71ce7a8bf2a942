// The spellings of a multipart form. Each client's is written out here; only the last test runs a client.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture } from '../support/api.js';
import { folderWith, outputOf, start } from '../support/projects.js';
import { needing, postRaw, withServer } from '../support/servers.js';

const schema = await buildFixture('uploaded');
const served = (use) => withServer(schema, { uploads: true }, use);

const OPERATIONS = '{"query":"query ($f: Upload!) { read(file: $f) } # é","variables":{"f":null}}';
const MAP = '{"0":["variables.f"]}';
const TEXT = 'é\r\n--b-\r\n';
const named = (name, rest = '') => `Content-Disposition: form-data; name="${name}"${rest}`;

const formOf = (headers, texts = [OPERATIONS, MAP, TEXT]) =>
  `${headers.map((lines, index) => `--b-1\r\n${[lines].flat().join('\r\n')}\r\n\r\n${texts[index]}\r\n`).join('')}--b-1--\r\n`;
const send = (url, body, parameters = '; boundary=b-1') =>
  postRaw(url, body, { 'content-type': `multipart/form-data${parameters}`, 'graphql-require-preflight': '1' });

const withFile = (...lines) => [named('operations'), named('map'), lines];
const BROWSER = withFile(named('0', '; filename="é 1.txt"'), 'Content-Type: text/plain');
const JSON_TYPE = 'Content-Type: application/json; charset=utf-8';
const lengthOf = (text) => `Content-Length: ${Buffer.byteLength(text)}`;

const SPELLINGS = [
  ['a browser', BROWSER, ['é 1.txt', 'text/plain']],
  [
    'a browser, with quotes in a name',
    withFile(named('0', '; filename="%22a%22 100%.txt"'), 'Content-Type: text/csv'),
    ['"a" 100%.txt', 'text/csv'],
  ],
  [
    '.NET',
    [
      [JSON_TYPE, 'Content-Disposition: form-data; name=operations'],
      [JSON_TYPE, 'Content-Disposition: form-data; name=map'],
      [
        'Content-Type: text/plain',
        `Content-Disposition: form-data; name=0; filename="=?utf-8?B?w6kudHh0?="; filename*=utf-8''%C3%A9.txt`,
      ],
    ],
    ['é.txt', 'text/plain'],
    '; boundary="b-1"',
  ],
  ["Python's requests", withFile(named('0', '; filename="a.txt"')), ['a.txt', 'text/plain']],
  [
    "Python's requests, with all parts as files",
    ['operations', 'map', '0'].map((name) => named(name, `; filename="${name}"`)),
    ['0', 'text/plain'],
  ],
  [
    'OkHttp',
    [
      [named('operations'), JSON_TYPE, lengthOf(OPERATIONS)],
      [named('map'), JSON_TYPE, lengthOf(MAP)],
      [
        named('0', '; filename="a.png"'),
        'Content-Transfer-Encoding: binary',
        'Content-Type: image/png',
        lengthOf(TEXT),
      ],
    ],
    ['a.png', 'image/png'],
  ],
  ['OkHttp, without a file name', withFile(named('0'), 'Content-Type: image/png'), ['0', 'image/png']],
] as const;

for (const [client, headers, file, parameters] of SPELLINGS)
  test(`an upload is read as it is written by ${client}`, () =>
    served(async (url) =>
      assert.equal(await (await send(url, formOf(headers), parameters)).json(), { data: { read: [...file, TEXT] } }),
    ));

test('a file may be empty, and come first', () =>
  served(async (url) => {
    const response = await send(url, formOf(BROWSER.toReversed(), ['', MAP, OPERATIONS]));
    assert.equal(await response.json(), { data: { read: ['é 1.txt', 'text/plain', ''] } });
  }));

test('a malformed form is a bad request, and the server goes on', () =>
  served(async (url, logged) => {
    const whole = formOf(BROWSER);
    const bodies = [
      '',
      'no form',
      '--b-1--\r\n',
      whole.replaceAll('\r\n', '\n'),
      formOf(BROWSER.slice(0, 2)),
      formOf(BROWSER, ['{', MAP, TEXT]),
      formOf(withFile('Content-Type: text/plain')),
      formOf(withFile('no header')),
      // Cut off at each place before the closing boundary is whole.
      ...Array.from({ length: Math.ceil((whole.length - 4) / 3) }, (_, index) => whole.slice(0, index * 3)),
    ];
    for (const body of bodies) assert.is((await send(url, body)).status, 400, JSON.stringify(body));
    for (const parameters of ['', '; boundary=', '; boundary=other'])
      assert.is((await send(url, whole, parameters)).status, 400, parameters);
    assert.equal([(await send(url, whole)).status, logged], [200, []]);
  }));

const [curl, withCurl] = needing('curl', test);
withCurl('curl uploads a file', () =>
  served(async (url) => {
    const folder = folderWith({ 'é.txt': TEXT });
    const form = [
      '--form-string',
      `operations=${OPERATIONS}`,
      '--form-string',
      `map=${MAP}`,
      '-F',
      `0=@${join(folder, 'é.txt')}`,
    ];
    const { ended } = start(
      curl,
      ['--silent', '--noproxy', '*', '-H', 'graphql-require-preflight: 1', ...form, url],
      folder,
    );
    assert.equal(JSON.parse(await outputOf(ended)), { data: { read: ['é.txt', 'text/plain', TEXT] } });
  }),
);

test.run();
