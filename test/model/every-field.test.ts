// What holds below a root field. The caller is a guest of a, an admin of b, and no member of c.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, outcomeOf } from '../support/api.js';

const schema = await buildFixture('every-field');
const TWICE =
  "A rule uses the root field's Membership, and a field below it provides another. Provide that class at the root or below it, and not in both places.";

test("an authorizer with everyField is asked about an extension's own arguments", async () => {
  assert.equal(
    await outcomeOf(
      schema,
      '{ partner(organisation: "a") { b: balance(organisation: "b") c: balance(organisation: "c") } }',
      {},
    ),
    {
      data: { partner: { b: 'balance of b', c: null } },
      errors: ['partner.c: FORBIDDEN'],
    },
  );
});

test("one organisation's rows are not shown under the role that is held in another", async () => {
  for (const root of ['partner', 'listed']) {
    const { data, errors } = await outcomeOf(schema, `{ ${root}(organisation: "a") { tickets { cost } } }`, {});
    assert.is(data[root].tickets, null);
    assert.equal(errors, [`${root}.tickets: ${TWICE}`]);
  }
});

test('a class may be provided twice if both are alike, or no rule uses it', async () => {
  for (const root of ['partner', 'listed'])
    assert.equal(await dataOf(schema, `{ ${root}(organisation: "b") { tickets { cost } } }`, {}), {
      [root]: { tickets: [{ cost: 'cost of b' }] },
    });
  assert.equal(await dataOf(schema, '{ partner(organisation: "a") { role } }', {}), { partner: { role: 'admin' } });
});

test("the warning follows env into a method or a helper, and sees an extension's argument", async () => {
  const messages: string[] = [];
  await buildFixture('unasked', { onWarning: ({ message }) => messages.push(message.split(',')[0]) });
  // From an index, the fixture is built twice.
  assert.equal([...new Set(messages)].sort(), [
    'ByArgument.allow reads env.args.team',
    'ByHelper.allow reads env.source',
    'ByMethod.allow reads env.source',
  ]);
});

test.run();
