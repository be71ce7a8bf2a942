// Compiles the sources to dist/. npm runs this on install from a git URL, and before packing.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix, sep } from 'node:path';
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

// Yoga's and Drizzle's types for `import` and for `require` do not fit each other. So the folders that name them have
// each declaration twice, and the copies for `import` refer to each other.
const twinned = ['dist/types/src/server', 'dist/types/src/orms'];
const isTwinned = (path) => twinned.some((folder) => path.startsWith(`${folder}/`));
for (const folder of twinned) {
  for (const name of readdirSync(join(root, folder), { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
    const path = posix.join(folder, name.replaceAll(sep, '/'));
    write(
      path.replace(/ts$/, 'mts'),
      readFileSync(join(root, path), 'utf8').replace(/(?<=from '|import\(["'])\.[^"']+/g, (target) =>
        isTwinned(posix.join(posix.dirname(path), target)) ? target.replace(/js$/, 'mjs') : target,
      ),
    );
  }
}

for (const entry of Object.values(manifest.exports).filter((each) => each.import)) {
  const from = (path) => posix.relative('dist/entries', path);
  const types = posix.normalize(entry.require.types);
  write(entry.require.default, `module.exports = require('${from(entry.import.default)}');`);
  write(entry.import.types, `export * from '${from(types).replace(/d\.ts$/, isTwinned(types) ? 'mjs' : 'js')}';`);
}
for (const bin of Object.values(manifest.bin)) chmodSync(join(root, bin), 0o755);
