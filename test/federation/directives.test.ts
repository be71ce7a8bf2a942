import { test } from 'uvu';
import * as assert from 'uvu/assert';
import '../../examples/federation/set-up.js';
import { buildFixture } from '../support/api.js';
import { post, withServer } from '../support/servers.js';

const { serveGateway } = await import('../../examples/federation/gateway.js');
const stock = await buildFixture('federated-stock', { federation: true });
const store = await buildFixture('federated-store', { federation: true });

const throughGateway = (query) =>
  withServer(stock, {}, (first) =>
    withServer(store, {}, async (second) => {
      const subgraphs = [
        { name: 'stock', url: first },
        { name: 'store', url: second },
      ];
      const gateway = await serveGateway(subgraphs, 0);
      return post(gateway.url, query).finally(gateway.close);
    }),
  );

test('a provided field comes from its provider, and elsewhere from its owner', async () => {
  assert.equal(await throughGateway('{ featured { name } plain { name } }'), {
    data: { featured: { name: 'from store' }, plain: { name: 'from stock' } },
  });
});

test('an overridden field comes from the subgraph that took it over', async () => {
  assert.equal(await throughGateway('{ maker { motto country } }'), {
    data: { maker: { motto: 'from store', country: 'from stock' } },
  });
});

test("an interface object adds its field to each implementer, and the interface's owner says which one it is", async () => {
  assert.equal(await throughGateway('{ items { __typename shelf } offer { __typename ... on Toy { age } } }'), {
    data: {
      items: [
        { __typename: 'Tool', shelf: 'shelf of tool1' },
        { __typename: 'Toy', shelf: 'shelf of toy1' },
      ],
      offer: { __typename: 'Toy', age: '3+' },
    },
  });
});

test('an inaccessible field cannot be asked for', async () => {
  const { data, errors } = await throughGateway('{ maker { margin } }');
  assert.is(data, undefined);
  assert.match(errors[0].message, 'Cannot query field "margin"');
});

test.run();
