import fc from 'fast-check';

/** Choices that follow from a seed alone. */
export function randomFrom(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4096 });
  let position = 0;
  // Each pass over the list is mixed with another of its numbers, so that it does not repeat.
  const next = () => (numbers[position % 4096] ^ numbers[(Math.floor(position++ / 4096) % 4096) ^ 1]) >>> 0;
  const below = (count) => next() % count;
  return {
    seed,
    below,
    chance: (percent) => below(100) < percent,
    pick: (items) => items[below(items.length)],
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index)),
  };
}
