// Writes the same schema in each library: a file for each type, with ten fields and a query.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { here } from './measure.js';

const KINDS = ['string', 'string', 'string', 'string', 'number', 'number', 'number', 'boolean', 'boolean', 'string'];
const SCALARS = { string: 'String', number: 'Float', boolean: 'Boolean' };
const fields = (spell) => KINDS.map((kind, n) => spell(`field${n}`, kind, SCALARS[kind])).join('\n  ');
const lines = (count, spell) => Array.from({ length: count }, (_, n) => spell(n)).join('\n');

const ROW = `export const row = ${JSON.stringify(Object.fromEntries(KINDS.map((kind, n) => [`field${n}`, { string: 'text', number: 1.5, boolean: true }[kind]])))};`;

const answering = (schema) => `import { graphql } from 'graphql';
Promise.resolve(${schema}).then(async (schema) => {
  const result = await graphql({ schema, source: '{ query0 { field0 field4 field7 } }', contextValue: { user: 'ada' } });
  console.log(JSON.stringify(result) + '\\n' + process.resourceUsage().maxRSS / 1024);
});`;

const LIBRARIES = {
  'hand-written': {
    type: (
      n,
    ) => `import { GraphQLBoolean, GraphQLFloat, GraphQLNonNull, GraphQLObjectType, GraphQLString } from 'graphql';
import { row } from '../row.js';
const type = new GraphQLObjectType({ name: 'Type${n}', fields: {
  ${fields((name, _, scalar) => `${name}: { type: new GraphQLNonNull(GraphQL${scalar}) },`)}
} });
export const query${n} = { type: new GraphQLNonNull(type), resolve(_root, _args, { user }) { if (!user) throw new Error('Forbidden'); return row; } };`,
    main: (count) => `import { GraphQLObjectType, GraphQLSchema } from 'graphql';
${lines(count, (n) => `import { query${n} } from './model/type${n}.js';`)}
${answering(`new GraphQLSchema({ query: new GraphQLObjectType({ name: 'Query', fields: { ${lines(count, (n) => `query${n},`)} } }) })`)}`,
  },
  ours: {
    type: (n) => `import { Entity, Query } from 'graphql-model-builder';
import { row } from '../row.js';
@Entity export class Type${n} {
  ${fields((name, kind) => `${name}!: ${kind};`)}
  @Query static query${n}(): Type${n} { return row; }
}`,
    more: {
      'model/signed-in.ts':
        "import type { Authorizer } from 'graphql-model-builder';\nexport class SignedIn implements Authorizer { allow(env) { return env.context.user !== undefined; } }",
    },
    main: () =>
      `import { SchemaBuilder } from 'graphql-model-builder';\nimport index from './model/model.index.js';\n${answering('SchemaBuilder.build(index)')}`,
  },
  pothos: {
    type: (n) => `import { builder } from '../builder.js';
import { row } from '../row.js';
const type = builder.objectRef('Type${n}').implement({ fields: (t) => ({
  ${fields((name, _, scalar) => `${name}: t.expose${scalar}('${name}'),`)}
}) });
builder.queryField('query${n}', (t) => t.field({ type, authScopes: { signedIn: true }, resolve: () => row }));`,
    more: {
      'builder.ts': `import SchemaBuilder from '@pothos/core';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
export const builder = new SchemaBuilder({ plugins: [ScopeAuthPlugin], defaultFieldNullability: false, scopeAuth: { authScopes: ({ user }) => ({ signedIn: Boolean(user) }) } });
builder.queryType({});`,
    },
    main: (count) =>
      `import { builder } from './builder.js';\n${lines(count, (n) => `import './model/type${n}.js';`)}\n${answering('builder.toSchema({ sortSchema: false })')}`,
  },
  'type-graphql': {
    type: (n) => `import { Authorized, Field, Float, ObjectType, Query, Resolver } from 'type-graphql';
import { row } from '../row.js';
@ObjectType('Type${n}', { simpleResolvers: true }) class Type${n} {
  ${fields((name, kind, scalar) => `@Field(() => ${scalar}) ${name}!: ${kind};`)}
}
@Resolver() export class Resolver${n} { @Query(() => Type${n}) @Authorized() query${n}() { return row; } }`,
    main: (count) => `import 'reflect-metadata';\nimport { buildSchemaSync } from 'type-graphql';
${lines(count, (n) => `import { Resolver${n} } from './model/type${n}.js';`)}
${answering(`buildSchemaSync({ resolvers: [${lines(count, (n) => `Resolver${n},`)}], validate: false, skipCheck: true, authChecker: ({ context }) => Boolean(context.user) })`)}`,
  },
  grats: {
    type: (n) => `import type { Float } from 'grats';
import { row } from '../row.js';
/** @gqlType */
export class Type${n} {
  ${fields((name, kind) => `/** @gqlField */\n  ${name}!: ${kind === 'number' ? 'Float' : kind};`)}
  /** @gqlQueryField */
  static query${n}(): Type${n} { return row; }
}`,
    main: () => 'export {};',
  },
};

/** Gives the folder that it wrote. */
export function writeModel(library, count, experimentalDecorators = true) {
  const folder = here(`out/${library}-${count}${experimentalDecorators ? '' : '-standard'}`);
  const { type, main, more } = LIBRARIES[library];
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2022'],
    strict: true,
    types: [],
    skipLibCheck: true,
    experimentalDecorators,
  };
  const files = {
    'tsconfig.json': JSON.stringify({
      compilerOptions,
      grats: { nullableByDefault: false, reportTypeScriptTypeErrors: false },
      exclude: ['schema.ts'],
    }),
    'row.ts': ROW,
    'main.ts': main(count),
    ...more,
    ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`model/type${n}.ts`, type(n)])),
  };
  rmSync(folder, { recursive: true, force: true });
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
