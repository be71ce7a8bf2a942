import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildSchema, lexicographicSortSchema, printSchema } from 'graphql';
import { writeModel } from './large-models.js';
import { assertAllEqual, CLI, here, interleaved, median, report, timedNode } from './measure.js';

const STANDARD = 'this package, standard decorators';

async function bundle(name, count) {
  const folder = name === STANDARD ? writeModel('ours', count, false) : writeModel(name, count);
  if (name === 'ours' || name === STANDARD) timedNode([CLI, 'index', join(folder, 'model')]);
  return bundleIn(folder);
}

async function bundleIn(folder) {
  const outfile = join(folder, 'bundle.cjs');
  await build({
    entryPoints: [join(folder, 'main.ts')],
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    external: ['class-validator'],
    // graphql's ESM build. Its CommonJS one would be wrapped anew for each file that imports it.
    mainFields: ['module', 'main'],
    logLevel: 'error',
  });
  return outfile;
}

async function startUps(contenders, count, rounds) {
  const bundles = {};
  for (const name of contenders) bundles[name] = await bundle(name, count);
  const answers = {};
  const samples = await interleaved(contenders, rounds, (name) => {
    const { output, ms } = timedNode([bundles[name]]);
    const [answer, megabytes] = output.split('\n');
    answers[name] = answer;
    return { ms, megabytes: Number(megabytes) };
  });
  assertAllEqual(answers);
  return samples;
}

const time = ({ ms }) => ms;
const memory = ({ megabytes }) => megabytes;

export async function start() {
  const samples = await startUps(['hand-written', 'ours', STANDARD, 'pothos', 'type-graphql'], 1000, 21);
  report('From process start to the first answer, bundled, with 1,000 types', samples, 'ms', time);
  report('Peak memory of that', samples, 'MB', memory);
}

/** Each run starts without tsx's cache of compiled files, as in CI. */
const readOurs = (folder) => timedNode([CLI, 'schema', 'model'], { cwd: folder, env: { TSX_DISABLE_CACHE: '1' } });

export async function read() {
  const sorted = (sdl) => printSchema(lexicographicSortSchema(buildSchema(sdl)));
  for (const count of [1000, 10]) {
    const folders = { grats: writeModel('grats', count), ours: writeModel('ours', count) };
    const readGrats = () => timedNode([here('node_modules/grats/dist/src/cli.js')], { cwd: folders.grats });
    assert.equal(
      sorted(readOurs(folders.ours).output),
      readGrats() && sorted(readFileSync(join(folders.grats, 'schema.graphql'), 'utf8')),
    );
    const samples = await interleaved(['grats', 'ours'], count > 10 ? 5 : 11, (name) =>
      name === 'ours' ? readOurs(folders.ours) : readGrats(),
    );
    report(`The SDL of ${count.toLocaleString('en')} source files`, samples, 'ms', time);
  }
}

export async function types() {
  const [small, large] = [await startUps(['ours'], 1000, 7), await startUps(['ours'], 10_000, 7)];
  const growth = (pick) => (median(large.ours.map(pick)) / median(small.ours.map(pick))).toFixed(1);
  const reading = (readOurs(here('out/ours-10000')).ms / readOurs(here('out/ours-1000')).ms).toFixed(1);
  console.log(
    `\nFrom 1,000 types to 10,000\n  start to first answer: time ${growth(time)}x, peak memory ${growth(memory)}x\n  the SDL from sources: time ${reading}x`,
  );
}

/** Starting and reading 1,000 types, beside the built checkout of another commit that BASELINE names. */
export async function baseline() {
  if (!process.env.BASELINE) return console.log('\nSet BASELINE to a built checkout, to compare with another commit.');
  const homes = { 'ours baseline': process.env.BASELINE, ours: here('..') };
  const commands = {};
  for (const [name, home] of Object.entries(homes)) {
    const folder = here(`out/${name.replace(' ', '-')}-compared`);
    rmSync(folder, { recursive: true, force: true });
    cpSync(writeModel('ours', 1000), folder, { recursive: true });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(home, join(folder, 'node_modules/graphql-model-builder'));
    const cli = join(home, 'dist/src/cli/main.js');
    timedNode([cli, 'index', 'model'], { cwd: folder });
    const bundled = await bundleIn(folder);
    commands[name] = {
      start: () => timedNode([bundled]),
      read: () => timedNode([cli, 'schema', 'model'], { cwd: folder, env: { TSX_DISABLE_CACHE: '1' } }),
    };
  }
  const names = Object.keys(homes);
  assert.equal(...names.map((name) => commands[name].read().output));
  report(
    'From process start to the first answer',
    await interleaved(names, 41, (name) => commands[name].start()),
    'ms',
    time,
  );
  report('The SDL of 1,000 source files', await interleaved(names, 7, (name) => commands[name].read()), 'ms', time);
}
