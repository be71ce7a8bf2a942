import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, print } from 'graphql';
import * as assert from 'uvu/assert';
import { checkout, outputOf, start, tsc } from './projects.js';

export const read = (path) => readFileSync(join(checkout, path), 'utf8');

export const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'))].map(([, code]) => code);

/** With a database it exits, since an ORM's idle pool would keep it waiting. */
const PRINT = `import { existsSync } from 'node:fs';
import { printSchema, SchemaBuilder } from 'graphql-model-builder';
const entry = ['./main.ts', './check.ts'].find(existsSync);
const main = entry ? await import(entry) : {};
const sdl = printSchema(main.schema ?? (await SchemaBuilder.build('./model')));
process.stdout.write('SDL' + sdl, () => process.env.DATABASE_URL && process.exit());`;

/** The TypeScript and Prisma blocks of a text are the files of one project, each named in its first line. */
export function filesOf(text) {
  const files = [...blocksOf(text, 'ts'), ...blocksOf(text, 'prisma')].map((code) => [
    /^\/\/ ([\w/.-]+\.(?:ts|prisma))\b/.exec(code)?.[1] ?? assert.unreachable(`no file name in ${code}`),
    code,
  ]);
  return { ...Object.fromEntries(files), 'tsconfig.json': read('examples/tracker/tsconfig.json'), 'print.js': PRINT };
}

/**
 * The project must pass the strict type checker, print what the comments after `console.log` say, and have the types of
 * the text's SDL blocks.
 */
export async function checkCode(text, root, env = {}) {
  await tsc(root);
  const output = await outputOf(start(process.execPath, ['--import', 'tsx', 'print.js'], root, env).ended);
  const [printed, sdl] = output.split(/^SDL/m);
  assert.is(printed, [...text.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`).join(''));
  const definitions = parse(sdl).definitions.map(print);
  for (const shown of blocksOf(text, 'graphql').flatMap((block) => parse(block).definitions.map(print))) {
    assert.ok(definitions.includes(shown), `${shown}\nis not in\n${sdl}`);
  }
}
