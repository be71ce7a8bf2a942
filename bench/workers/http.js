// One contender's server: ours with `serve`, and the peers on Yoga, as it comes or with graphql-jit.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { useGraphQlJit } from '@envelop/graphql-jit';
import { createYoga } from 'graphql-yoga';
import { newContext } from '../contenders/data.js';

const [contender, variant] = process.argv.slice(2);
const { default: schema } = await import(`../out/${contender}.js`);

if (contender === 'ours') {
  const entry =
    variant === 'baseline'
      ? pathToFileURL(`${process.env.BASELINE}/dist/src/server/index.js`)
      : 'graphql-model-builder/server';
  const plugged = variant === 'plugin' && { plugins: [{ onExecute() {} }] };
  process.send((await (await import(entry)).serve(schema, { port: 0, context: newContext, ...plugged })).url);
} else {
  const plugins = variant === 'jit' ? [useGraphQlJit()] : [];
  const server = createServer(createYoga({ schema, context: newContext, plugins })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  process.send(`http://127.0.0.1:${server.address().port}/graphql`);
}
