// What happens to work that outlives its transaction, and to a commit that is slow or gets no answer.
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pause, run } from '../support/api.js';
import { database, exec, failureIn, server } from '../support/database.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';
import { project } from '../support/projects.js';

const root = project({
  'model/chores.ts': `
  import { Anyone, type Authorizer, Context, type DataFetchingEnvironment, Entity, type Int, Mutation, Query, Restrict } from 'graphql-model-builder';
  import { After, AfterCommit, Crud, Database, type Repository, Table } from 'graphql-model-builder/database';

  @Context export class Diary {
    constructor(private readonly database: Database) {}
    note(text: string) { return this.database.unrestricted(Line).create({ text }); } }
  export class Gate implements Authorizer {
    allow(env: DataFetchingEnvironment) { env.provide(new Diary(env.get(Database))); return true; } }
  @Table({ schema: 'ended' }) export class Line { id!: Int; text!: string }

  @Entity export class Receipt {
    readonly #chores: Repository<Chore>;
    constructor(chores: Repository<Chore>) { this.#chores = chores; }
    getTotal(): Promise<Int> { return this.#chores.count(); } }

  @Table({ schema: 'ended' }) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Chore { id!: Int; name!: string;
    @After('create') async stored(diary: Diary) { if (this.name.startsWith('noted')) await diary.note('stored'); }
    @After('create') check() { if (this.name.endsWith('bad')) throw new Error('A bad chore.'); }
    @AfterCommit('create') async committed(diary: Diary) { if (this.name.startsWith('noted')) await diary.note('committed'); }
    @Query static ready(): boolean { return true; }
    @Mutation static async perform(chores: Repository<Chore>, database: Database, context: Context<{ work: Function }>): Promise<Receipt> {
      await context.work(chores, database);
      return new Receipt(chores); } }`,
});
const schema = await SchemaBuilder.build(`${root}/model`, { database });
await database.sync();
const { Chore } = await import(`${root}/model/chores.ts`);

const { mutate, codeOf, empty } = mutationsOf(schema, 'ended');
const PERFORM = 'perform { total }';
const ENDED = 'This transaction has ended';
const names = async () => (await rowsOf('select name from ended.chore order by id')).flat();

test.before.each(empty);

test('a failed mutation stores nothing of the calls that ran beside the one that failed', async () => {
  let calls = [];
  const work = (chores) => {
    calls = ['bad', 'good'].map(async (name) => [await chores.create({ name }), await chores.create({ name })]);
    return Promise.all(calls);
  };
  assert.is(await codeOf(PERFORM, { work }), 'A bad chore.');
  await Promise.allSettled(calls);
  assert.equal(await names(), []);
});

test('after a rollback, reads and writes reject', async () => {
  let kept = null;
  const work = async (chores) => {
    kept = chores;
    await chores.create({ name: 'early' });
    throw new Error('Undone.');
  };
  assert.is(await codeOf(PERFORM, { work }), 'Undone.');
  assert.match((await failureIn(kept.create({ name: 'late' }))).message, ENDED);
  assert.match((await failureIn(kept.count())).message, ENDED);
  assert.equal(await names(), []);
});

test("after a mutation's commit, reads go on and writes reject", async () => {
  let kept = null;
  const work = (chores, inside) => {
    kept = { chores, inside };
    return chores.create({ name: 'early' });
  };
  assert.equal(await mutate(PERFORM, { work }), { total: 1 });
  assert.is(await kept.inside.unrestricted(Chore).count(), 1);
  assert.match((await failureIn(kept.chores.create({ name: 'late' }))).message, ENDED);
  assert.match((await failureIn(exec('delete from ended.chore', kept.inside))).message, ENDED);
  assert.equal(await names(), ['early']);
});

test('a late write of a failed database.transaction joins neither the mutation around it nor the pool', async () => {
  async function abandon(outer) {
    let late = null;
    const failing = outer.transaction(async (inside) => {
      const chores = inside.unrestricted(Chore, { hooks: false });
      await chores.create({ name: 'early' });
      late = failureIn(pause(50).then(() => chores.create({ name: 'late' })));
      throw new Error('Undone.');
    });
    await failureIn(failing);
    assert.match((await late).message, ENDED);
  }
  await abandon(database);
  await mutate(PERFORM, { work: (chores, inside) => abandon(inside).then(() => chores.create({ name: 'kept' })) });
  assert.equal(await names(), ['kept']);
});

test("an authorizer's service writes in the mutation's transaction, and outside it from @AfterCommit", async () => {
  assert.is(await codeOf('createChore(input: { name: "noted, bad" }) { id }'), 'A bad chore.');
  await mutate('createChore(input: { name: "noted" }) { id }');
  assert.equal(await rowsOf('select text from ended.line order by id'), [['stored'], ['committed']]);
});

if (server) {
  test('a commit outlasts the statement timeout, and one without an answer is OUTCOME_UNKNOWN', async () => {
    await execAll(
      `create function ended.at_commit() returns trigger language plpgsql as $$ begin
        if new.name = 'cut off' then perform pg_terminate_backend(pg_backend_pid()); end if;
        perform pg_sleep(1.5); return null; end $$`,
      'create constraint trigger own after insert on ended.chore initially deferred for each row execute function ended.at_commit()',
    );
    const hasty = await Database.open(server.url, { statementTimeoutMs: 1000, poolSize: 1 });
    try {
      const served = await SchemaBuilder.build(`${root}/model`, { database: hasty });
      const create = (name) => run(served, `mutation { createChore(input: { name: "${name}" }) { name } }`, {});
      assert.is((await create('cut off')).errors[0].extensions.code, 'OUTCOME_UNKNOWN');
      assert.equal(await create('noted'), { data: { createChore: { name: 'noted' } } });
      assert.equal(await names(), ['noted']);
    } finally {
      await hasty.close();
      await exec('drop trigger own on ended.chore');
    }
  });
}

test.run();
