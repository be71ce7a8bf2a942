import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { blocksOf, filesOf, read } from '../support/docs.js';
import { startPostgres } from '../support/postgres.js';
import { folderWith, outputOf, start, write } from '../support/projects.js';
import { gather, socketClient } from '../support/servers.js';
import { tarball } from '../support/tarball.js';

const text = read('docs/tutorial.md');
const sectionOf = (title) => text.split(/^## /m).find((section) => section.startsWith(`${title}\n`));
const commandsOf = (title) => blocksOf(sectionOf(title), 'sh').join('');

function folderWithTarball() {
  const folder = folderWith({ 'empty.txt': '' });
  cpSync(tarball, join(folder, basename(tarball)));
  return folder;
}

const urlOf = ({ child, output, ended }) =>
  new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const url = /^Serving (\S+)\n/m.exec(output.stdout)?.[1];
      if (url) resolve(url);
    });
    ended.then(() => reject(new Error(`${output.stdout}\n${output.stderr}`)), reject);
  });

test("the tutorial's commands deploy an API on PostgreSQL that keeps two tenants apart", async () => {
  const postgres = await startPostgres();
  const env = {
    DATABASE_URL: postgres.url,
    TOKEN_SECRET: randomBytes(16).toString('hex'),
    HOST: '127.0.0.1',
    PORT: '0',
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
  const sh = (cwd, commands) => start('sh', ['-ec', commands], cwd, env);
  const follow = (cwd, title) => outputOf(sh(cwd, commandsOf(title)).ended);

  const home = folderWithTarball();
  await follow(home, 'Set up the project');
  const root = write(join(home, 'notes'), { ...filesOf(text), 'tsconfig.json': blocksOf(text, 'json')[0] });
  await follow(root, 'Review who guards what');
  assert.match(await outputOf(sh(root, 'cat audit.txt').ended), blocksOf(text, 'text')[0]);
  await follow(root, 'Compile it');
  assert.is((await sh(root, commandsOf('Create the tables').trim().split('\n').at(-1)).ended).status, 1);
  await follow(root, 'Create the tables');

  const deployed = folderWithTarball();
  for (const name of ['dist', 'migrations', 'package.json', 'package-lock.json'])
    cpSync(join(root, name), join(deployed, name), { recursive: true });
  // With exec, the server takes the shell's place, and so gets the signal.
  const server = sh(deployed, commandsOf('Run it in production').replace(/^NODE_ENV/m, 'exec env NODE_ENV'));
  try {
    const url = await urlOf(server);
    const [ada, ben] = await Promise.all(
      ['ada', 'ben'].map((user) => outputOf(sh(deployed, `node dist/sign.js ${user}`).ended)),
    );
    const ask = async (token, query) => {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
      const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query }) });
      const { data, errors } = await response.json();
      return errors ? errors[0].extensions.code : Object.values(data)[0];
    };
    const notesOf = (id) => `{ notes(organisation: "${id}") { totalCount nodes { text authorId } } }`;
    const add = (user) => `mutation { createMember(input: { organisationId: "acme", userId: "${user}" }) { userId } }`;

    for (const [token, id] of [
      [ada, 'acme'],
      [ben, 'globex'],
    ]) {
      assert.equal(await ask(token, `mutation { createOrganisation(input: { id: "${id}" }) { id } }`), { id });
      await ask(token, `mutation { createNote(organisation: "${id}", input: { text: "Of ${id}" }) { id } }`);
      assert.equal(await ask(token, '{ organisations { nodes { id } } }'), { nodes: [{ id }] });
    }
    const ofAcme = { totalCount: 1, nodes: [{ text: 'Of acme', authorId: 'ada' }] };
    assert.equal(await ask(ada, notesOf('acme')), ofAcme);
    assert.equal(await ask(ben, notesOf('globex')), { totalCount: 1, nodes: [{ text: 'Of globex', authorId: 'ben' }] });
    const adaFor = (life) => outputOf(sh(deployed, `node dist/sign.js ada '${life}'`).ended);
    const forged = ada.replace(/[^.]*$/, ben.split('.')[2]);
    const client = socketClient(url, { authorization: `Bearer ${await adaFor('8s')}` });
    const watching = gather(client, 'subscription { noteChanged(organisation: "acme") { kind } }');
    for (const token of [ben, '', forged, await adaFor('1s ago')])
      assert.is(await ask(token, notesOf('acme')), 'FORBIDDEN');
    assert.is(await ask(ben, '{ note(organisation: "globex", id: 1) { text } }'), null);
    assert.is(await ask(ben, 'mutation { deleteNote(organisation: "globex", id: 1) { id } }'), 'NOT_FOUND');

    assert.is(await ask(ben, add('ben')), 'NOT_FOUND');
    assert.equal(await ask(ada, add('ben')), { userId: 'ben' });
    assert.is(await ask(ben, add('cy')), 'FORBIDDEN');
    assert.is(await ask(ben, 'mutation { deleteNote(organisation: "acme", id: 1) { id } }'), 'FORBIDDEN');
    assert.equal(await ask(ben, notesOf('acme')), ofAcme);

    assert.is((await watching.ended).at(-1).ended[0].extensions.code, 'UNAUTHENTICATED');

    for (const path of ['/health', '/ready']) assert.is((await fetch(new URL(path, url))).status, 200);
    assert.not.match(await (await fetch(url, { headers: { accept: 'text/html' } })).text(), /graphiql/i);
  } finally {
    server.child.kill();
    await server.ended;
    postgres.stop();
  }
});

test.run();
