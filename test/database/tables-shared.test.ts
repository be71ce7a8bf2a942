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
  'SQL in a query': ({ database }) => database.sql`with -- it's gone
    gone as (delete /* all */ from shared.share returning 'id') select from gone`,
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

test('a read that only mentions a write keeps the rules', async () => {
  let made = 0;
  const script = async ({ papers, database }) => {
    await papers.count();
    await database.sql`select 'delete' as "update" from shared.share for update -- insert`;
    await papers.count();
  };
  await run(script, { onLookUp: () => made++ });
  assert.is(made, 1);
});

test('a row whose delete is rolled back is judged again', async () => {
  const result = await run(async ({ papers, shares, database }) => {
    const gone = [];
    await database
      .transaction(async () => {
        await shares.create({ paperId: 2 });
        gone.push(await papers.delete(2));
        throw new Error('Only a trial');
      })
      .catch(() => {});
    return [...gone, await papers.delete(1)];
  });
  assert.equal(result, [{ id: 1 }]);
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

const inCrew = async (field, user = 'bo') => {
  await exec('truncate shared.crew, shared.sailor, shared.order, shared.rope restart identity cascade');
  await exec("insert into shared.crew (name) values ('taken')");
  await exec("insert into shared.sailor (crew_id, name, is_captain) values (1, 'al', true), (1, 'bo', false)");
  await exec('insert into shared.rope (crew_id, sailor_id) values (1, 2), (1, 2)');
  const result = await write(`${field} { __typename }`, { user });
  return typeof result === 'string' ? result : 'done';
};

test('a written row is judged, even if the same write deletes or overwrites it', async () => {
  const rise = 'isCaptain: true, mentorId: 2, ropes: { delete: [1] }';
  for (const pupils of ['delete: [2]', 'update: [{ id: 2, input: { isCaptain: false } }]'])
    assert.is(await inCrew(`updateSailor(id: 2, input: { ${rise}, pupils: { ${pupils} } })`), 'FORBIDDEN', pupils);
  assert.is(await inCrew('updateSailor(id: 2, input: { mentorId: 2, pupils: { delete: [2] } })'), 'done');
  assert.is(await inCrew('createOrder(input: { crewId: 1, promote: "al", to: "bo" })', 'al'), 'FORBIDDEN');
});

test('an @After hook cannot give its row the grounds that a write rule asks of existing rows', async () => {
  const order = 'createOrder(input: { crewId: 1, promote: "bo", to: "bo" })';
  assert.is(await inCrew(order), 'FORBIDDEN');
  assert.is(
    await inCrew('updateCrew(id: 1, input: { orders: { create: [{ promote: "bo", to: "bo" }] } })'),
    'FORBIDDEN',
  );
  assert.is(await inCrew('createOrder(input: { crewId: 1, promote: "bo", to: "al" })', 'al'), 'done');
});

test('an @After hook can give a new row, and the rows nested in it, their grounds', async () => {
  assert.is(
    await inCrew('createCrew(input: { name: "new", orders: { create: [{ promote: "", to: "bo" }] } })'),
    'done',
  );
  assert.is(await inCrew('createCrew(input: { name: "taken" })'), 'CONFLICT');
});

test("a nested write is judged by what its parent's statement has left", async () => {
  const drop = (isAshore) =>
    inCrew(`updateCrew(id: 1, input: { isAshore: ${isAshore}, ropes: { delete: [1] } })`, 'al');
  assert.equal([await drop(false), await drop(true)], ['done', 'FORBIDDEN']);
});

test("in its turn, a row that an earlier row's hook has changed is judged again, and one that is gone is not found", async () => {
  const pull = (length) => [1, 2].map((id) => `{ id: ${id}, input: { length: ${length}, version: 1 } }`);
  const answers = [];
  for (const length of [1, 9, 0]) answers.push(await inCrew(`updateRopes(updates: [${pull(length)}])`, 'al'));
  assert.equal(answers, ['done', 'FORBIDDEN', 'NOT_FOUND']);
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
  assert.equal(['Locker', 'Shelf', 'Padlock'].map(inputsOf), [['team'], ['name'], ['team']]);
});

test.run();
