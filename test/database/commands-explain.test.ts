import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { testPath } from '../support/api.js';
import { cli, project } from '../support/projects.js';

const root = project({
  'model/model.ts': readFileSync(testPath('fixtures/tables-acting/model.ts'), 'utf8'),
  'context.ts': `import { Database } from 'graphql-model-builder/database';
    const database = await Database.open('memory:');
    export const options = { database };
    export default async ({ headers }) => {
      await database.sql\`insert into acting.board (owner) values ('ada'), ('ben')\`;
      await database.sql\`insert into acting.task (region, board_id, mirror_id) values ('north', 1, 2), ('north', 2, null), ('south', 1, null)\`;
      return { user: headers.get('user') ?? undefined };
    };`,
});

async function explained(source, ...more) {
  const { stdout, stderr } = await cli(
    root,
    'query',
    'model',
    source,
    '--context',
    'context.ts',
    '--sync',
    '--explain',
    ...more,
  );
  const lines = stderr.split('\n');
  return {
    data: JSON.parse(stdout || assert.unreachable(stderr)).data,
    statements: lines.filter((line) => /^\d+\.\d ms {2}/.test(line)),
    reasons: lines.filter((line) => /^(Denied|Hidden): /.test(line)).sort(),
  };
}

test('--explain prints the statements, and the rule behind each null and each denial', async () => {
  const source =
    '{ own: task(id: 1) { cost mirror { id } } south: task(id: 3) { id } missing: task(id: 9) { id } bens: task(id: 2) { mirror { id } board { id } } }';
  const { data, statements, reasons } = await explained(source, '--header', 'user: ada');
  assert.equal(data, { own: { cost: null, mirror: null }, south: null, missing: null, bens: null });
  assert.ok(
    statements.some((line) => /select .*"acting"."task"/.test(line)),
    statements.join('\n'),
  );
  assert.not.ok(statements.some((line) => /create table|insert into/.test(line)));
  assert.equal(reasons, [
    'Denied: Task.board, by OwnBoards, a rule of Board asked for read.',
    'Hidden: Query.task, by InRegion, a rule of Task, whose row exists.',
    'Hidden: Task.cost, by Admins, a rule of Task.cost.',
    'Hidden: Task.mirror, by OwnBoards, a rule of Board, whose row exists.',
  ]);
});

test('it names the rule that refuses a write, or hides its row, and the authorizer', async () => {
  const reasonsOf = async (id, ...more) =>
    (await explained(`mutation { deleteTask(id: ${id}) { id } }`, ...more)).reasons;
  assert.equal(await reasonsOf(2, '--header', 'user: ada'), [
    'Denied: Mutation.deleteTask, by OnOwnBoard, a rule of Task asked for delete.',
  ]);
  assert.equal(await reasonsOf(3, '--header', 'user: ada'), [
    'Hidden: Mutation.deleteTask, by InRegion, a rule of Task, whose row exists.',
  ]);
  assert.equal(await reasonsOf(1), ['Denied: Mutation.deleteTask, by the authorizer SignedIn.']);
});

test.run();
