import { buildFixture, outcomeOf } from './api.js';
import { database, exec } from './database.js';

export const schema = await buildFixture('tables-written', { database, strict: true });
await database.sync();

export const emptyShop = () => exec('truncate shop."order", shop.item, shop.tag, shop.club cascade');

/** A mutation's value, or its error's code. */
export async function mutate(clerk, field, variables?, declared = '', on = schema) {
  const { data, errors } = await outcomeOf(on, `mutation ${declared} { result: ${field} }`, clerk, variables);
  return errors[0]?.replace(/^[\w.]+: /, '') ?? data.result;
}
