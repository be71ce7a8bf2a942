import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture } from '../support/api.js';
import { server } from '../support/database.js';
import { emptyShop, mutate } from '../support/shop.js';
import { CLERKS, runSequence } from './shop-sequences.js';

test('a mutation that fails has written nothing, and one that succeeds only what the rules allow', async () => {
  const tally = {};
  for (let seed = 1; seed <= 8; seed++) {
    await emptyShop();
    await runSequence(seed, 100, tally);
  }
  assert.ok(
    ['done', 'FORBIDDEN', 'NOT_FOUND', 'CONFLICT'].every((answer) => tally[answer] > 40) && tally.UNLUCKY > 0,
    JSON.stringify(tally),
  );
});

for (const poolSize of server ? [1, 4] : []) {
  test(`the same holds for sequences at once, and a version has one winner, with a pool of ${poolSize}`, async () => {
    await emptyShop();
    const database = await Database.open(server.url, { poolSize });
    const pooled = await buildFixture('tables-written', { database });
    await Promise.all([1, 2, 3, 4, 5, 6].map((n) => runSequence(100 + n, 60, {}, n * 100, pooled)));

    const as = (field) => mutate(CLERKS[0], `${field} { id }`, undefined, '', pooled);
    await as('createOrder(input: { id: 1, shop: "north", clerk: "ada" })');
    const race = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((total) => as(`updateOrder(id: 1, input: { version: 1, total: ${total} })`)),
    );
    assert.is(race.filter((answer) => answer === 'CONFLICT').length, 5);
    await database.close();
  });
}

test.run();
