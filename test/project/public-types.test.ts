import { join } from 'node:path';
import { test } from 'uvu';
import { checkout, project, tsc } from '../support/projects.js';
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

test("graphql-subscriptions' engine fits the type of ours", async () => {
  const uses = `import type { PubSubEngine } from 'graphql-subscriptions';
    import type { Engine } from 'graphql-model-builder/pubsub';
    export const fits = (engine: PubSubEngine): Engine => engine;
    // @ts-expect-error
    export const lacking = (engine: Omit<PubSubEngine, 'unsubscribe'>): Engine => engine;`;
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', noEmit: true, skipLibCheck: true };
  const link = join(checkout, 'node_modules/graphql-subscriptions');
  await tsc(
    project({
      'uses.ts': uses,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'node_modules/graphql-subscriptions': { link },
    }),
  );
});

test.run();
