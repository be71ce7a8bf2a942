import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, print } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bin } from '../support/api.js';
import { blocksOf } from '../support/docs.js';
import { GUARDED_MODEL } from '../support/guarded-app.js';
import { checkout, cli, OPEN, outputOf, project, start, tsc, write } from '../support/projects.js';

const CONTEXT = `import { Session } from './session.js';
export default ({ headers }: { headers: Headers }) => new Session(headers.get('user') ?? 'nobody');`;
const root = project({ ...GUARDED_MODEL, 'src/context.ts': CONTEXT });
const read = (folder, path) => readFileSync(join(folder, path), 'utf8');

test('--help and --version', async () => {
  assert.match(
    await outputOf(cli(root, '--help')),
    /init \[dir\].*schema <dir>.*query <dir>.*index <dir>.*audit <dir>/s,
  );
  assert.match(await outputOf(cli(root, 'schema', '--help')), '--check <file>');
  assert.is(await outputOf(cli(root, '--version')), `${JSON.parse(read(checkout, 'package.json')).version}\n`);
});

test('a wrong call ends with 2, and says why on stderr', async () => {
  const query = ['query', 'src/model', '{ secret }'];
  const calls = [
    [],
    ['toString'],
    ['schema'],
    ['schema', ''],
    ['schema', 'src/model', '--json'],
    ['schema', 'src/model', '--out'],
    ['schema', 'src/model', '--out', 'a', '--check', 'b'],
    ['query', 'src/model'],
    [...query, '--variables', '[1]'],
    [...query, '--variables', '{'],
    [...query, '--header', 'nameless'],
    [...query, '--context', 'gone.ts'],
  ];
  for (const call of calls) {
    const { status, stdout, stderr } = await cli(root, ...call);
    assert.equal([status, stdout], [2, ''], call.join(' '));
    assert.match(stderr, /^.+\nSee "graphql-model-builder --help"\.\n$/);
  }
});

test('a model that fails ends with 1, with its diagnostics and no stack', async () => {
  for (const command of ['schema', 'index', 'audit']) {
    const { status, stdout, stderr } = await cli(checkout, command, 'test/invalid/unknown-parameter');
    assert.equal([status, stdout], [1, '']);
    assert.match(
      stderr,
      /^The model has 1 problem\.\n\ntest\/invalid\/unknown-parameter\/model\.ts:4 unknown-parameter: .*5 \| \}\n$/s,
    );
  }
  assert.match((await cli(root, 'schema', 'gone')).stderr, 'gone missing-directory');
});

test('init writes a model that compiles and runs, and overwrites nothing', async () => {
  const fresh = project({
    'tsconfig.json':
      '{ "compilerOptions": { "strict": true, "module": "nodenext", "target": "es2022", "noEmit": true } }',
  });
  assert.match(await outputOf(cli(fresh, 'init')), 'query model "{ notes { id text } }"');
  await tsc(fresh);
  assert.equal(JSON.parse(await outputOf(cli(fresh, 'query', 'model', '{ notes { id text } }', '--strict'))), {
    data: { notes: [{ id: '1', text: 'Hello' }] },
  });
  write(fresh, { 'model/note.ts': 'mine' });
  assert.equal([(await cli(fresh, 'init')).status, read(fresh, 'model/note.ts')], [1, 'mine']);
  assert.equal([(await cli(root, 'init', 'src')).status, existsSync(join(root, 'src/open.ts'))], [1, false]);
});

test('schema prints or writes the SDL, and --check accepts it however it was saved', async () => {
  const sdl = await outputOf(cli(root, 'schema', 'src/model'));
  assert.match(sdl, /^type Query \{\n {2}secret: String\n/);
  await outputOf(cli(root, 'schema', 'src/model', '--out', 'out/schema.graphql'));
  assert.is(read(root, 'out/schema.graphql'), sdl);
  writeFileSync(join(root, 'windows.graphql'), `\uFEFF${sdl.replaceAll('\n', '\r\n')}`, 'utf16le');
  for (const file of ['out/schema.graphql', 'windows.graphql'])
    await outputOf(cli(root, 'schema', 'src/model', '--check', file));
});

test('schema --check shows the difference, and marks what breaks', async () => {
  const sdl = await outputOf(cli(root, 'schema', 'src/model'));
  const check = async (saved) => {
    write(root, { 'saved.graphql': saved });
    const { status, stdout, stderr } = await cli(root, 'schema', 'src/model', '--check', 'saved.graphql');
    assert.is(status, 1);
    return stdout + stderr;
  };
  const breaking = await check(sdl.replace('secret: String', 'secret: String\n  gone: Int'));
  assert.match(breaking, /^- {2}gone: Int$.*^BREAKING .*gone was removed/ms);
  const harmless = await check(sdl.replace('  secret: String\n', ''));
  assert.match(harmless, /^\+ {2}secret: String$.*Existing operations stay valid/ms);
  assert.match(await check('type {'), 'saved.graphql is no schema');
  assert.match(
    (await cli(root, 'schema', 'src/model', '--check', 'gone.graphql')).stderr,
    'gone.graphql does not exist',
  );
});

test('schema --check ignores order and layout, and shows only what differs in meaning', async () => {
  const sdl = await outputOf(cli(root, 'schema', 'src/model'));
  const reversed = (node) => ({ ...node, fields: node.fields?.toReversed(), values: node.values?.toReversed() });
  const shuffled = `# by hand\nschema { query: Query }\n${parse(sdl)
    .definitions.toReversed()
    .map((node) => print(reversed(node)))
    .join('\n')}`;
  write(root, { 'same.graphql': shuffled, 'other.graphql': `${shuffled}\nextend type Note { gone: Int }` });
  await outputOf(cli(root, 'schema', 'src/model', '--check', 'same.graphql'));
  const { stdout } = await cli(root, 'schema', 'src/model', '--check', 'other.graphql');
  assert.match(stdout, '+++ the model\n type Note {\n-  gone: Int\n }\n\nBREAKING');
});

test('warnings go to stderr with their code frames, and --strict makes them errors', async () => {
  const lenient = await cli(checkout, 'schema', 'test/fixtures/doubtful');
  assert.match(lenient.stderr, /^Warning: .*doubtful.ts:\d+ unguarded-input: .*\n.*\n> \d+ \|/m);
  assert.equal([lenient.status, (await cli(checkout, 'schema', 'test/fixtures/doubtful', '--strict')).status], [0, 1]);
});

test('a source that is not UTF-8 is refused by name, unless only a comment would be misread', async () => {
  const fresh = project({ 'model/open.ts': OPEN });
  const check = async (text, encoding) => {
    writeFileSync(join(fresh, 'model/text.ts'), text, encoding);
    return (await cli(fresh, 'schema', 'model')).stderr;
  };
  assert.match(
    await check("export const a = 1;\nexport const b = 'http://café';", 'latin1'),
    'text.ts:2 source-encoding',
  );
  assert.match(await check('\uFEFFexport const a = 1;', 'utf16le'), 'UTF-16');
  assert.is(await check('// café\nexport const a = 1;', 'latin1'), '');
});

test('query runs an operation with variables, a context module and headers', async () => {
  const call = [
    'query',
    'src/model',
    'query ($skip: Boolean!) { secret @skip(if: $skip) notes { text } }',
    '--context',
    'src/context.ts',
    '--header',
    'User: ada',
  ];
  assert.equal(JSON.parse(await outputOf(cli(root, ...call, '--variables', '{"skip": true}'))), {
    data: { notes: [{ text: 'by ada' }] },
  });
  const denied = await cli(root, ...call, '--variables', '{"skip": false}');
  assert.equal([denied.status, JSON.parse(denied.stdout).errors[0].extensions.code], [1, 'FORBIDDEN']);
  for (const operation of ['{ nope }', '{']) {
    const { status, stdout } = await cli(root, 'query', 'src/model', operation);
    assert.equal([status, JSON.parse(stdout).errors.length], [1, 1]);
  }
  assert.match(
    (await cli(root, 'query', 'src/model', '{ secret }', '--context', 'src/session.ts')).stderr,
    'must export a function as its default',
  );
});

test('a model that needs a container or named scalars can be inspected, and run with the options of its context module', async () => {
  const needy = project({
    'model/calls.ts': `${OPEN}\nimport { type Scalar, Subscription } from 'graphql-model-builder';
      export class Calls {
        private readonly name: string;
        constructor({ name }: { name: string }) { this.name = name; }
        @Subscription async *names(): AsyncIterable<Scalar<'Name', string>> { yield this.name; yield 'again'; }
      }`,
    'context.ts': `import { GraphQLScalarType } from 'graphql';
      export const options = { scalars: [new GraphQLScalarType({ name: 'Name' })], instantiate: (type) => new type({ name: 'Ada' }) };
      export default () => ({});`,
  });
  assert.match(await outputOf(cli(needy, 'schema', 'model')), 'scalar Name');
  const events = await outputOf(cli(needy, 'query', 'model', 'subscription { names }', '--context', 'context.ts'));
  assert.is(events.replace(/\s/g, ''), '{"data":{"names":"Ada"}}{"data":{"names":"again"}}');
});

test("a command ends although a module keeps a server open, and the module's logs stay off stdout", async () => {
  const noisy = project({
    'model/open.ts': `${OPEN}\nimport { createServer } from 'node:net';\ncreateServer().listen(0, '127.0.0.1');\nconsole.log('connected');`,
  });
  assert.equal(await cli(noisy, 'schema', 'model'), {
    status: 0,
    stdout: 'type Query {\n  ready: Boolean!\n}\n',
    stderr: 'connected\n',
  });
});

test('a long read shows progress on stderr, and a long result is not cut off', async () => {
  const modules = Array.from({ length: 200 }, (_, n) => [`model/m${n}.ts`, 'export {};']);
  const large = project({
    ...Object.fromEntries(modules),
    'model/open.ts': OPEN.replace('@Query', `/** ${'long '.repeat(200_000)}*/ @Query`),
  });
  const { stdout, stderr } = await cli(large, 'schema', 'model');
  assert.equal([stderr, stdout.length > 1_000_000, stdout.endsWith('}\n')], ['Reading 201 modules...\n', true, true]);
});

test('audit shows the example as the docs quote it, in colour on a terminal only', async () => {
  const report = await outputOf(
    start(process.execPath, [bin, 'audit', 'examples/tracker/model'], checkout, { FORCE_COLOR: '1' }).ended,
  );
  assert.fixture(report, read(checkout, 'test/project/tracker-audit.txt'));
  const [excerpt] = blocksOf(read(checkout, 'docs/cli.md'), 'text');
  const lines = report.split('\n');
  let next = 0;
  for (const line of excerpt.split('\n').filter((line) => line.trim() !== '...')) {
    next = lines.indexOf(line, next) + 1;
    assert.ok(next > 0, `The audit lacks this line, or has it elsewhere: ${line}`);
  }
  if (process.platform !== 'linux') return;
  const onTerminal = (env) =>
    outputOf(
      start('script', ['-qec', `"${process.execPath}" "${bin}" audit src/model`, '/dev/null'], root, {
        TERM: 'xterm',
        CI: undefined,
        ...env,
      }).ended,
    );
  assert.match(await onTerminal({}), '\u001b[33mOpen  PUBLIC');
  assert.not.match(await onTerminal({ NO_COLOR: '1' }), '\u001b[');
});

test('audit tells what is enforced, and not what the code seems to say', async () => {
  const tricky = project({
    'model/open.ts': `import { AllowAll, DataFetcherWrapper, Entity, Query, Restrict } from 'graphql-model-builder';
      export class Open extends AllowAll {}
      const Logged = DataFetcherWrapper((_options, env, fetcher) => fetcher(env));
      const foreign = (..._args: unknown[]) => {};
      export class Own { create() { return { allow: () => false }; } }
      @Entity export abstract class Thing { name = ''; }
      @Restrict(() => Own) export class Owned extends Thing {}
      @Entity export class Doc extends Owned { @foreign @Logged body = ''; }
      @Entity export class Tag extends Thing {}
      @Logged export class Base {}
      export class Calls extends Base {
        @Query static things(): Thing[] { return []; }
      }`,
    'model/shut/shut.ts': `import { AllowAll, Entity, Field } from 'graphql-model-builder';
      import type { Tag } from '../open.js';
      export * from '../open.js';
      export class LooksOpen extends AllowAll { allow = () => false; }
      @Entity export class Cost { sum = 1; @Field static cost(tag: Tag): Cost { return new Cost(); } }`,
  });
  assert.equal(JSON.parse(await outputOf(cli(tricky, 'audit', 'model', '--json'))), {
    fields: [
      { coordinate: 'Query.things', authorizer: 'Open', wrappers: ['Logged'], file: 'open.ts', line: 12 },
      { coordinate: 'Tag.cost', authorizer: 'LooksOpen', wrappers: [], file: 'shut/shut.ts', line: 5 },
    ],
    types: [
      { name: 'Cost', restrictions: [], reachableFrom: ['LooksOpen'] },
      { name: 'Doc', restrictions: ['Own'], reachableFrom: ['Open'] },
      { name: 'Tag', restrictions: [], reachableFrom: ['Open'] },
      { name: 'Thing', restrictions: [], reachableFrom: ['Open'] },
    ],
    authorizers: [
      { name: 'Open', folder: '.', public: true },
      { name: 'LooksOpen', folder: 'shut', public: false },
    ],
    wrappedMembers: [{ coordinate: 'Doc.body', wrappers: ['Logged'], file: 'open.ts', line: 8 }],
  });
  assert.match(await outputOf(cli(tricky, 'audit', 'model')), /that a public folder reaches\n {2}Tag {2}from \.\/\n$/);
});

test.run();
