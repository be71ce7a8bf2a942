import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { blocksOf, checkCode, filesOf, read } from '../support/docs.js';
import { checkout, project } from '../support/projects.js';

const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

async function checkPage(text) {
  const packages = [
    '@types',
    'graphql-scalars',
    'zod',
    'ioredis',
    'graphql-redis-subscriptions',
    'pg-boss',
    'jose',
    '@graphql-yoga',
  ].map((name) => [`node_modules/${name}`, { link: join(checkout, 'node_modules', name) }]);
  await checkCode(text, project({ ...filesOf(text), ...Object.fromEntries(packages) }));
}

// The slow group `orms` runs that page, with the packages that it needs.
for (const page of pages.filter((page) => page !== 'docs/orms.md')) {
  const text = read(page);
  if (blocksOf(text, 'ts').length > 0) test(`the code in ${page} compiles and runs`, () => checkPage(text));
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
  const codes = codesIn(read('core/diagnostics/problems.ts'), /^ {2}'([a-z-]+)':/gm);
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
