import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Clerk } from '../fixtures/tables-written/shop.js';
import { randomFrom } from '../leaks/random.js';
import { buildFixture } from '../support/api.js';
import { exec, server } from '../support/database.js';
import { emptyShop, mutate, schema } from '../support/shop.js';
import { expectedOf, generateMutation } from './shop-oracle.js';

const CLERKS = [new Clerk('north', 'ada'), new Clerk('north', 'cy'), new Clerk('south', 'ben')];

const spell = (args) =>
  JSON.stringify(args)
    .replace(/"(\w+)":/g, '$1: ')
    .slice(1, -1);

/** Runs made-up mutations on the rows from `first` on, and compares the answer and those rows after each. */
async function runSequence(seed, steps, tally, first = 1, on = schema) {
  const random = randomFrom(seed);
  let state = { orders: new Map(), items: new Map() };
  for (let step = 0; step < steps; step++) {
    const clerk = random.pick(CLERKS);
    const mutation = generateMutation(random, state, clerk, first);
    const text = `${mutation.field}(${spell(mutation.args)}) { id }`;
    const [expected, next] = expectedOf(state, clerk, mutation);
    const result = await mutate(clerk, text, undefined, '', on);
    state = next;
    const inRange = `where id between ${first} and ${first + 99} order by id`;
    const sorted = (rows) => [...rows.values()].sort((a, b) => a.id - b.id);
    assert.equal(
      [
        typeof result === 'string' ? result : 'done',
        await exec(`select * from shop."order" ${inRange}`),
        await exec(`select id, shop, is_sealed as "isSealed", order_id as "orderId" from shop.item ${inRange}`),
      ],
      [expected, sorted(state.orders), sorted(state.items)],
      `Seed ${seed}, step ${step}, as ${clerk.name}: ${text}`,
    );
    tally[expected] = (tally[expected] ?? 0) + 1;
  }
}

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
