import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, print } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, node, outputOf, project, tsc } from '../support/projects.js';

const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(checkout, path), 'utf8');
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'))].map(([, code]) => code);

const PRINT = `import { existsSync } from 'node:fs';
import { printSchema, SchemaBuilder } from 'graphql-model-builder';
const main = existsSync('main.ts') ? await import('./main.ts') : {};
console.log('SDL' + printSchema(main.schema ?? (await SchemaBuilder.build('./model'))));`;

/**
 * The TypeScript blocks of a page are the files of one project, each named in its first line. It must pass the strict
 * type checker, print what the comments after `console.log` say, and have the types of the page's SDL blocks.
 */
async function checkCode(text) {
  const files = blocksOf(text, 'ts').map((code) => [
    /^\/\/ ([\w/.-]+\.ts)\b/.exec(code)?.[1] ?? assert.unreachable(`no file name in ${code}`),
    code,
  ]);
  const packages = ['@types', 'graphql-scalars', 'zod', 'ioredis', 'graphql-redis-subscriptions'].map((name) => [
    `node_modules/${name}`,
    { link: join(checkout, 'node_modules', name) },
  ]);
  const root = project({
    ...Object.fromEntries([...files, ...packages]),
    'tsconfig.json': read('examples/tracker/tsconfig.json'),
    'print.js': PRINT,
  });
  await tsc(root);

  const [printed, sdl] = (await outputOf(node(root, '--import', 'tsx', 'print.js'))).split(/^SDL/m);
  assert.is(printed, [...text.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`).join(''));
  const definitions = parse(sdl).definitions.map(print);
  for (const shown of blocksOf(text, 'graphql').flatMap((block) => parse(block).definitions.map(print))) {
    assert.ok(definitions.includes(shown), `${shown}\nis not in\n${sdl}`);
  }
}

for (const page of pages) {
  const text = read(page);
  if (blocksOf(text, 'ts').length > 0) test(`the code in ${page} compiles and runs`, () => checkCode(text));
}

test('every link leads to a page and a heading', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  assert.ok(links.length > 10);
  assert.equal(
    links.filter(
      ({ target, anchor }) => !existsSync(join(checkout, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
    [],
  );
});

test('every diagnostic code has a row in the docs, and a test that provokes it', () => {
  const codesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code).sort();
  const codes = codesIn(read('core/problems.ts'), /^ {2}'([a-z-]+)':/gm);
  assert.equal(codesIn(read('docs/build-errors.md'), /^\| `([a-z-]+)` \|/gm), codes);
  const tests = readdirSync(join(checkout, 'test'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => read(`test/${name}`))
    .join();
  assert.equal(
    codes.filter((code) => !new RegExp(`(?:!|:\\d+|/[\\w.]+) ${code}\\b`).test(tests)),
    [],
  );
});

test.run();
