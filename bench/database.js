// Three queries on a made-up shop of Chinook's size, under graphql's executor. Ours has rules on; the peers have none.
import { execFileSync } from 'node:child_process';
import { here } from './measure.js';

export function database() {
  execFileSync(process.execPath, ['--import', 'tsx', here('workers/database.js')], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });
}
