// Rules on the members of entities that are no tables. The caller is Ada, and each list holds her and then Ben.
import { toGlobalId } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf, drain, listen, outcomeOf } from '../support/api.js';

const schema = await buildFixture('member-rules', { federation: true });
const ada = { user: 'ada' };
const ask = async (source, variables?) => Object.values(await dataOf(schema, source, ada, variables))[0];
const hers = (salary) => [{ salary }, { salary: null }];

test('a property, a getter and a method are nullable, and null where any kind of rule does not allow', async () => {
  const { salary, phones, bonus, times } = schema.getType('Person').getFields();
  assert.equal(
    [salary, phones, bonus, times].map(({ type }) => String(type)),
    ['Int', '[String!]', 'Int', 'Int'],
  );
  assert.equal(await ask('{ people { salary phones bonus times(factor: 3) } }'), [
    { salary: 5, phones: ['1'], bonus: 10, times: 15 },
    { salary: null, phones: null, bonus: null, times: null },
  ]);
});

test("all of a member's rules must allow, and one that throws fails the field", async () => {
  assert.equal(await ask('{ people { both } }'), [{ both: null }, { both: null }]);
  assert.equal(await dataOf(schema, '{ people { both } }', { user: 'ben' }), {
    people: [{ both: null }, { both: 'both' }],
  });
  assert.equal(await outcomeOf(schema, '{ shy(name: "ada") { doubtful } }', ada), {
    data: { shy: { doubtful: null } },
    errors: ['shy.doubtful: Undecided.'],
  });
});

test('it holds in an override, an interface and each kind of copy', async () => {
  assert.equal(await ask('{ managers { salary } }'), hers(9));
  for (const field of ['paid', 'picked', 'spread', 'twins'])
    assert.equal(await ask(`{ ${field} { salary } }`), hers(5), field);
});

test('a copy without what the rule reads shows nothing', async () => {
  const { data, errors } = await outcomeOf(schema, '{ nameless { salary address } }', ada);
  assert.equal([data, errors.length], [{ nameless: { salary: null, address: null } }, 2]);
});

test("a subclass's rule holds where it is shown as its parent", async () => {
  assert.equal(await ask('{ shy(name: "ada") { nickname } }'), { nickname: 'shy' });
  assert.equal(await outcomeOf(schema, '{ shy(name: "ben") { nickname } }', ada), {
    data: { shy: null },
    errors: ['shy.nickname: FORBIDDEN'],
  });
});

test('it holds in _entities, node and events', async () => {
  const all = ['ada', 'ben'].map((databaseId) => ({ __typename: 'Person', databaseId }));
  assert.equal(
    await ask('query ($all: [_Any!]!) { _entities(representations: $all) { ... on Person { salary } } }', { all }),
    hers(5),
  );
  const node = (id) => ask(`{ node(id: "${toGlobalId('Person', id)}") { ... on Person { salary } } }`);
  assert.equal([await node('ada'), await node('ben')], hers(5));
  assert.equal(await drain(await listen(schema, 'subscription { hired { salary } }', ada)), hers(5));
});

test.run();
