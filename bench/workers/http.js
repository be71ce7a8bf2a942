// One contender's server: ours with `serve`, and the peers on Yoga as it comes.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { serve } from 'graphql-model-builder/server';
import { createYoga } from 'graphql-yoga';
import { newContext } from '../contenders/data.js';

const [contender] = process.argv.slice(2);
const { default: schema } = await import(`../out/${contender}.js`);

if (contender === 'ours') process.send((await serve(schema, { port: 0, context: newContext })).url);
else {
  const server = createServer(createYoga({ schema, context: newContext })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  process.send(`http://127.0.0.1:${server.address().port}/graphql`);
}
