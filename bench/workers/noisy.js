// The noisy tenant of `neighbours`, in a process of its own so that its work is not in the quiet one's timings.
import assert from 'node:assert/strict';

const [url] = process.argv.slice(2);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Gives the start of the answer, which has its errors. The rest is read and dropped. */
async function post(query, variables, signal) {
  const headers = { 'content-type': 'application/json', tenant: 'noisy' };
  const { body } = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query, variables }), signal });
  let start = '';
  for await (const chunk of body) start ||= Buffer.from(chunk.subarray(0, 500)).toString();
  return start;
}

const copies = (count) => `{ notes(first: 1000) { nodes { ${times(count, (n) => `a${n}: text`)} } } }`;
const pages = `{ ${times(90, (n) => `a${n}: notes(first: 1000, offset: ${n}) { nodes { text } }`)} }`;
const inputs = times(10_000, (n) => ({ tenant: 'noisy', text: `bulk ${n}` }));

const NOISES = {
  'asks for 64 MB': async () => assert.match(await post(copies(64)), /^{"data"/),
  'asks for 500 MB': async () => assert.match(await post(copies(500)), /responseBytes/),
  'reads 90 pages of 1 MB': async () => assert.match(await post(pages), /responseBytes/),
  'writes 10,000 watched rows': async () =>
    assert.match(
      await post('mutation ($inputs: [CreateNoteInput!]!) { createNotes(inputs: $inputs) { id } }', { inputs }),
      /^{"data"/,
    ),
  'leaves slow queries': () =>
    assert.rejects(
      post(`{ ${times(20, (n) => `a${n}: reports(offset: ${n}) { totalCount }`)} }`, {}, AbortSignal.timeout(200)),
      { name: 'TimeoutError' },
    ),
};

process.on('message', async ({ noise, ms }) => {
  let count = 0;
  for (const end = performance.now() + ms; performance.now() < end; count++) await NOISES[noise]();
  process.send(count);
});
process.send(Object.keys(NOISES));
