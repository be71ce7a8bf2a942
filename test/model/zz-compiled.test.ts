import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { drain, history, isLegacy, listen, pause, subscriptions } from '../support/api.js';
import { gather, postRaw, socketClient, withServer } from '../support/servers.js';

// This file is named to run last, once the other tests have filled `history`.

/** Counts the root fields of compiled runs, which have a root value of the server's. */
function countCompiledRuns(schema, counts) {
  for (const field of Object.values(schema.getQueryType().getFields())) {
    const { resolve } = field;
    field.resolve = (source, args, context, info) => {
      if (info.rootValue) counts.compiled++;
      return resolve(source, args, context, info);
    };
  }
}

/** Whether a subscription is refused, or ends with nobody to feed it. */
async function endsByItself({ schema, source, contextValue }) {
  const stream = await listen(schema, source, contextValue);
  if (stream.errors) return true;
  const hasEnded = await Promise.race([drain(stream).then(() => true), pause(100)]);
  stream.return();
  return hasEnded === true;
}

if (!isLegacy && !process.env.BUILD_FROM) {
  test('compiled and interpreted execution give identical responses to the operations of this whole suite', async () => {
    const counts = { compared: 0, compiled: 0, mutations: 0 };
    const context = ({ headers }) => history[Number(headers.get('operation'))].contextValue;
    for (const schema of new Set(history.map((each) => each.schema))) {
      countCompiledRuns(schema, counts);
      await withServer(schema, { context, compile: false }, (interpreting) =>
        withServer(schema, { context }, async (compiling) => {
          for (const [operation, { schema: own, source, variableValues: variables }] of history.entries()) {
            if (own !== schema) continue;
            // The comment makes each a new operation to the cache.
            const ask = async (url) =>
              (
                await postRaw(url, JSON.stringify({ query: `${source}\n# ${operation}`, variables }), { operation })
              ).text();
            const [before, , compiled, after] = [
              await ask(interpreting),
              await ask(compiling),
              await ask(compiling),
              await ask(interpreting),
            ];
            // A few operations count their own calls, and never answer the same twice.
            if (before !== after) continue;
            assert.is(compiled, before, source);
            counts.compared++;
            if (source.trimStart().startsWith('mutation')) counts.mutations++;
          }
        }),
      );
    }
    assert.ok(
      counts.compared > history.length * 0.9 && counts.compiled > 200 && counts.mutations > 10,
      `${JSON.stringify(counts)} of ${history.length}`,
    );
  });

  test('and so they do to its subscriptions', async () => {
    let compared = 0;
    for (const each of [...subscriptions]) {
      if (!(await endsByItself(each))) continue;
      const ask = (compile) =>
        withServer(each.schema, { context: () => each.contextValue, compile }, async (url) =>
          JSON.stringify(await gather(socketClient(url), each.source).ended),
        );
      const [before, compiled, after] = [await ask(false), await ask(true), await ask(false)];
      if (before !== after) continue;
      assert.is(compiled, before, each.source);
      compared++;
    }
    assert.ok(compared > 10, `${compared} of ${subscriptions.length}`);
  });
}

test.run();
