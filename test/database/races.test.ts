// Locks and serializable transactions. PGlite runs one transaction at a time, so only a server makes these race.
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, listen, outcomeOf, pause, received } from '../support/api.js';
import { database, exec, failureIn, server } from '../support/database.js';
import { modelOf } from '../support/models.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';

const { schema, root, classes } = await modelOf(`
  export const committed: number[] = [];
  export async function add(tallies: Repository<Tally>, lock = false): Promise<Tally> {
    const { count } = (await tallies.get(1, { lock }))!;
    return tallies.update(1, { count: count + 1 }); }
  type Script = Context<{ work: Function }>;

  @Table({ schema: 'raced' }) @Restrict(Anyone, { on: 'write' }) @Crud({ operations: ['read', 'watch'] })
  export class Tally { id!: Int; count!: Int;
    @AfterCommit('update') tell() { committed.push(this.count); }
    @Mutation static addPlainly(tallies: Repository<Tally>): Promise<Tally> { return add(tallies); }
    @Mutation static addLocked(tallies: Repository<Tally>): Promise<Tally> { return add(tallies, true); }
    @Mutation static addComputed(tallies: Repository<Tally>): Promise<Tally> { return tallies.update(1, ({ count }) => ({ count: count + 1 })); }
    @Mutation({ isolation: 'serializable', retries: 50 }) static addSerially(tallies: Repository<Tally>): Promise<Tally> { return add(tallies); }
    @Mutation({ isolation: 'serializable', retries: 2 })
    static async perform(tallies: Repository<Tally>, database: Database, script: Script): Promise<boolean> {
      await script.work(tallies, database);
      return true; } }

  @Table({ schema: 'raced' }) @Restrict(Anyone, { on: 'write' }) @Crud({ operations: ['create'], isolation: 'serializable', retries: 50 })
  export class Click { id!: Int; note?: string; @After('create') async tally(tallies: Repository<Tally>) { await add(tallies); } }

  @Table({ schema: 'raced' }) export class Crew { id!: Int; admins!: Many<Admin> }
  @Table({ schema: 'raced' }) @Restrict(rule(({ user }) => ({ crew: { admins: { some: { id: user } } } })), { on: 'delete' })
  @Crud({ operations: ['delete'], isolation: 'serializable' })
  export class Admin { id!: Int; crew!: Ref<Crew>; @Before('delete') async meet(script: Script) { await script.work(); } }`);

const { committed, add, Tally } = classes;
const { mutate, codeOf, empty } = mutationsOf(schema, 'raced');
const ONE_TO_FIFTY = Array.from({ length: 50 }, (_, index) => index + 1);
const ascending = (counts) => counts.toSorted((a, b) => a - b);
const LOSE = "do $$ begin raise sqlstate '40001'; end $$";

test.before.each(async () => {
  await empty();
  await exec('insert into raced.tally (count) values (0)');
  committed.length = 0;
});

/** Fifty at once leave 50, and each is told once, to hooks and to watchers. */
async function assertAddsUp(increment, watched = schema) {
  const events = await listen(watched, 'subscription { tallyChanged { node { count } } }', {});
  const told = [];
  const watching = (async () => {
    for await (const event of events) {
      const { count } = received(event).data.tallyChanged.node;
      if (count > 50) break;
      told.push(count);
    }
  })();
  await Promise.all(ONE_TO_FIFTY.map(() => increment()));
  assert.equal(await rowsOf('select count from raced.tally'), [[50]]);
  assert.equal(ascending(committed), ONE_TO_FIFTY);
  await increment();
  await watching;
  assert.equal(ascending(told), ONE_TO_FIFTY);
}

for (const [way, increment] of Object.entries({
  'get with a lock': () => mutate('addLocked { id }'),
  'update with a function': () => mutate('addComputed { id }'),
  'a serializable @Mutation': () => mutate('addSerially { id }'),
  'a serializable @Crud': () => mutate('createClick(input: {}) { id }'),
  'a serializable database.transaction': () =>
    database.transaction((inside) => add(inside.unrestricted(Tally)), { isolation: 'serializable', retries: 50 }),
}))
  test(`no increment is lost under ${way}`, () => assertAddsUp(increment));

test('a lock needs a transaction', async () => {
  assert.match((await failureIn(database.unrestricted(Tally).get(1, { lock: true }))).message, 'there is none');
});

test('a mutation that loses runs again, even if it caught the error, and only its last run counts', async () => {
  let runs = 0;
  const work = async (tallies, inside) => {
    await add(tallies);
    if (++runs < 3) await inside.transaction((nested) => exec(LOSE, nested)).catch(() => {});
  };
  await mutate('perform', { work });
  assert.equal([runs, committed, await rowsOf('select count from raced.tally')], [3, [1], [[1]]]);
});

test('one that is out of retries is a CONFLICT, and one that fails otherwise runs once', async () => {
  for (const [statement, answer, expected] of [
    [LOSE, 'CONFLICT', 3],
    ['select 1 / 0', 'division by zero', 1],
  ]) {
    let runs = 0;
    const work = async (tallies, inside) => {
      runs++;
      await add(tallies);
      await exec(statement, inside);
    };
    assert.equal([await codeOf('perform', { work }), runs, committed], [answer, expected, []]);
  }
});

if (server) {
  test('no increment is lost under a serializable Database', async () => {
    const serial = await Database.open(server.url, { isolation: 'serializable', retries: 50 });
    try {
      const served = await SchemaBuilder.build(`${root}/model`, { database: serial });
      await assertAddsUp(() => dataOf(served, 'mutation { addPlainly { id } }', {}), served);
    } finally {
      await serial.close();
    }
  });

  test('two admins cannot remove each other', async () => {
    await execAll('insert into raced.crew values (1)', 'insert into raced.admin (crew_id) values (1), (1)');
    // Neither deletes until the rule has allowed both.
    let allowed = 0;
    const work = async () => {
      allowed++;
      for (let waits = 0; allowed < 2 && waits < 1000; waits++) await pause(5);
    };
    const outcomes = await Promise.all(
      [1, 2].map((user) => outcomeOf(schema, `mutation { deleteAdmin(id: ${3 - user}) { id } }`, { user, work })),
    );
    assert.equal(
      outcomes.flatMap(({ errors }) => errors),
      ['deleteAdmin: FORBIDDEN'],
    );
    assert.is((await rowsOf('select id from raced.admin')).length, 1);
  });
}

test.run();
