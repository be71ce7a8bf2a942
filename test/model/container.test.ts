import { asValue, createContainer } from 'awilix';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, outcomeOf } from '../support/api.js';

test('a real container supplies authorizers, factories, callers and classes of root fields, and two schemas do not meet', async () => {
  const audit = [];
  const shop = (values) => {
    const all = { stock: ['tea', 'rum'], audit, ...values };
    const container = createContainer().register(
      Object.fromEntries(Object.entries(all).map(([name, value]) => [name, asValue(value)])),
    );
    return buildFixture('container', { instantiate: (type) => container.build(type) });
  };
  const shops = [
    await shop({ isOpen: true, banned: 'rum' }),
    await shop({ isOpen: true, banned: 'tea' }),
    await shop({ isOpen: false, banned: '' }),
  ];
  assert.equal(await Promise.all(shops.map((schema) => outcomeOf(schema, '{ products { name } }'))), [
    { data: { products: [{ name: 'tea' }] }, errors: [] },
    { data: { products: [{ name: 'rum' }] }, errors: [] },
    { data: null, errors: ['products: FORBIDDEN'] },
  ]);
  assert.equal(audit, ['products', 'products']);
});

test.run();
