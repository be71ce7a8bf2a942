// One contender's subgraph, in a process of its own, asked as a gateway would ask it.
import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import { representations } from '../contenders/subgraph-data.js';

const { default: schema, loads } = await import(`../out/${process.argv[2]}.js`);
const document = parse(`query ($representations: [_Any!]!) {
  _entities(representations: $representations) { ... on Ticket { id title owner } }
}`);

async function run() {
  loads.calls = 0;
  const contextValue = { user: { tenant: 'acme', name: 'ada' } };
  const result = await execute({ schema, document, contextValue, variableValues: { representations } });
  assert.equal(loads.calls, 1, 'The representations must make one loader call.');
  return result;
}

process.on('message', async ({ ms }) => {
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < ms; runs++) await run();
  process.send({ microseconds: ((performance.now() - start) * 1000) / runs });
});
process.send(JSON.stringify(await run()));
