import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { node, outputOf, project, tsc, write } from '../support/projects.js';

// One small model, laid out in each of the ways that people have them. Every layout must give the same schema and answer.

const user = (ticket = './ticket.js') => `import { Entity, type ID, Restrict } from 'graphql-model-builder';
import type { Ticket } from '${ticket}';

/**
 * Somebody who works here,
 * née "Ünïcode".
 */
@Entity
@Restrict({ create: () => ({ allow: (user) => user.id !== 'hidden' }) })
export class User {
  nickname?: string;
  favourite: Ticket | null = null;
  constructor(readonly id: ID) {}
}
`;

const ticket = (from = './user.js') => `import { AllowAll, Entity, type Int, Query } from 'graphql-model-builder';
import { User } from '${from}';

export class Open extends AllowAll {}

@Entity
export class Ticket {
  get watchers(): User[] { return [new User('seen'), new User('hidden'), { id: 'hidden' } as User]; }
  @Query static ticket(limit: Int = 5): Ticket | undefined { return new Ticket(); }
}
`;

const MAIN = `const { graphql } = require('graphql');
const { printSchema, SchemaBuilder } = require('graphql-model-builder');
SchemaBuilder.build(process.argv[2]).then(async (schema) => {
  console.log(printSchema(schema));
  console.log(JSON.stringify(await graphql({ schema, source: '{ ticket { watchers { id } } }' })));
});`;

const EXPECTED = `type Query {
  ticket(limit: Int! = 5): Ticket
}

type Ticket {
  watchers: [User!]!
}

"""
Somebody who works here,
née "Ünïcode".
"""
type User {
  nickname: String
  favourite: Ticket
  id: ID!
}
{"data":{"ticket":{"watchers":[{"id":"seen"}]}}}
`;

const clean = { 'model/user.ts': user(), 'model/ticket.ts': ticket() };
const commonJs = { 'package.json': '{}' };
const tsconfig = (compilerOptions, more = {}) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions, ...more }) });
const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

const layouts = {
  'ESM with no tsconfig': clean,
  'CommonJS with no tsconfig': { ...commonJs, ...clean },
  'CommonJS with old options and legacy decorators': {
    ...commonJs,
    ...tsconfig({
      module: 'commonjs',
      moduleResolution: 'node',
      target: 'es5',
      lib: ['es5'],
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      importsNotUsedAsValues: 'remove',
    }),
    'model/user.ts': user('./ticket'),
    'model/ticket.ts': ticket('./user'),
  },
  '.mts files in a CommonJS package': {
    ...commonJs,
    'model/user.mts': user('./ticket.mjs'),
    'model/ticket.mts': ticket('./user.mjs'),
  },
  '.cts files in an ESM package': { 'model/user.cts': user('./ticket.cjs'), 'model/ticket.cts': ticket('./user.cjs') },
  'an .mts file that imports a .cts file': {
    'model/user.cts': user('./ticket.mjs'),
    'model/ticket.mts': ticket('./user.cjs'),
  },
  '.tsx files': { 'model/user.tsx': `${user()}export const badge = () => <b>user</b>;`, 'model/ticket.tsx': ticket() },
  'strict off': { ...clean, ...tsconfig({ strict: false, strictNullChecks: false }) },
  'type errors elsewhere': { ...clean, 'model/wrong.ts': "export const count: number = 'text';" },
  'a tsconfig with comments, extends and paths': {
    'config/base.json':
      '{ /* shared */ "compilerOptions": { "paths": { "@people/*": ["../people/*"], "@model/*": ["../model/*"] }, }, }',
    'tsconfig.json': '// ours\n{ "extends": "./config/base.json" }',
    'people/user.ts': user('@model/ticket'),
    'model/ticket.ts': ticket('@people/user'),
  },
  baseUrl: {
    ...commonJs,
    ...tsconfig({ baseUrl: '.' }),
    'people/user.ts': user('model/ticket'),
    'model/ticket.ts': ticket('people/user'),
  },
  'baseUrl with paths': {
    ...tsconfig({ baseUrl: 'src', paths: { '~/*': ['people/*'] } }),
    'src/people/user.ts': user('../../model/ticket'),
    'model/ticket.ts': ticket('~/user'),
  },
  'a tsconfig that only refers to others': {
    ...clean,
    ...tsconfig({}, { files: [], references: [{ path: './app.json' }] }),
    'app.json': '{}',
  },
  'modules that import each other': { ...clean, 'model/user.ts': `import './ticket.js';\n${user()}` },
  'a barrel file': {
    ...clean,
    'model/index.ts': "export * from './user.js';\nexport { Ticket as Renamed } from './ticket.js';",
  },
  'byte-order marks and CRLF': {
    'model/user.ts': windows(user()),
    'model/ticket.ts': windows(ticket()),
    'tsconfig.json': windows('{\n}\n'),
  },
  'a monorepo with a linked package of sources': {
    'packages/people/package.json': '{ "name": "@acme/people", "type": "module", "exports": "./src/index.ts" }',
    'packages/people/src/index.ts': "export * from './user.js';",
    'packages/people/src/user.ts': user('../../../model/ticket.js'),
    'node_modules/@acme/people': { link: '../../packages/people' },
    'model/ticket.ts': ticket('@acme/people'),
  },
};

async function assertSame(files, folder?, model = 'model') {
  const root = project({ ...files, 'main.cjs': MAIN }, folder);
  assert.is(await outputOf(node(root, 'main.cjs', model)), EXPECTED);
}

for (const [name, files] of Object.entries(layouts)) test(name, () => assertSame(files));

test('folders with spaces, accents, # and %', async () => {
  const files = {
    'modèle #1/100%25 a/user.ts': user('../ticket.js'),
    'modèle #1/ticket.ts': ticket('../people.js'),
    'people.ts': "export * from './user.js';",
  };
  await assertSame({ ...clean }, 'my äpp #2 50%');
  await assertSame(
    { ...commonJs, ...files, 'people.ts': "export * from './modèle #1/100%25 a/user.js';" },
    'app',
    'modèle #1',
  );
});

test('a compiled package, whose declarations lie apart from its code and which only a type import reaches', async () => {
  const root = project({
    'packages/people/package.json':
      '{ "name": "people", "type": "module", "exports": { "types": "./types/user.d.ts", "default": "./lib/user.js" } }',
    'packages/people/tsconfig.json':
      '{ "compilerOptions": { "target": "es2022", "module": "nodenext", "declaration": true, "rootDir": ".", "outDir": "lib", "declarationDir": "types", "noCheck": true }, "files": ["user.ts"] }',
    'packages/people/user.ts': user()
      .replace(/import type .*/, '')
      .replace(/ {2}favourite.*\n/, ''),
    'node_modules/people': { link: '../packages/people' },
    'main.cjs': MAIN,
  });
  await tsc(root, '-p', 'packages/people');
  write(root, {
    'model/ticket.ts': ticket('people')
      .replace('import { User }', 'import type { User }')
      .replace(/new User\(('\w+')\)/g, '{ id: $1 }'),
  });
  const fields = (text) =>
    text
      .split('\n')
      .filter((line) => !line.includes('favourite'))
      .sort();
  assert.equal(fields(await outputOf(node(root, 'main.cjs', 'model'))), fields(EXPECTED));
});

test.run();
