import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin, pause } from '../support/api.js';
import { cli, OPEN, project, start, write } from '../support/projects.js';
import { gather, post, postRaw, socketClient, until } from '../support/servers.js';

const SLOW = `${OPEN}
export class Slow {
  @Query static async slow(): Promise<string> {
    console.log('arrived');
    await new Promise((resolve) => process.once('SIGUSR2', resolve));
    return 'finished';
  }
}
setInterval(() => {}, 1000);`;

const urlsIn = ({ stdout }) => stdout.match(/http:\S+/g) ?? [];

for (const [how, args] of Object.entries({
  'the command': [bin, 'serve', 'model', '--port', '0'],
  'serve()': ['main.js'],
})) {
  test(`${how}: SIGTERM lets a request in flight finish, and then ends the process`, async () => {
    const root = project({
      'model/slow.ts': SLOW,
      'main.js': `import { SchemaBuilder } from 'graphql-model-builder';
        import { serve } from 'graphql-model-builder/server';
        console.log((await serve(await SchemaBuilder.build('model'), { port: 0 })).url);`,
    });
    const { child, output, ended } = start(process.execPath, args, root);
    try {
      const url = await until(() => urlsIn(output)[0]);
      const answer = post(url, '{ slow }');
      await until(() => output.stdout.includes('arrived'));
      child.kill('SIGTERM');
      await until(() =>
        post(url, '{ ready }').then(
          () => false,
          () => true,
        ),
      );
      child.kill('SIGUSR2');
      assert.equal([await answer, (await ended).status], [{ data: { slow: 'finished' } }, 0]);
    } finally {
      child.kill('SIGKILL');
    }
  });
}

test("an error that graphql orphans does not end the server, while the application's own unhandled rejection still does", async () => {
  const root = project({
    'model/rows.ts': `${OPEN}
      interface Row { name: string; later: Promise<string> }
      export class Rows {
        @Query static rows(): Row[] { return [{ name: 'a', later: new Promise((resolve) => setTimeout(resolve, 10)) }, { later: 'b' }] as never; }
        @Query static careless(): boolean { return Boolean(Promise.reject(new Error('nobody catches this'))); }
      }`,
  });
  const { child, output, ended } = start(process.execPath, [bin, 'serve', 'model', '--port', '0'], root);
  try {
    const url = await until(() => urlsIn(output)[0]);
    assert.is((await post(url, '{ rows { name later } }')).data, null);
    await pause(100);
    assert.equal(await post(url, '{ ready }'), { data: { ready: true } });
    await post(url, '{ careless }').catch(() => {});
    assert.equal([(await ended).status, output.stderr.includes('nobody catches this')], [1, true]);
  } finally {
    child.kill('SIGKILL');
  }
});

test('--watch shows a build error and goes on, and follows the context module and what the model imports', async () => {
  const root = project({
    'model/open.ts': `${OPEN}\nimport type { Context } from 'graphql-model-builder';\nimport { word } from '../word.js';
      export class Words { @Query static word(ctx: Context<{ user: string }>): string { return word + ctx.user; } }`,
    'word.ts': "export const word = 'first ';",
    'context.ts':
      "export default ({ headers }) => ({ user: headers.get('user') });\nexport const serveOptions = { limits: { aliases: 0 } };",
  });
  const { child, output, ended } = start(
    process.execPath,
    [
      bin,
      'serve',
      'model',
      '--watch',
      '--port',
      '0',
      '--context',
      'context.ts',
      '--allow-origin',
      'https://app.example',
    ],
    root,
  );
  const wordFrom = async (server) =>
    (await post(await until(() => urlsIn(output)[server]), '{ word }', {}, { user: 'ada' })).data.word;
  try {
    assert.is(await wordFrom(0), 'first ada');
    const [url] = urlsIn(output);
    assert.match(
      await (await postRaw(url, '{"query": "{ a: ready }"}', { origin: 'https://app.example' })).text(),
      'limit of 0 aliases',
    );
    assert.match(
      (await cli(root, 'serve', 'model', '--port', new URL(url).port)).stderr,
      'is in use. Choose another with --port.',
    );
    write(root, { 'model/new/broken.ts': 'export const = ;' });
    await until(() => /broken\.ts:1 syntax-error.*Waiting for a change/s.test(output.stderr));
    write(root, { 'model/new/broken.ts': 'export {};' });
    assert.is(await wordFrom(1), 'first ada');
    write(root, { 'word.ts': "export const word = 'second ';" });
    assert.is(await wordFrom(2), 'second ada');
  } finally {
    child.kill();
  }
  assert.is((await ended).status, 0);
  assert.is(await post(urlsIn(output)[2], '{ ready }').catch(() => 'gone'), 'gone');
  assert.is((await cli(root, 'serve', 'model', '--port', 'eighty')).status, 2);
});

test('--watch keeps its port, holds requests, shows a build error to the client, and hands the embedded database on', async () => {
  const model = (more) => `${OPEN}
    import { Anyone, type ID, Restrict } from 'graphql-model-builder';
    import { Crud, Table } from 'graphql-model-builder/database';
    @Table @Restrict(Anyone) @Restrict(Anyone, { on: 'write' }) @Crud export class Note { id!: ID; text!: string; ${more} }`;
  const root = project({ 'model/note.ts': model('') });
  const { child, output, ended } = start(process.execPath, [bin, 'serve', 'model', '--watch', '--port', '0'], root);
  const saved = (more) => {
    const restarts = output.stderr.split('Restarting').length;
    write(root, { 'model/note.ts': model(more) });
    return until(() => output.stderr.split('Restarting').length > restarts);
  };
  try {
    const url = await until(() => urlsIn(output)[0]);
    await post(url, 'mutation { createNote(input: { text: "Kept" }) { id } }');
    await saved('broken!: Map<string, string>;');
    const [{ message, extensions }] = (await post(url, '{ ready }')).errors;
    assert.equal([/note.ts:\d+ unmappable-type/.test(message), extensions.code], [true, 'BUILD_FAILED']);
    assert.not.match(await (await postRaw(url, '{}', { origin: 'https://other.example' })).text(), 'note.ts');
    await saved('isNew = true;');
    const query = '{ notes { nodes { text isNew } } }';
    const expected = { data: { notes: { nodes: [{ text: 'Kept', isNew: true }] } } };
    assert.equal(await Promise.all([post(url, query), gather(socketClient(url), query).ended]), [expected, [expected]]);
  } finally {
    child.kill();
  }
  assert.equal([(await ended).status, existsSync(join(root, '.data/.lock'))], [0, false]);
  assert.is(readFileSync(join(root, '.data/.gitignore'), 'utf8'), '*\n');
});

test.run();
