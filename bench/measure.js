import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const CLI = here('../dist/src/cli/main.js');

export const NAMES = {
  'hand-written': 'hand-written',
  ours: 'this package',
  pothos: 'Pothos',
  'type-graphql': 'TypeGraphQL',
  grats: 'Grats',
  'pothos jit': 'Pothos with graphql-jit',
  'type-graphql jit': 'TypeGraphQL with graphql-jit',
  'apollo-subgraph': '@apollo/subgraph with DataLoader',
  'ours-subgraph': 'this package',
  'ours baseline': 'this package at the baseline',
  'ours plugin': 'this package with a plugin',
};

const ENV = { ...process.env, NODE_ENV: 'production' };

/** Runs node to its end, and gives what it printed and how many milliseconds that took. */
export function timedNode(args, { env, ...options } = {}) {
  const start = performance.now();
  const output = execFileSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: 'pipe',
    env: { ...ENV, ...env },
    ...options,
  });
  return { output, ms: performance.now() - start };
}

/** A process that has said it is ready. `ask` sends it a message and waits for its reply. */
export async function worker(script, args, { env, execArgv = [], execPath } = {}) {
  const child = fork(here(script), args, { env: { ...ENV, ...env }, execArgv, execPath });
  const died = once(child, 'exit').then(() => Promise.reject(new Error(`${script} ${args} ended.`)));
  died.catch(() => {});
  const reply = async () => (await Promise.race([once(child, 'message'), died]))[0];
  return { ready: await reply(), ask: (message) => child.send(message) && reply(), stop: () => child.kill('SIGKILL') };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Measures each contender once a round, starting with another each time, so that drift falls on all alike. */
export async function interleaved(contenders, rounds, measure) {
  const samples = Object.fromEntries(contenders.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const offset of contenders.keys()) {
      const name = contenders[(round + offset) % contenders.length];
      samples[name].push(await measure(name));
    }
  }
  return samples;
}

/** Prints each contender's median, and the median of its ratios to the first contender in the same round. */
export function report(title, samples, unit, pick = (sample) => sample) {
  const [baseline] = Object.values(samples);
  console.log(`\n${title}`);
  for (const [name, own] of Object.entries(samples)) {
    const ratio = median(own.map((sample, round) => pick(sample) / pick(baseline[round])));
    console.log(
      `  ${(NAMES[name] ?? name).padEnd(36)}${Number(median(own.map(pick)).toPrecision(3))
        .toString()
        .padStart(8)} ${unit.padEnd(6)}${ratio.toFixed(2).padStart(6)}x`,
    );
  }
}

export function assertAllEqual(responses) {
  const [[, first], ...others] = Object.entries(responses);
  assert.ok(!JSON.parse(first).errors, first);
  for (const [name, response] of others)
    assert.deepEqual(JSON.parse(response), JSON.parse(first), `${name} answers otherwise`);
}
