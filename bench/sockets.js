import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { interleaved, report, worker } from './measure.js';

const [SOCKETS, EACH, TENANTS, CYCLES] = [2000, 100, 2, 20_000];
const query = 'subscription { events { tenant sequence } }';

/** A socket with one subscription. It gives the function that closes it. */
function subscribe(url, tenant, next) {
  const client = createClient({
    url: url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    connectionParams: { tenant },
    retryAttempts: 0,
  });
  return client.subscribe(
    { query },
    { next, error: (error) => assert.fail(error.reason ?? JSON.stringify(error)), complete() {} },
  );
}

async function until(condition, ms = 20) {
  for (const end = Date.now() + 120_000; !(await condition()); await sleep(ms))
    assert.ok(Date.now() < end, `Never came true: ${condition}`);
}

async function deliver(server) {
  const subscribers = (count) => until(async () => (await server.ask({})).subscribers === count);
  const counts = Array(SOCKETS).fill(0);
  const leave = [];
  for (const socket of counts.keys()) {
    const tenant = socket % TENANTS;
    // Each event must be this tenant's, and the next in order.
    leave.push(
      subscribe(server.ready, tenant, ({ data }) =>
        assert.ok(data.events.tenant === tenant && data.events.sequence === counts[socket]++),
      ),
    );
    if (leave.length % 200 === 0) await subscribers(leave.length);
  }
  const before = await server.ask({});
  const start = performance.now();
  await server.ask({ each: EACH, tenants: TENANTS });
  await until(() => counts.every((count) => count === EACH));
  const perSecond = (SOCKETS * EACH * 1000) / (performance.now() - start);
  const { peak, cpuMs } = await server.ask({});
  for (const close of leave) close();
  await subscribers(0);
  return { perSecond, peak, cpu: ((cpuMs - before.cpuMs) * 1000) / (SOCKETS * EACH) };
}

async function cycle(server) {
  const wave = async () => {
    const leave = Array.from({ length: 400 }, () => subscribe(server.ready, 0, () => {}));
    await until(async () => (await server.ask({ each: -1 })).subscribers === leave.length, 5);
    for (const close of leave) close();
    await until(async () => (await server.ask({ each: -1 })).subscribers === 0, 5);
  };
  const before = (await server.ask({})).heap;
  for (let done = 0; done < CYCLES; done += 400) await wave();
  await sleep(500);
  const growth = (await server.ask({})).heap - before;
  console.log(`\n${CYCLES} cycles of connect, subscribe and close\n  the heap grew by ${growth.toFixed(1)} MB`);
  assert.ok(growth < 10);
}

async function onNewServer(name, scenario) {
  const server = await worker('out/events.js', name.split(' ').slice(1), { execArgv: ['--expose-gc'] });
  return scenario(server).finally(server.stop);
}

export async function sockets() {
  // BASELINE may name a built checkout of another commit, whose `serve` then runs beside this one.
  const contenders = [...(process.env.BASELINE ? ['ours baseline'] : []), 'ours'];
  const samples = await interleaved(contenders, 3, (name) => onNewServer(name, deliver));
  const title = `${SOCKETS} sockets, ${EACH} events each, and as many denied: none lost, reordered or misdelivered`;
  report(title, samples, 'ev/s', ({ perSecond }) => perSecond);
  report("The server's processor time for each event", samples, 'µs', ({ cpu }) => cpu);
  report('Its peak memory', samples, 'MB', ({ peak }) => peak);
  await onNewServer('ours', cycle);
}
