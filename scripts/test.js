// Runs uvu once for each group of tests, two groups at a time, and ends with the counts of all.
// Usage: node scripts/test.js [group ...]. With `all`, the slow groups run too, and a skipped test is a failure.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const STANDARD = { TSX_TSCONFIG_PATH: 'test/tsconfig.json' };
const LEGACY = { TSX_TSCONFIG_PATH: 'test/tsconfig.legacy.json' };
const INDEXED = { ...STANDARD, BUILD_FROM: 'index' };

/** `files` is matched against the start of a path in test/. The quick groups must together stay within five minutes. */
const groups = {
  database: { files: 'database/(?!commands)' },
  standard: { files: 'model/' },
  project: { files: 'project/(?!cli|docs|real-projects)' },
  legacy: { files: 'model/', env: LEGACY },
  server: { files: 'server/(?!command|graphiql|topics)' },
  leaks: { files: 'leaks/' },
  indexed: { files: 'model/', env: INDEXED, slow: true },
  'database-legacy': { files: 'database/tables', env: LEGACY, slow: true },
  'database-indexed': { files: 'database/tables', env: INDEXED, slow: true },
  peers: { files: 'server/(graphiql|topics)', slow: true },
  docs: { files: 'project/docs', slow: true },
  commands: { files: '(project/(cli|real-projects)|server/command|database/commands)', slow: true },
  postgres: { files: 'database/(?!commands-)', env: { ...STANDARD, ON_POSTGRES: 'true' }, slow: true },
  federation: { files: 'federation/', slow: true },
  faults: { files: 'faults/', slow: true },
  migrations: { files: 'migrations/', slow: true },
  invoicing: { files: 'invoicing/', slow: true },
  orms: { files: 'orms/', slow: true },
  graphql17: { files: 'graphql17/', slow: true },
  packaging: { files: 'packaging/', slow: true },
};

function choose(names) {
  // The slow groups start first, so that both workers end together.
  if (names.includes('all')) return Object.keys(groups).reverse();
  const unknown = names.find((name) => !Object.hasOwn(groups, name));
  if (unknown)
    throw new Error(`No group is called ${unknown}. Use all, or some of: ${Object.keys(groups).join(', ')}.`);
  return names.length > 0 ? names : Object.keys(groups).filter((name) => !groups[name].slow);
}

async function run(name) {
  const { files, env = STANDARD } = groups[name];
  const child = spawn(
    process.execPath,
    // Loaded after tsx, graphql-jit would get a second copy of graphql 17, and compile nothing for the leak test.
    [
      '--import',
      'graphql-jit',
      '--import',
      'tsx',
      'node_modules/uvu/bin.js',
      'test',
      `^${files.replaceAll('/', '[/\\\\]')}.*\\.test\\.ts$`,
      '--no-color',
    ],
    {
      cwd: fileURLToPath(new URL('..', import.meta.url)),
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  let output = '';
  const began = Date.now();
  const seconds = () => Math.round((Date.now() - began) / 1000);
  for (const stream of [child.stdout, child.stderr])
    stream
      .setEncoding('utf8')
      .on('data', (text) => (output += text.replace(/^\S+\.test\.ts$/gm, `$& (at ${seconds()} s)`)));
  const status = await new Promise((resolve) => child.on('close', resolve));
  console.log(`# ${name} (${seconds()} s)\n${output}`);

  const count = (label) => Number(new RegExp(`^ +${label}: +(\\d+)$`, 'm').exec(output)?.[1] ?? 0);
  const [total, passed, skipped] = ['Total', 'Passed', 'Skipped'].map(count);
  // A run that crashed, or ended on a promise that never settled, prints no totals.
  const broken = status !== 0 || total === 0;
  return { passed, skipped, failed: Math.max(total - passed, Number(broken)) };
}

const queue = choose(process.argv.slice(2));
const results = [];
async function work() {
  while (queue.length > 0) results.push(await run(queue.shift()));
}
await Promise.all([work(), work()]);

const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map((key) =>
  results.reduce((sum, result) => sum + result[key], 0),
);
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 || (skipped > 0 && process.argv.includes('all')) ? 1 : 0;
