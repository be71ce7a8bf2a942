// The server of the socket benchmark.
import { SchemaBuilder } from 'graphql-model-builder';
import { serve } from 'graphql-model-builder/server';
import { events } from './events/events.js';
import index from './events/model.index.js';

const { url } = await serve(await SchemaBuilder.build(index), {
  port: 0,
  context: ({ connectionParams }) => connectionParams,
});

process.on('message', async ({ each = 0, tenants }) => {
  for (let sequence = 0; sequence < each; sequence++) {
    for (let tenant = 0; tenant < tenants; tenant++) events.next({ tenant, sequence });
    await new Promise(setImmediate);
  }
  if (each === 0) globalThis.gc();
  process.send({
    subscribers: events.observers.length,
    heap: process.memoryUsage().heapUsed / 2 ** 20,
    peak: process.resourceUsage().maxRSS / 1024,
  });
});
process.send(url);
