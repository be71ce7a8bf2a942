import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { OPERATIONS } from './teams/operations.js';
import { runSequence } from './teams/sequences.js';

const SEEDS = Number(process.env.WRITE_SEEDS ?? 60);

const EXPECTED = [
  ...['done', 'FORBIDDEN', 'NOT_FOUND', 'CONFLICT', 'BAD_USER_INPUT', 'BEFORE_HOOK', 'AFTER_HOOK', 'GAVE_UP'],
  ...Object.keys(OPERATIONS).flatMap((name) => [`${name} stored`, `${name} stored nothing`]),
  ...['create', 'update', 'delete'].flatMap((kind) => [`seats.${kind}`, `docs.${kind}`]),
  ...['docs.connect', 'labels.create', 'labels.connect', 'labels.disconnect', 'labels.delete'],
  ...['refused promotion', 'refusal compared'],
];

test('a write stores what the model does, earns no permission of its own, and its refusal tells nothing', async () => {
  const tally = {};
  const count = (event) => {
    tally[event] = (tally[event] ?? 0) + 1;
  };
  for (let seed = 1; seed <= SEEDS; seed++) await runSequence(seed, 10, count);
  assert.equal(
    EXPECTED.filter((event) => !tally[event]),
    [],
    JSON.stringify(tally),
  );
});

test.run();
