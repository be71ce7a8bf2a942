// The leak tests at length: npm run soak -- [first seed] [models]

import { runSequence } from '../database/shop-sequences.js';
import { checkPromise, worldOf } from '../database/worlds.js';
import { database } from '../support/database.js';
import { emptyShop } from '../support/shop.js';
import { checkModel, newTally } from './round.js';

const [first = 1000, models = 250] = process.argv.slice(2).map(Number);
const [inMemory, onTables, writes] = [newTally(), { queries: 0, hidden: 0, shown: 0 }, {}];
const written = () => Object.values(writes).reduce((sum, count) => sum + count, 0);
const total = () => inMemory.operations + inMemory.byKey + onTables.queries + written();

for (let seed = first; seed < first + models; seed++) {
  await checkModel(seed, 400, inMemory);
  await emptyShop();
  await runSequence(seed, 40, writes);
  if ((seed - first) % 10 !== 0) continue;
  await checkPromise(await worldOf(seed), 30, onTables);
  console.log(`${total()} operations so far`);
}
await database.close();
console.log(`No difference in ${total()} operations:
  ${inMemory.operations} through root fields and ${inMemory.byKey} by key, with ${inMemory.denied} rows denied and ${inMemory.shown} allowed
  ${onTables.queries} queries on tables, with ${onTables.hidden} rows hidden and ${onTables.shown} shown
  ${written()} writes, of which ${writes.done} were done`);
