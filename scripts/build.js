// Compiles the sources to dist/. npm runs this on install from a git URL, and before packing.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

rmSync(join(root, 'dist'), { recursive: true, force: true });
try {
  execFileSync(process.execPath, [join(typescript, 'bin/tsc')], { cwd: root, stdio: ['ignore', 2, 2] });
} catch {
  process.exit(1);
}

// There is one copy of the code, which is ESM, and one of the types, which is marked CommonJS because every TypeScript
// setting can import that. Each entry point gets two lines that present them the other way.
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const write = (path, text) => writeFileSync(join(root, path), `${text}\n`);
mkdirSync(join(root, 'dist/entries'));
write('dist/types/package.json', '{ "type": "commonjs" }');
for (const entry of Object.values(manifest.exports).filter((each) => each.import)) {
  const from = (path) => posix.relative('dist/entries', path);
  write(entry.require.default, `module.exports = require('${from(entry.import.default)}');`);
  const types = readFileSync(join(root, entry.require.types), 'utf8');
  // Drizzle's types for `import` and for `require` do not fit each other, so an entry point that names them is copied.
  write(
    entry.import.types,
    types.includes("from 'drizzle-orm'")
      ? types.replace(/(?<=from ')\.[^']+/g, (path) => from(posix.join(posix.dirname(entry.require.types), path)))
      : `export * from '${from(entry.require.types).replace(/d\.ts$/, 'js')}';`,
  );
}
for (const bin of Object.values(manifest.bin)) chmodSync(join(root, bin), 0o755);
