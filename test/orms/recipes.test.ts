import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkCode, filesOf } from '../support/docs.js';
import { node, outputOf, tsc } from '../support/projects.js';
import { app, env, LEGACY, query, resetPosts, sectionOf } from './apps.js';

for (const orm of ['Drizzle', 'Prisma', 'TypeORM']) {
  test(`the recipe for ${orm} filters in the query, and its refused write changes nothing`, async () => {
    const text = sectionOf('The rule') + sectionOf(orm);
    await resetPosts();
    await checkCode(text, await app(`recipe-${orm}`, { ...filesOf(text), ...(orm === 'TypeORM' && LEGACY) }), env);
    assert.equal((await query('select owner, title from post order by id')).rows, [
      { owner: 'ben', title: 'Mine' },
      { owner: 'ada', title: 'Done' },
      { owner: 'ada', title: 'Notes' },
    ]);
  });
}

test('toDrizzle takes the tables of a CommonJS project too', async () => {
  const folder = await app('required', {
    'main.cts': `import core = require('drizzle-orm/pg-core');
      import ours = require('graphql-model-builder/drizzle');
      const posts = core.pgTable('post', { owner: core.text() });
      const query = new core.QueryBuilder().select().from(posts).where(ours.toDrizzle<{ owner: string }>({ owner: 'ada' }, posts));
      console.log(JSON.stringify(query.toSQL().params));`,
  });
  await tsc(folder, '--noEmit', 'false');
  assert.is(await outputOf(node(folder, 'main.cjs')), '[["ada"]]\n');
});

test.run();
