import { join } from 'node:path';
import pg from 'pg';
import { blocksOf, filesOf, read } from '../support/docs.js';
import { startPostgres } from '../support/postgres.js';
import { outputOf, start, write } from '../support/projects.js';
import { installed, tarball } from '../support/tarball.js';

const root = await installed(
  {},
  '--ignore-scripts',
  tarball,
  'graphql@16',
  '@types/node@20',
  '@types/pg@8',
  'pg@8',
  'drizzle-orm@0.45',
  'prisma@7',
  '@prisma/client@7',
  '@prisma/adapter-pg@7',
  'typeorm@1',
  // MikroORM refuses to start unless its packages have the very same version.
  '@mikro-orm/core@6.6.17',
  '@mikro-orm/postgresql@6.6.17',
);

export const env = { DATABASE_URL: (await startPostgres()).url };

export async function query(text) {
  const client = new pg.Client(env.DATABASE_URL);
  await client.connect();
  return client.query(text).finally(() => client.end());
}

/** Empties the database, and runs this SQL in it. */
export const reset = (text) => query(`drop schema public cascade; create schema public; ${text}`);

const sections = read('docs/orms.md').split(/^## /m);
export const sectionOf = (title) => sections.find((section) => section.startsWith(`${title}\n`));
export const resetPosts = () => reset(blocksOf(sectionOf('The rule'), 'sql').join(''));

const standard = filesOf('')['tsconfig.json'];
export const LEGACY = {
  'tsconfig.json': standard.replace(
    '"strict"',
    '"experimentalDecorators": true, "emitDecoratorMetadata": true, "useDefineForClassFields": false, "strict"',
  ),
};

/** A project that has the installed packages, and a Prisma client if it has a schema. */
export async function app(name, files) {
  const folder = write(join(root, name), { 'tsconfig.json': standard, 'ask.js': ASK, ...files });
  if (files['prisma/schema.prisma']) {
    // Generating uses no schema engine. Naming a file as that keeps Prisma from downloading one.
    const offline = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
    const prisma = join(root, 'node_modules/prisma/build/index.js');
    await outputOf(start(process.execPath, [prisma, 'generate'], folder, offline).ended);
  }
  return folder;
}

const ASK = `import { graphql } from 'graphql';
import { ModelError, printSchema, SchemaBuilder } from 'graphql-model-builder';
const outcome = { warnings: [], answers: [] };
try {
  const schema = await SchemaBuilder.build('./model', { onWarning: (warning) => outcome.warnings.push(warning) });
  outcome.sdl = printSchema(schema);
  for (const source of process.argv.slice(2)) {
    const { data, errors } = await graphql({ schema, source, contextValue: { user: 'ada' } });
    outcome.answers.push({ ...data, errors: errors?.map((error) => error.extensions.code ?? error.message) });
  }
} catch (error) {
  if (!(error instanceof ModelError)) throw error;
  outcome.diagnostics = error.diagnostics;
}
process.stdout.write(JSON.stringify(outcome), () => process.exit());`;

/** Builds a project's model under plain node, and runs these operations as Ada. */
export async function ask(folder, ...sources) {
  return JSON.parse(await outputOf(start(process.execPath, ['ask.js', ...sources], folder, env).ended));
}
