import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertType, buildFixture, outcomeOf, run } from '../support/api.js';

const schema = await buildFixture('extensions');
const perParent = await buildFixture('per-parent');

async function ask(source, organisations = ['acme']) {
  const log = [];
  return { ...(await outcomeOf(schema, source, { log, organisations })), log };
}

const ofProjects = async (fields, organisations?) => {
  const { data, ...rest } = await ask(`{ projects(organisation: "acme") { ${fields} } }`, organisations);
  return { rows: data.projects.map((project) => Object.values(project)), ...rest };
};

test('a static @Field adds a field to an entity and its subclasses, an interface and its implementers, or a plain type', () => {
  const fieldsOf = (name) => Object.keys(schema.getType(name).getFields()).sort().join(' ');
  assertType(
    schema,
    'Thing',
    `interface Thing { name: String! upper: String! """Said aloud.""" shout(ending: String! = "!"): String!
      sizes(times: Int! = 1, password: Password): Int! }`,
  );
  assert.is(fieldsOf('Task'), 'name shout sizes upper');
  assert.is(fieldsOf('Project'), 'costs invoice lead name near organisation short shout sizes tasks upper');
  assert.is(fieldsOf('Programme'), fieldsOf('Project'));
  assertType(schema, 'Totals', 'type Totals { count: Float! doubled: Float! }');
});

test("it gets its parent with the class's getters, inside the wrappers of the type, its class and itself", async () => {
  assert.equal((await ofProjects('shout')).rows, [['<(ACME!)>'], ['<(ROW!)>'], ['[<(PROGRAMME!)>]']]);
  assert.equal((await ask('{ totals(organisation: "acme") { doubled } }')).data, { totals: { doubled: 8 } });
});

test("it answers to its own folder's authorizer, batched or not", async () => {
  const { data, errors } = await ask(
    '{ showcase { name invoice(organisation: "globex") costs(organisation: "globex") mine: costs(organisation: "acme") } }',
  );
  assert.equal(data, { showcase: { name: 'showcase', invoice: null, costs: null, mine: 'acme' } });
  assert.equal(errors, ['showcase.invoice: FORBIDDEN', 'showcase.costs: FORBIDDEN']);
  assert.equal((await ask('{ showcase { near } }')).errors, ['showcase.near: FORBIDDEN']);
});

test('being admitted to one extension admits no other call of it', async () => {
  const { errors } = await ask('{ showcase { a: invoice(organisation: "acme") b: invoice(organisation: "globex") } }');
  assert.equal(errors, ['showcase.b: FORBIDDEN']);
});

test('the authorizer that admitted the scope is not asked again', async () => {
  assert.equal(await ofProjects('near'), {
    rows: [['acme'], ['row'], ['[programme]']],
    errors: [],
    log: ['members projects'],
  });
});

test("what an extension's authorizer provides is for that call, and not for its siblings", async () => {
  const { rows } = await ofProjects(
    'organisation a: invoice(organisation: "globex") b: invoice(organisation: "acme")',
    ['acme', 'globex'],
  );
  assert.equal(rows[0], ['acme', 'acme for globex as globex', 'acme for acme as acme']);
});

const ofTeams = (teams, fields) => outcomeOf(perParent, `{ teams(names: ${JSON.stringify(teams)}) { ${fields} } }`);

test('what is provided for one parent holds below that parent alone, and splits a batch', async () => {
  const { data } = await ofTeams(['admin', 'guest', 'admin'], 'plan { role } roles');
  assert.equal(
    data.teams.map(({ plan, roles }) => [plan.role, roles]),
    [
      ['admin', 'admin of 2'],
      ['guest', 'guest of 1'],
      ['admin', 'admin of 2'],
    ],
  );
  assert.equal((await ofTeams(['admin'], 'plan { role } role')).data.teams, [{ plan: { role: 'admin' }, role: null }]);
});

test("each parent's rows are judged with what was provided for that parent", async () => {
  const invoices = async (teams, field) =>
    (await ofTeams(teams, `${field} { team }`)).data.teams.map((team) => team[field]?.length ?? 'failed');
  for (const field of ['invoices', 'laterInvoices']) {
    assert.equal(
      [await invoices(['admin', 'admin'], field), await invoices(['guest', 'guest'], field)],
      [
        [1, 1],
        [0, 0],
      ],
    );
    assert.equal(await invoices(['admin', 'guest', 'admin'], field), [1, 0, 1]);
  }
  assert.equal(await invoices(['guest', 'admin'], 'laterInvoices'), [0, 1]);
});

test('a batch that reorders its parents is refused', async () => {
  assert.match((await ofTeams(['b', 'a'], 'sorted')).errors[0], 'Public.sorted changed the list that it was given');
});

test('its results are restricted, batched or not', async () => {
  const { rows, errors } = await ofProjects('tasks { name } lead { name }');
  assert.equal(rows, [
    [[{ name: 'acme task' }], { name: 'lead' }],
    [[{ name: 'row task' }], null],
    [[{ name: 'programme task' }], null],
  ]);
  assert.equal(errors, []);
});

test('a batch field makes one call per scope and arguments, across the types of an interface, without denied parents', async () => {
  const { data, log } = await ask(
    '{ things(organisation: "acme") { sizes again: sizes twice: sizes(times: 2) } other: things(organisation: "acme") { sizes } }',
  );
  assert.equal(data.things, [
    { sizes: 4, again: 4, twice: 8 },
    { sizes: 4, again: 4, twice: 8 },
  ]);
  assert.equal(
    log.filter((line) => line.startsWith('sizes')),
    ['sizes ACME,ACME,TASK,TASK 1', 'sizes ACME,TASK 2', 'sizes ACME,TASK 1'],
  );
});

test('arguments that only look alike do not share a batch', async () => {
  const { log } = await ask('{ things(organisation: "acme") { a: sizes(password: "a") b: sizes(password: "b") } }');
  assert.equal(log.slice(1), ['sizes ACME,TASK 1a', 'sizes ACME,TASK 1b']);
});

test('a batch of the wrong length is a clear error', async () => {
  const { data, errors } = await run(schema, '{ projects(organisation: "acme") { short } }', {
    log: [],
    organisations: ['acme'],
  });
  assert.equal(data.projects, [{ short: null }, { short: null }, { short: null }]);
  assert.is(
    errors[0].message,
    'Fields.short was asked for 3 and returned a list of 2. Return one value for each, in the same order, or a Map.',
  );
});

test.run();
