import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { CLI, here, interleaved, report, timedNode } from './measure.js';

function run(script) {
  execFileSync(process.execPath, ['--import', 'tsx', here(`workers/${script}`)], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });
}

/** Three queries on a made-up shop of Chinook's size, under graphql's executor. Ours has rules on; the peers have none. */
export const database = () => run('database.js');

export const pages = () => run('pages.js');

export const questions = () => run('questions.js');

export const neighbours = () => run('neighbours.js');

export const writes = () => run('writes.js');

/** The same three over HTTP, with rules on both sides. */
export function postgraphile() {
  if (!existsSync(here('postgraphile/node_modules')))
    execSync('npm ci', { cwd: here('postgraphile'), stdio: 'inherit' });
  run('against-postgraphile.js');
}

/** Each table has a rule, all generated fields, and a relation each way to its neighbours in a ring. */
function writeTables(count) {
  const folder = here(`out/tables-${count}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (let n = 0; n < count; n++) {
    const [before, next] = [(n + count - 1) % count, (n + 1) % count];
    writeFileSync(
      `${folder}/t${n}.ts`,
      `import { AllowAll, Anyone, GraphQLIgnore, type ID, type Int, type Ref, Restrict, where } from 'graphql-model-builder';
      import { Crud, type Many, Table } from 'graphql-model-builder/database';
      import type { T${before}Row } from './t${before}.js';
      import type { T${next}Row } from './t${next}.js';
      ${n === 0 ? 'export class Open extends AllowAll {}' : ''}
      @Table @Crud @Restrict({ create: () => where({ tenant: 'acme' }) }) @Restrict(Anyone, { on: 'write' })
      export class T${n}Row {
        id!: ID; name!: string; rank!: Int; due?: Date; @GraphQLIgnore tenant = 'acme';
        parent?: Ref<T${before}Row>; children!: Many<T${next}Row>;
      }`,
    );
  }
  return folder;
}

export async function tables() {
  const folders = { '50 tables': writeTables(50), '500 tables': writeTables(500) };
  const samples = await interleaved(Object.keys(folders), 3, (name) =>
    JSON.parse(timedNode([here('workers/tables.js'), folders[name]], { env: { TSX_DISABLE_CACHE: '1' } }).output),
  );
  for (const [title, unit] of Object.entries({
    'Types in the schema': 'types',
    'The build, from sources': 'ms',
    'Peak memory of that, without the checker': 'MB',
  }))
    report(title, samples, unit, (sample) => sample[unit]);
}

/** The first file of 500 tables, a second one that adds a column, and both applied to a default server and to PGlite. */
export function migrations() {
  const [model, out] = [writeTables(500), here('out/migrating')];
  rmSync(out, { recursive: true, force: true });
  const time = (title, ...args) => {
    const { output, ms } = timedNode([CLI, 'migrate', ...args, '--migrations', `${out}/files`], {
      env: { TSX_DISABLE_CACHE: '1' },
    });
    if (!output.startsWith('Wrote')) throw new Error(output);
    console.log(`  ${title.padEnd(36)}${(ms / 1000).toFixed(1).padStart(8)} s`);
  };
  console.log('\nMigrations of 500 tables');
  time('migrate new, the first file', 'new', model, '--name', 'first');
  const source = `${model}/t7.ts`;
  writeFileSync(source, readFileSync(source, 'utf8').replace('due?: Date;', 'due?: Date; note?: string;'));
  time('migrate new, one more column', 'new', model, '--name', 'second');
  run('migrate.js');
}
