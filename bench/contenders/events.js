// The server of the socket benchmark.
import { pathToFileURL } from 'node:url';
import { SchemaBuilder } from 'graphql-model-builder';
import { events } from './events/events.js';
import index from './events/model.index.js';

const [variant] = process.argv.slice(2);
const { serve } = await (variant === 'baseline'
  ? import(pathToFileURL(`${process.env.BASELINE}/dist/src/server/index.js`))
  : import('graphql-model-builder/server'));
const { url } = await serve(await SchemaBuilder.build(index), {
  port: 0,
  context: ({ connectionParams }) => connectionParams,
});

process.on('message', async ({ each = 0, tenants }) => {
  for (let sequence = 0; sequence < each; sequence++) {
    for (let tenant = 0; tenant < tenants; tenant++) events.next({ tenant, sequence });
    await new Promise(setImmediate);
  }
  const { user, system } = process.cpuUsage();
  if (each === 0) globalThis.gc();
  process.send({
    cpuMs: (user + system) / 1000,
    subscribers: events.observers.length,
    heap: process.memoryUsage().heapUsed / 2 ** 20,
    peak: process.resourceUsage().maxRSS / 1024,
  });
});
process.send(url);
