// Replaced fields and input converters on tables.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { database, exec } from '../support/database.js';

const schema = await buildFixture('tables-replaced', { database });
await database.sync();
await exec(
  `insert into critic (handle, email, age, fee) values ('@ada', 'ada@a.org', 36, 5), ('@ben', 'ben@b.org', 9, 6)`,
);
await exec('insert into verdict (stars, critic_id) values (4, 1)');
const ask = async (source, context = {}) =>
  Object.values(await dataOf(schema, source, { user: '@ada', ...context }))[0];

test("an extension replaces a column under the column's rule, or a relation", async () => {
  assert.equal((await ask('{ critics { nodes { email age fee } } }')).nodes, [
    { email: '***@a.org', age: 'adult', fee: '5 EUR' },
    { email: '***@b.org', age: 'minor', fee: null },
  ]);
  assert.equal(await ask('{ verdict(id: 1) { critic } }'), { critic: 'anonymous' });
});

test('no filter, order, aggregate or group names what is replaced, nor the key behind it', () => {
  const naming = Object.values(schema.getTypeMap()).flatMap((type) =>
    Object.keys(type.getFields?.() ?? {}).flatMap((name) =>
      /^(email|age|fee|critic|criticId)$/.test(name) ? `${type.name}.${name}` : [],
    ),
  );
  const onCritic = ['Critic', 'CreateCriticInput', 'UpdateCriticInput'].flatMap((type) =>
    ['age', 'email', 'fee'].map((name) => `${type}.${name}`),
  );
  assert.equal(naming.sort(), [...onCritic, 'Query.critic', 'Verdict.critic'].sort());
});

test('code may still filter by it', async () => {
  assert.is(await ask('{ known(email: "ada@a.org") }', { isAdmin: true }), 1);
});

test("a generated input takes what a column's converter takes, and a filter the stored value", async () => {
  const rest = 'email: "c@c.org", age: 20';
  assert.equal(await ask(`mutation { createCritic(input: { handle: { name: "Cy" }, ${rest} }) { handle email } }`), {
    handle: '@cy',
    email: '***@c.org',
  });
  assert.equal(await ask('mutation { updateCritic(id: 3, input: { handle: { name: "Di" } }) { handle } }'), {
    handle: '@di',
  });
  assert.equal(await ask(`mutation { createCritics(inputs: [{ handle: { name: "Ed" }, ${rest} }]) { handle } }`), [
    { handle: '@ed' },
  ]);
  assert.equal(await ask('{ critics(where: { handle: { equals: "@di" } }) { nodes { id } } }'), { nodes: [{ id: 3 }] });
});

test.run();
