import * as assert from 'uvu/assert';
import { Clerk } from '../fixtures/tables-written/shop.js';
import { randomFrom } from '../leaks/random.js';
import { exec } from '../support/database.js';
import { mutate, schema } from '../support/shop.js';
import { expectedOf, generateMutation } from './shop-oracle.js';

export const CLERKS = [new Clerk('north', 'ada'), new Clerk('north', 'cy'), new Clerk('south', 'ben')];

const spell = (args) =>
  JSON.stringify(args)
    .replace(/"(\w+)":/g, '$1: ')
    .slice(1, -1);

/** Runs made-up mutations on the rows from `first` on, and compares the answer and those rows after each. */
export async function runSequence(seed, steps, tally, first = 1, on = schema) {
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
