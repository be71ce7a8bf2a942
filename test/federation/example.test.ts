import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { toGlobalId } from 'graphql-model-builder';
import { createClient } from 'graphql-sse';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, folderWith, node, outputOf, tsc } from '../support/projects.js';
import { gather, post, until } from '../support/servers.js';

/** `urls` are those of the gateway and of both subgraphs. */
async function startExample() {
  // Without the script before it, which would rebuild dist/ under the other groups.
  const child = spawn('npm', ['run', 'federation', '--ignore-scripts'], {
    cwd: checkout,
    env: { ...process.env, TSX_TSCONFIG_PATH: undefined, PORT: '0' },
    // A process group of its own, as a terminal gives it.
    detached: true,
  });
  // The processes share their output, which closes when the last has ended.
  const ended = once(child, 'close');
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        if (output.includes('Ctrl-C')) resolve(undefined);
      });
    ended.then(() => reject(new Error(output)));
  });
  return { child, output, ended, urls: [...new Set(output.match(/http:\/\/[\d.:]+\/graphql/g))] };
}

let example: Awaited<ReturnType<typeof startExample>>;
test.before(async () => {
  example = await startExample();
});
test.after(() => example?.child.kill());

const headersOf = (name) => (name ? { authorization: `Bearer ${name}-token` } : {});
const ask = (name, query, variables?) => post(example.urls[0], query, variables, headersOf(name));
const codesOf = ({ errors }) => errors?.map(({ extensions }) => extensions.code);

test('its sources pass the strict checker', () => tsc(checkout, '-p', 'examples/federation'));

test('the query that it prints joins both subgraphs, and each caller sees their own', async () => {
  const { query } = JSON.parse(/-d '(.*)'/.exec(example.output)[1]);
  const anvil = { buyer: 'Ben', product: { name: 'Anvil', postage: 1200 } };
  assert.equal(await ask('ada', query), {
    data: { orders: [anvil, { buyer: 'Ada', product: { name: 'Rocket skates', postage: 500 } }] },
  });
  assert.equal(await ask('ben', query), { data: { orders: [anvil] } });
  assert.equal(await ask('cy', query.replace('acme', 'globex')), {
    data: { orders: [{ buyer: 'Cy', product: { name: 'Hammock', postage: 400 } }] },
  });
  for (const name of ['cy', 'nobody', undefined]) {
    const result = await ask(name, query);
    assert.equal([result.data, codesOf(result)], [null, ['FORBIDDEN']]);
  }
});

test("a table's rows get their fields from the other subgraph", async () => {
  const seenBy = async (name, shop) =>
    (await ask(name, `{ products(shop: "${shop}") { nodes { name postage orders { buyer } } } }`)).data.products.nodes;
  const anvil = { name: 'Anvil', postage: 1200, orders: [{ buyer: 'Ben' }] };
  assert.equal(await seenBy('ada', 'acme'), [
    anvil,
    { name: 'Rocket skates', postage: 500, orders: [{ buyer: 'Ada' }] },
  ]);
  assert.equal(await seenBy('ben', 'acme'), [anvil]);
  assert.equal(await seenBy('cy', 'globex'), [{ name: 'Hammock', postage: 400, orders: [{ buyer: 'Cy' }] }]);
});

test("a refetch query of relay-compiler's finds a node, for those who may see it", async () => {
  const { data: introspection } = await ask('ada', getIntrospectionQuery());
  const app = folderWith({
    'schema.graphql': printSchema(buildClientSchema(introspection)),
    'relay.config.json': JSON.stringify({ src: 'src', schema: 'schema.graphql', language: 'javascript' }),
    'src/Card.js': 'graphql`fragment Card_product on Product @refetchable(queryName: "CardQuery") { name postage }`;',
  });
  await outputOf(node(app, join(checkout, 'examples/federation/node_modules/relay-compiler/cli.js'), '--noWatchman'));
  const generated = readFileSync(join(app, 'src/__generated__/CardQuery.graphql.js'), 'utf8');
  const query = JSON.parse(/"text": (".*")/.exec(generated)[1]);

  const [anvil, draft] = (await ask('ada', '{ products(shop: "acme") { nodes { id } } }')).data.products.nodes;
  assert.equal(await ask('ben', query, anvil), {
    data: { node: { __typename: 'Product', id: anvil.id, name: 'Anvil', postage: 1200 } },
  });
  assert.is((await ask('ada', query, draft)).data.node.name, 'Rocket skates');
  assert.equal(await ask('ben', query, draft), { data: { node: null } });
  const refused = await ask('cy', query, anvil);
  assert.equal([refused.data, codesOf(refused)], [{ node: null }, ['FORBIDDEN']]);
  assert.equal(await ask('cy', query, { id: toGlobalId('Product', 1, 'globex') }), { data: { node: null } });
});

const place = (name, shop, sku) =>
  ask(name, `mutation { placeOrder(shop: "${shop}", sku: "${sku}") { buyer product { name } } }`);

test('a mutation is joined too, and shows no draft to a customer', async () => {
  assert.equal(await place('ben', 'acme', 'A1'), {
    data: { placeOrder: { buyer: 'Ben', product: { name: 'Anvil' } } },
  });
  assert.equal((await place('ben', 'acme', 'R2')).data, { placeOrder: { buyer: 'Ben', product: null } });
  assert.equal(codesOf(await place('cy', 'acme', 'A1')), ['FORBIDDEN']);
  assert.equal(
    (await ask('ada', '{ orders(shop: "acme") { buyer } }')).data.orders.map(({ buyer }) => buyer),
    ['Ben', 'Ada', 'Ben', 'Ben'],
  );
});

test('each subscriber gets the events that they may see, joined under their own token', async () => {
  const listen = (name, shop) =>
    gather(
      createClient({ url: example.urls[0], headers: headersOf(name), retryAttempts: 0 }),
      `subscription { orderPlaced(shop: "${shop}") { buyer product { name } } }`,
    );
  const streams = [listen('ada', 'acme'), listen('ben', 'acme'), listen('cy', 'globex')];
  const linesOf = ({ seen }) =>
    seen.map(({ data: { orderPlaced } }) => `${orderPlaced.buyer}: ${orderPlaced.product?.name ?? 'hidden'}`);
  const placeAndAwait = async (orders, last) => {
    for (const order of orders) await place(...order);
    await until(() => streams.every((stream, index) => linesOf(stream).includes(last[index])));
  };
  try {
    // Nothing says when the gateway has subscribed, so orders are placed until each stream has had one.
    await until(async () => {
      await Promise.all([place('ben', 'acme', 'none'), place('cy', 'globex', 'none')]);
      return streams.every(({ seen }) => seen.length > 0);
    });
    await placeAndAwait(
      [
        ['ben', 'acme', 'A1'],
        ['cy', 'globex', 'A1'],
      ],
      ['Ben: Anvil', 'Ben: Anvil', 'Cy: Hammock'],
    );
    for (const { seen } of streams) seen.length = 0;
    await placeAndAwait(
      [
        ['ada', 'acme', 'A1'],
        ['cy', 'globex', 'A1'],
        ['ben', 'acme', 'R2'],
        ['ben', 'acme', 'A1'],
        ['cy', 'globex', 'R2'],
      ],
      ['Ben: Anvil', 'Ben: Anvil', 'Cy: hidden'],
    );
    assert.equal(streams.map(linesOf), [
      ['Ada: Anvil', 'Ben: Rocket skates', 'Ben: Anvil'],
      ['Ben: hidden', 'Ben: Anvil'],
      ['Cy: Hammock', 'Cy: hidden'],
    ]);
  } finally {
    for (const { stop } of streams) stop();
  }
  assert.equal((await listen('cy', 'acme').ended).map(codesOf), [['FORBIDDEN']]);
});

for (const signal of ['SIGTERM', 'SIGINT'] as const)
  test(`${signal} stops every process`, async () => {
    const { child, ended, urls } = signal === 'SIGTERM' ? example : await startExample();
    // Ctrl-C goes to the whole group, and SIGTERM to npm alone.
    process.kill(signal === 'SIGINT' ? -child.pid : child.pid, signal);
    await Promise.race([ended, once(AbortSignal.timeout(60_000), 'abort')]);
    const answers = await Promise.allSettled(urls.map((url) => post(url, '{ __typename }')));
    assert.equal(
      answers.map(({ status }) => status),
      ['rejected', 'rejected', 'rejected'],
    );
  });

test.run();
