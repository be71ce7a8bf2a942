import { Agent, request } from 'node:http';
import { QUERIES } from './contenders/data.js';
import { assertAllEqual, interleaved, report, worker } from './measure.js';

// BASELINE may name a built checkout of another commit, whose `serve` then runs beside this one.
const CONTENDERS = [
  'pothos',
  'type-graphql',
  'pothos jit',
  'type-graphql jit',
  ...(process.env.BASELINE ? ['ours baseline'] : []),
  'ours',
  'ours plugin',
];
const CONNECTIONS = 8;
const BODY = JSON.stringify({ query: QUERIES.list });
export const POST = { method: 'POST', headers: { 'content-type': 'application/json' } };

export async function requestsPerSecond(url, ms, body = BODY) {
  const agent = new Agent({ keepAlive: true });
  const ask = () =>
    new Promise((resolve, reject) => {
      const answered = (response) =>
        response.statusCode === 200
          ? response.resume().on('end', resolve)
          : reject(new Error(`Status ${response.statusCode}`));
      request(url, { ...POST, agent }, answered)
        .on('error', reject)
        .end(body);
    });
  const start = performance.now();
  let count = 0;
  const client = async () => {
    for (; performance.now() - start < ms; count++) await ask();
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  agent.destroy();
  return (count * 1000) / (performance.now() - start);
}

export async function http() {
  const servers = {};
  try {
    for (const name of CONTENDERS) servers[name] = await worker('workers/http.js', name.split(' '));
    await interleaved(CONTENDERS, 1, (name) => requestsPerSecond(servers[name].ready, 2000));
    const answers = await interleaved(CONTENDERS, 1, async (name) =>
      (await fetch(servers[name].ready, { ...POST, body: BODY })).text(),
    );
    assertAllEqual(Object.fromEntries(CONTENDERS.map((name) => [name, answers[name][0]])));
    report(
      `The list over HTTP, on ${CONNECTIONS} connections`,
      await interleaved(CONTENDERS, 7, (name) => requestsPerSecond(servers[name].ready, 700)),
      'req/s',
    );
  } finally {
    for (const each of Object.values(servers)) each.stop();
  }
}
