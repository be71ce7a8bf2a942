import { build } from 'esbuild';
import { CLI, here, timedNode } from './measure.js';

export const CONTENDERS = ['hand-written', 'ours', 'pothos', 'type-graphql'];
export const SUBGRAPHS = ['apollo-subgraph', 'ours-subgraph'];

/** Compiles each contender to out/. tsx would distort the timings, since it names each closure as it is made. */
export async function compileContenders() {
  for (const model of ['model', 'events', 'shop', 'tenants']) timedNode([CLI, 'index', here(`contenders/${model}`)]);
  timedNode([CLI, 'index', here('contenders/entities'), '--federation']);
  const entryPoints = [...CONTENDERS, ...SUBGRAPHS, 'events'].map((name) =>
    here(`contenders/${name}.${name === 'type-graphql' ? 'ts' : 'js'}`),
  );
  entryPoints.push(here('contenders/shop/model.index.ts'), here('contenders/tenants/model.index.ts'));
  await build({
    entryPoints,
    outdir: here('out'),
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
}
