// Members that are named like what every object inherits, or like an operator of a condition.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { post, withServer } from '../support/servers.js';

const schema = await buildFixture('odd-names');
/** As text, since a comparison of objects goes by their `constructor`. */
const ask = async (source) => JSON.stringify(Object.values(await dataOf(schema, source, {}))[0]);

test('an output has what was given, and nothing that it inherits', async () => {
  assert.is(
    await ask('{ words(words: { some: 1 }) { constructor toString valueOf some } }'),
    '{"constructor":null,"toString":null,"valueOf":null,"some":1}',
  );
  assert.is(
    await ask('{ words(words: { constructor: "a", toString: "b" }) { constructor toString } }'),
    '{"constructor":"a","toString":"b"}',
  );
  assert.is(await ask('{ constructor }'), '"root"');
});

test('so have an input and the arguments', async () => {
  assert.is(await ask('{ keys(words: { none: 1, equals: 2 }) }'), '["none","equals"]');
  assert.is(await ask('{ car(car: {}) { constructor toString } }'), '{"constructor":null,"toString":"unnamed"}');
  assert.is(await ask('{ car(car: { constructor: "Fiat" }) { constructor } }'), '{"constructor":"Fiat"}');
  assert.is(await ask('{ named(valueOf: "a") }'), '"undefined a"');
  assert.is(await ask('{ spread(some: 1) }'), '"undefined 1"');
});

test('so has a variable, however often the operation has run', () =>
  withServer(schema, {}, async (url) => {
    const source =
      'query ($w: WordsInput!, $c: CarInput!) { keys(words: $w) car(car: $c) { a: constructor b: toString } named }';
    for (let round = 0; round < 4; round++)
      assert.equal(await post(url, source, { w: { some: 1, valueOf: 'a' }, c: {} }), {
        data: { keys: ['valueOf', 'some'], car: { a: null, b: 'unnamed' }, named: 'undefined undefined' },
      });
  }));

test("a rule takes an operator's name for the member", async () => {
  assert.is(await ask('{ votes { some none equals } }'), '[{"some":1,"none":2,"equals":3}]');
});

test.run();
