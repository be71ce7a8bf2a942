import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkModel, newTally } from './round.js';

test('in made-up models, nothing denied appears and nothing allowed is missing', async () => {
  const tally = newTally();
  for (let seed = 1; seed <= 12; seed++) await checkModel(seed, 40, tally);
  // Rare shapes: an error in a connection's node while others wait, and an undecorated class between two guarded ones.
  for (const seed of [1068, 1079]) await checkModel(seed, 80, tally);
  assert.ok(
    tally.operations === 5120 && tally.byKey === 1280 && tally.denied > 1000 && tally.shown > 1000,
    JSON.stringify(tally),
  );
});

test.run();
