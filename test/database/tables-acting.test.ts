// actAs, env.allows and onDenied. Ada has board 1 and Ben board 2. Task 3 is in the south, and callers in the north by default.
import { GraphQLSchema } from 'graphql';
import { actAs, Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Login, Task } from '../fixtures/tables-acting/model.js';
import { buildFixture, dataOf, listen, outcomeOf, received } from '../support/api.js';
import { database, exec, failureIn, statementsOf } from '../support/database.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';

const [denials, log] = [[], []];
const schema = await buildFixture('tables-acting', {
  database,
  strict: true,
  onDenied: (denial) => denials.push(denial),
});
await database.sync();

const { empty } = mutationsOf(schema, 'acting');
const ada = { context: { log }, provide: [new Login('ada')] };
const done = async () => (await rowsOf('select id from acting.task where is_done order by id')).flat();

test.before.each(async () => {
  denials.length = log.length = 0;
  await empty();
  await execAll(
    "insert into acting.board (owner) values ('ada'), ('ben')",
    "insert into acting.task (region, board_id) values ('north', 1), ('north', 2), ('south', 1)",
  );
});

test('actAs has the rules of what it is given, asks no authorizer, and gives what its work does', async () => {
  const ids = async (actor) =>
    (await actAs(schema, actor, ({ repository }) => repository(Task).find())).map(({ id }) => id);
  assert.equal([await ids(ada), await ids({ ...ada, args: { region: 'south' } })], [[1, 2], [3]]);
  const finish = (actor, id) =>
    failureIn(actAs(schema, actor, ({ repository }) => repository(Task).update(id, { isDone: true })));
  assert.equal(
    [(await finish(ada, 2)).extensions.code, (await finish(ada, 3)).extensions.code],
    ['FORBIDDEN', 'NOT_FOUND'],
  );
  assert.match((await finish({ context: {} }, 1)).message, 'Login');
  assert.equal(await done(), []);
});

test('it is one transaction, with hooks and events after its commit', async () => {
  const events = await listen(schema, 'subscription { taskChanged { kind node { id } } }', { user: 'ada' });
  const first = events.next();
  const failure = await failureIn(
    actAs(schema, ada, async ({ repository, env }) => {
      await repository(Task).create({ boardId: 1, isDone: true });
      await exec('update acting.task set is_done = true', env.get(Database));
      throw new Error('Undone.');
    }),
  );
  assert.equal([failure.message, await done()], ['Undone.', []]);
  const early = await actAs(schema, ada, async ({ repository }) => {
    await repository(Task).update(1, { isDone: true });
    return [...log];
  });
  assert.equal([early, log, await done()], [[], ['ada changed 1'], [1]]);
  assert.equal(received((await first).value).data.taskChanged, { kind: 'UPDATED', node: { id: 1 } });
  await events.return();
});

test('a repository that outlives it cannot write', async () => {
  const tasks = await actAs(schema, ada, ({ repository }) => repository(Task));
  assert.instance(await failureIn(tasks.update(1, { isDone: true })), Error);
  assert.equal(await done(), []);
});

test('it refuses a wrong call', async () => {
  const messageOf = async (...given) => (await failureIn(actAs(...given))).message;
  assert.match(await messageOf(new GraphQLSchema({}), ada, () => {}), 'the very schema');
  assert.match(await messageOf(schema, { user: 'ada' }, () => {}), '{ context, provide');
  assert.match(await messageOf(schema, { context: {}, provides: [] }, () => {}), 'Beside context, provide and args');
  assert.match(await messageOf(schema, ada, ({ repository }) => repository(Login)), 'Login is no table');
});

test("a list's calls of env.allows share a statement, and are no denials", async () => {
  await exec('insert into acting.task (board_id) select 1 + n % 2 from generate_series(0, 97) n');
  const statements = await statementsOf(async () => {
    const { tasks } = await dataOf(schema, '{ tasks { nodes { canEdit canRenameBoard } } }', { user: 'ada' });
    assert.equal(
      tasks.nodes,
      Array.from({ length: 100 }, (_, index) => ({ canEdit: index % 2 === 0, canRenameBoard: false })),
    );
  });
  assert.is(statements.length, 2, statements.join('\n'));
  assert.equal(denials, []);
});

test('onDenied is told once of each FORBIDDEN that a rule causes, and of nothing else', async () => {
  for (const [source, code, told] of [
    ['mutation { updateTask(id: 2, input: {}) { id } }', 'FORBIDDEN', 'OnOwnBoard Task update Mutation.updateTask'],
    ['mutation { deleteTasks(ids: [1, 2]) { id } }', 'FORBIDDEN', 'OnOwnBoard Task delete Mutation.deleteTasks'],
    [
      'mutation { updateTask(id: 1, input: { cost: 1 }) { id } }',
      'FORBIDDEN',
      'Admins Task update Mutation.updateTask',
    ],
    [
      'mutation { createTask(input: { boardId: 1, region: "south" }) { id } }',
      'FORBIDDEN',
      'InRegion Task create Mutation.createTask',
    ],
    ['{ task(id: 2) { board { id } } }', 'FORBIDDEN', 'OwnBoards Board read Task.board'],
    ['mutation { updateTask(id: 3, input: {}) { id } }', 'NOT_FOUND'],
    ['{ task(id: 3) { id } tasks { nodes { cost } } }'],
  ]) {
    const { errors } = await outcomeOf(schema, source, { user: 'ada' });
    assert.is(errors[0]?.split(': ')[1], code, source);
    assert.equal(
      denials.splice(0).map(({ guard, type, operation, coordinate }) => `${guard} ${type} ${operation} ${coordinate}`),
      told ? [told] : [],
      source,
    );
  }
});

test("onDenied is told of a job's refusal", async () => {
  await failureIn(actAs(schema, ada, ({ repository }) => repository(Task).deleteMany(true)));
  assert.equal(denials, [{ guard: 'OnOwnBoard', type: 'Task', operation: 'delete', coordinate: 'Mutation.actAs' }]);
});

test.run();
