// Starts each subgraph as a process of its own, and the gateway in this one. PORT chooses the gateway's port.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { type Subgraph, serveGateway } from './gateway.js';

const QUERY = '{ orders(shop: "acme") { buyer product { name postage } } }';

const running = new Set<ChildProcess>();
let isStopping = false;

async function stop(status: number): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  await Promise.all([...running].map((child) => child.kill() && once(child, 'exit')));
  process.exit(status);
}

async function startSubgraph(name: string): Promise<Subgraph> {
  const child = fork(new URL(`${name}/serve.ts`, import.meta.url));
  running.add(child);
  child.on('exit', (status, signal) => {
    running.delete(child);
    // Ctrl-C reaches every process of the terminal, in any order.
    if (signal === 'SIGINT') return stop(0);
    if (!isStopping) console.error(`The subgraph ${name} ended with ${signal ?? status}.`);
    return stop(1);
  });
  const [url] = await once(child, 'message');
  return { name, url };
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop(0));
// npm hands a SIGTERM to the shell that runs its script, and dash ends without passing it on.
const shell = process.ppid;
if (process.env.npm_lifecycle_event) setInterval(() => process.ppid !== shell && stop(0), 200);

const subgraphs = await Promise.all(['catalog', 'orders'].map(startSubgraph));
const { url } = await serveGateway(subgraphs, Number(process.env.PORT ?? 4000));

console.log(`The gateway is at ${url}, in front of:
${subgraphs.map((each) => `  ${each.name.padEnd(11)}${each.url}`).join('\n')}

Send a token as "authorization: Bearer <token>":
  ada-token  on the staff of acme
  ben-token  a customer of acme
  cy-token   on the staff of globex

Ada and Ben get different answers to this, and Cy is refused:
  curl ${url} -H 'authorization: Bearer ada-token' -H 'content-type: application/json' \\
    -d '${JSON.stringify({ query: QUERY })}'

Ctrl-C stops all three.`);
