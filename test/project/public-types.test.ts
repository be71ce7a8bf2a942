import { test } from 'uvu';
import { project, tsc } from '../support/projects.js';
import { USES_OF_PUBLIC_TYPES } from '../support/public-types.js';

for (const experimentalDecorators of [false, true]) {
  test(`the public types pass a strict check with declarations, experimentalDecorators ${experimentalDecorators}`, async () => {
    const compilerOptions = {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      declaration: true,
      outDir: 'dist',
      experimentalDecorators,
    };
    const root = project({ 'uses.ts': USES_OF_PUBLIC_TYPES, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
    await tsc(root);
  });
}

test.run();
