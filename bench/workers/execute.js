// One contender's schema, in a process of its own, so that no other shapes how V8 optimises it.
import { execute, parse } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { newContext, QUERIES } from '../contenders/data.js';

const [contender, executor, query] = process.argv.slice(2);
const { default: schema } = await import(`../out/${contender}.js`);
const document = parse(QUERIES[query]);
const compiled = compileQuery(schema, document);
const run =
  executor === 'graphql'
    ? () => execute({ schema, document, contextValue: newContext() })
    : () => compiled.query(undefined, newContext(), {});

process.on('message', async ({ ms }) => {
  const batch = query === 'single' ? 200 : 2;
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < ms; runs += batch) {
    for (let count = 0; count < batch; count++) {
      const result = run();
      if (result instanceof Promise) await result;
    }
  }
  process.send({
    microseconds: ((performance.now() - start) * 1000) / runs,
    megabytes: process.resourceUsage().maxRSS / 1024,
  });
});
process.send(JSON.stringify(await run()));
