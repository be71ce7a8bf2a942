import { CONTENDERS, SUBGRAPHS } from './compile.js';
import { assertAllEqual, interleaved, median, report, worker } from './measure.js';

async function raceWorkers(contenders, start) {
  const workers = {};
  try {
    for (const name of contenders) workers[name] = await start(name);
    assertAllEqual(Object.fromEntries(contenders.map((name) => [name, workers[name].ready])));
    await interleaved(contenders, 1, (name) => workers[name].ask({ ms: 700 }));
    return await interleaved(contenders, 21, (name) => workers[name].ask({ ms: 80 }));
  } finally {
    for (const each of Object.values(workers)) each.stop();
  }
}

const race = (contenders, executor, query, rows = 1000) =>
  raceWorkers(contenders, (name) => worker('workers/execute.js', [name, executor, query], { env: { ROWS: rows } }));

const time = ({ microseconds }) => microseconds;

export async function queries() {
  for (const executor of ['graphql', 'graphql-jit']) {
    report(
      `A guarded list of 1,000 rows, half denied, under ${executor}`,
      await race(CONTENDERS, executor, 'list'),
      'µs',
      time,
    );
    report(`A single row, under ${executor}`, await race(CONTENDERS, executor, 'single'), 'µs', time);
  }
}

export async function entities() {
  const samples = await raceWorkers(SUBGRAPHS, (name) => worker('workers/entities.js', [name]));
  report('1,000 representations of one type and tenant, a tenth denied, in one loader call', samples, 'µs', time);
}

export async function rows() {
  console.log('\nFrom 1,000 rows to 10,000');
  for (const executor of ['graphql', 'graphql-jit']) {
    const [small, large] = [
      await race(CONTENDERS.slice(0, 2), executor, 'list'),
      await race(CONTENDERS.slice(0, 2), executor, 'list', 10_000),
    ];
    const growth = (name, pick) => (median(large[name].map(pick)) / median(small[name].map(pick))).toFixed(1);
    console.log(
      `  under ${executor}: time ${growth('ours', time)}x (hand-written ${growth('hand-written', time)}x), peak memory ${growth('ours', ({ megabytes }) => megabytes)}x`,
    );
  }
}
