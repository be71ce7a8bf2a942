// Columns that are named like what every object inherits, or like an operator of a condition.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { post, withServer } from '../support/servers.js';

const schema = await buildFixture('tables-odd-names', { database });
await database.sync();
await exec(
  `insert into odd_poll ("some", "none", equals, maker) values (1, 2, 3, 'a'), (1, 5, 4, 'b'), (0, 2, 3, 'hidden')`,
);
await exec('insert into odd_ballot ("none", poll_id) values (7, 1), (8, 2), (7, 3)');
await exec('insert into odd_tally (poll_id) values (1), (2)');

/** As text, since a comparison of objects goes by their `constructor`. */
const ask = async (source) => JSON.stringify(Object.values(await dataOf(schema, source, {}))[0]);
const idsOf = async (field) => JSON.parse(await ask(`{ ${field} { nodes { id } } }`)).nodes.map(({ id }) => id);

test('a rule names them, also through a relation and through env.condition', async () => {
  assert.equal([await idsOf('oddPolls'), await idsOf('oddBallots'), await idsOf('oddTallies')], [[1, 2], [1, 2], [1]]);
});

test('clients filter and sort by them', async () => {
  for (const [field, ids] of [
    ['oddPolls(where: { none: { equals: 5 } })', [2]],
    ['oddPolls(where: { equals: { equals: 3 } })', [1]],
    ['oddPolls(where: { constructor: { equals: "b" } })', [2]],
    ['oddPolls(where: { ballots: { some: { none: { equals: 7 } } } })', [1]],
    ['oddPolls(where: { ballots: { none: { none: { equals: 7 } } } })', [2]],
    ['oddBallots(where: { poll: { none: { equals: 5 } } })', [2]],
    ['oddBallots(where: { poll: { equals: { equals: 3 } } })', [1]],
    ['oddBallots(where: { poll: { some: { equals: 0 } } })', []],
    ['oddPolls(orderBy: [{ constructor: DESC }])', [2, 1]],
    ['oddBallots(orderBy: [{ poll: { none: DESC } }])', [2, 1]],
  ])
    assert.equal(await idsOf(field), ids, field);
  assert.is(
    await ask('{ oddPollsAggregate { sum { none valueOf } max { constructor } } }').then((text) =>
      text.replace(/"(\d)"/, '$1'),
    ),
    '{"sum":{"none":7,"valueOf":null},"max":{"constructor":"b"}}',
  );
});

test('a write sets those that it names, in a literal or a variable', async () => {
  const shown = '{ constructor toString valueOf }';
  assert.is(
    await ask(`mutation { createOddPoll(input: { some: 1, toString: "c" }) ${shown} }`),
    '{"constructor":null,"toString":"c","valueOf":null}',
  );
  await withServer(schema, {}, async (url) => {
    const send = async (source, variables) => JSON.stringify(await post(url, source, variables));
    for (const input of [{ valueOf: 9 }, { none: 2 }, { none: 2 }])
      assert.is(
        await send(`mutation ($input: UpdateOddPollInput!) { poll: updateOddPoll(id: 1, input: $input) ${shown} }`, {
          input,
        }),
        '{"data":{"poll":{"constructor":"a","toString":null,"valueOf":9}}}',
      );
    assert.is(
      await send('query ($w: OddPollWhere) { oddPolls(where: $w) { totalCount } }', { w: { id: { lt: 3 } } }),
      '{"data":{"oddPolls":{"totalCount":2}}}',
    );
  });
});

test.run();
