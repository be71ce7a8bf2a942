import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, here, report } from './measure.js';

/** From saving a file of the tracker to the first answer that shows the change, with the embedded database. */
export async function watch() {
  const root = here('out/watched');
  rmSync(root, { recursive: true, force: true });
  cpSync(here('../examples/tracker'), root, { recursive: true });
  writeFileSync(`${root}/package.json`, '{ "type": "module" }');
  const file = `${root}/model/public/organisation.ts`;
  const source = readFileSync(file, 'utf8');
  const child = spawn(process.execPath, [CLI, 'serve', 'model', '--watch', '--port', '0'], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [url] = /http\S+/.exec(await once(child.stdout, 'data'));
    const times = [];
    for (let round = 0; round < 7; round++) {
      await sleep(5000);
      const start = performance.now();
      writeFileSync(
        file,
        `${source}import { Query } from 'graphql-model-builder';\nexport class Probe { @Query static round${round}() { return true; } }`,
      );
      while (!(await (await fetch(`${url}?query={round${round}}`)).json()).data) await sleep(5);
      times.push(performance.now() - start);
    }
    report('From a save to the next answer, under serve --watch', { ours: times }, 'ms');
  } finally {
    child.kill();
  }
}
