import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Paper, Share } from '../fixtures/tables-shared/model.js';
import { buildFixture, outcomeOf } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { mutate } from '../support/shop.js';

const schema = await buildFixture('tables-shared', { database, strict: true });
await database.sync();

test.before.each(async () => {
  await exec('truncate shared.paper, shared.share, shared.desk, shared.bench, shared.seat restart identity cascade');
  await exec('insert into shared.paper select from generate_series(1, 2)');
  await exec('insert into shared.share (paper_id) values (1)');
});

const write = (field, context = { team: 'a' }) => mutate(context, field, undefined, '', schema);
const run = (script, more = {}) => write('run { id }', { script, ...more });
const everyPaper = (bound) => bound.unrestricted(Paper).find();

/** What the caller's rules allow by each way of asking. */
async function sightOf({ papers, database, env }) {
  const checked = [];
  for (const paper of await everyPaper(database))
    await env.check(Paper, paper).then(
      () => checked.push(paper.id),
      () => {},
    );
  return [(await papers.find()).map(({ id }) => id), checked, (await env.condition(Paper)).id.in];
}

const REVOKING = {
  'a repository': ({ shares }) => shares.delete(1),
  'an unrestricted repository': ({ database }) => database.unrestricted(Share).delete(1),
  SQL: ({ database }) => database.sql`delete from shared.share`,
};

for (const [way, revoke] of Object.entries(REVOKING))
  test(`rules follow a write through ${way}`, async () => {
    const sights = [];
    const result = await run(async (given) => {
      sights.push(await sightOf(given));
      await revoke(given);
      sights.push(await sightOf(given));
      return everyPaper(given.database);
    });
    assert.equal(sights, [
      [[1], [1], [1]],
      [[], [], []],
    ]);
    assert.equal(result, []);
  });

test("a mutation's result is judged by rules that follow a write which no statement shows", async () => {
  await exec(`create or replace function shared.revoke() returns void language sql as 'delete from shared.share'`);
  const result = await run(async ({ papers, database }) => {
    const found = await papers.find();
    await database.sql`select shared.revoke()`;
    return found;
  });
  assert.equal(result, []);
});

test('a rule that was made in a transaction is rolled back with it', async () => {
  const counts = [];
  const result = await run(async ({ papers, shares, database }) => {
    await database
      .transaction(async () => {
        await shares.create({ paperId: 2 });
        counts.push(await papers.count());
        throw new Error('Only a trial');
      })
      .catch(() => {});
    counts.push(await papers.count());
    return everyPaper(database);
  });
  assert.equal([counts, result], [[2, 1], [{ id: 1 }]]);
});

test('a rule that a write overtakes is not kept', async () => {
  let [hasLooked, resume, count] = [];
  const [looked, resumed] = [new Promise((done) => (hasLooked = done)), new Promise((done) => (resume = done))];
  const onLookUp = () => {
    hasLooked();
    return resumed;
  };
  const script = async ({ papers, shares }) => {
    const early = papers.count();
    await looked;
    await shares.delete(1);
    resume();
    await early;
    count = await papers.count();
  };
  await run(script, { onLookUp });
  assert.is(count, 0);
});

test('a rule that itself writes still answers', async () => {
  let checked = false;
  const script = async ({ database, env }) => {
    env.context.onLookUp = () => database.sql`delete from shared.seat`;
    checked = await env.check(Paper, { id: 1 }).then(() => true);
    return everyPaper(database);
  };
  assert.equal([await run(script), checked], [[{ id: 1 }], true]);
});

test("a hook's rules follow the statement, and after the commit all that came later", async () => {
  const seenByHooks = [];
  const script = async ({ shares }) => {
    await shares.create({ paperId: 2 });
    await shares.delete(1);
  };
  await run(script, { seenByHooks });
  assert.equal(seenByHooks, [1, 2, 1]);
});

test('a @Before hook that reads the database sees the rows before its own', async () => {
  assert.equal(await write('createSeats(inputs: [{}, {}]) { number }'), [{ number: 1 }, { number: 2 }]);
  const chairs = 'seats: { create: [{ isChair: true }, { isChair: true }] }';
  assert.equal(await write(`createDesk(input: { team: "a", name: "x", ${chairs} }) { seats { nodes { number } } }`), {
    seats: { nodes: [{ number: 3 }, { number: 4 }] },
  });
  assert.is(await write('deleteSeats(ids: [3, 4]) { id }'), 'LAST');
  assert.is(await write('updateDesk(id: 1, input: { seats: { delete: [3, 4] } }) { id }'), 'LAST');
  assert.equal(await write('deleteSeats(ids: [3, 1]) { id }'), [{ id: 3 }, { id: 1 }]);
});

test("a row that an earlier row's hook has changed is written from what it has become", async () => {
  await write('createSeats(inputs: [{}, { isChair: true }]) { id }');
  const updates = [1, 2].map((id) => `{ id: ${id}, input: { isChair: true } }`);
  assert.equal(await write(`updateSeats(updates: [${updates}]) { isChair }`), [{ isChair: false }, { isChair: true }]);
});

test("no later failure tells whether another tenant's value is taken", async () => {
  await exec("insert into shared.desk (team, name) values ('b', 'taken'), ('a', 'ours')");
  const missing = 'seats: { connect: [9] }';
  for (const name of ['taken', 'free']) {
    const probe = `team: "b", name: "${name}"`;
    assert.is(await write(`createDesk(input: { ${probe}, ${missing} }) { id }`), 'FORBIDDEN', name);
    assert.is(await write(`updateDesk(id: 2, input: { ${probe}, ${missing} }) { id }`), 'FORBIDDEN', name);
  }
  assert.is(await write(`createDesk(input: { team: "a", name: "free", ${missing} }) { id }`), 'NOT_FOUND');
});

test("one table's row does not get the relations of another's with the same key", async () => {
  await exec("insert into shared.desk (team, name) values ('b', 'Theirs')");
  await exec("insert into shared.bench (team, name) values ('a', 'Ours')");
  await exec('insert into shared.seat (number, desk_id) values (1, 1)');
  const { data, errors } = await outcomeOf(schema, '{ desks { seats { totalCount } } }', { team: 'a' });
  assert.equal([data, errors.length], [null, 1]);
  assert.match(errors[0], 'A row of Bench is shown as Desk');
});

test("a readonly Ref leaves in the tenant that begins the row's key, and no other member", () => {
  const inputsOf = (name) => Object.keys(schema.getType(`Create${name}Input`).getFields());
  assert.equal([inputsOf('Locker'), inputsOf('Shelf')], [['team'], ['name']]);
});

test.run();
