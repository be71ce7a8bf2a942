// The leak test at length: npm run soak -- [first seed] [models]

import { checkModel, newTally } from './round.js';

const [first = 1000, models = 200] = process.argv.slice(2).map(Number);
const tally = newTally();
for (let seed = first; seed < first + models; seed++) {
  await checkModel(seed, 80, tally);
  if ((seed - first + 1) % 20 === 0) console.log(`${tally.operations} operations so far`);
}
console.log(
  `No difference in ${tally.operations} operations on ${models} models, with ${tally.denied} rows denied and ${tally.shown} allowed.`,
);
