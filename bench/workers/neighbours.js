// A quiet tenant reads rows by key, writes and watches, while a noisy one does its worst.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { startPostgres } from '../../test/support/postgres.js';
import { median, worker } from '../measure.js';

const [PHASE_MS, READ_EVERY_MS, SUBSCRIBERS] = [8000, 20, 10];

const postgres = await startPostgres();
const server = await worker('workers/tenants.js', [postgres.url]);
const noisy = await worker('workers/noisy.js', [server.ready]);
process.on('exit', () => [server, noisy].map(({ stop }) => stop()));

async function ask(query, variables) {
  const headers = { 'content-type': 'application/json', tenant: 'quiet' };
  const response = await fetch(server.ready, { method: 'POST', headers, body: JSON.stringify({ query, variables }) });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined, JSON.stringify(errors));
  return data;
}

const written = [];
const heard = Array.from({ length: SUBSCRIBERS }, () => {
  const texts = [];
  const url = server.ready.replace('http', 'ws');
  createClient({ url, webSocketImpl: WebSocket, connectionParams: { tenant: 'quiet' }, retryAttempts: 0 }).subscribe(
    { query: 'subscription { noteChanged { node { text } } }' },
    {
      next: ({ data }) => texts.push(data.noteChanged.node.text),
      error: (error) => assert.fail(error.reason ?? JSON.stringify(error)),
      complete: () => assert.fail('A subscription has ended.'),
    },
  );
  return texts;
});

async function read(id) {
  const start = performance.now();
  assert.equal((await ask('query ($id: ID!) { note(id: $id) { text } }', { id })).note.text, `note ${id}`);
  return performance.now() - start;
}

async function write() {
  const text = `event ${written.length}`;
  written.push(text);
  await ask('mutation ($text: String!) { createNote(input: { tenant: "quiet", text: $text }) { id } }', { text });
}

/** Reads start by the clock. A reader that waited for each answer would take few samples of just the slow moments. */
async function during(noise) {
  let isOver = false;
  const ending = noise.finally(() => (isOver = true));
  const writing = (async () => {
    for (; !isOver; await sleep(250)) await write();
  })();
  const reads = [];
  for (; !isOver; await sleep(READ_EVERY_MS)) reads.push(read((reads.length % 1000) + 1));
  const [count, , ...samples] = await Promise.all([ending, writing, ...reads]);
  return { count, median: median(samples), p99: samples.sort((a, b) => a - b)[Math.floor(samples.length * 0.99)] };
}

for (let id = 1; id <= 1000; id++) await read(id);
const idle = await during(sleep(PHASE_MS, 0));
const print = async (name, { count, median, p99 }) =>
  console.log(
    `  ${name.padEnd(28)}${[count, median.toFixed(1), `${(median / idle.median).toFixed(1)}x`, p99.toFixed(1), Math.round(await server.ask({}))].map((cell) => String(cell).padStart(10)).join('')}`,
  );
console.log(`\nA quiet tenant's reads by key, while a noisy one`);
console.log(
  `${' '.repeat(30)}${['times', 'median ms', 'to idle', 'p99 ms', 'peak MB'].map((cell) => cell.padStart(10)).join('')}`,
);
await print('is idle', idle);
for (const noise of noisy.ready) await print(noise, await during(noisy.ask({ noise, ms: PHASE_MS })));

for (let waited = 0; waited < 100 && heard.some(({ length }) => length < written.length); waited++) await sleep(100);
for (const texts of heard) assert.deepEqual(texts, written);
console.log(
  `  The quiet tenant got no error, and each of its ${SUBSCRIBERS} subscribers all ${written.length} events.`,
);
assert.ok((await server.ask({})) < 600, 'The peak memory is over 600 MB.');
process.exit();
