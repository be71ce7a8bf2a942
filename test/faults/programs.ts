import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from '../support/ports.js';
import { checkout, start } from '../support/projects.js';
import { until } from '../support/servers.js';

/** On a busy machine, making an embedded database and building the model can take over a minute. */
const START_MS = 300_000;

const running = new Set();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

/** A program that can be killed and started again. `ready` is what it printed to say so, for as long as it is up. */
function program(launch, readiness) {
  let current: ReturnType<typeof start> | undefined;
  const self = {
    ready: undefined,
    starts: 0,
    log: () => current.output.stdout + current.output.stderr,
    isRunning: () => current.child.exitCode === null && current.child.signalCode === null,
    async start() {
      current = launch();
      running.add(current.child);
      self.starts++;
      self.ready = await until(() => {
        if (!self.isRunning()) throw new Error(`It ended before it was ready:\n${self.log()}`);
        return readiness.exec(self.log())?.[0];
      }, START_MS);
    },
    async kill() {
      self.ready = undefined;
      current?.child.kill('SIGKILL');
      await current?.ended;
    },
  };
  return self;
}

export const nodeProgram = (args, env, readiness) =>
  program(() => start(process.execPath, args, checkout, env), readiness);

/** One process of the example. Its `ready` is its URL. */
export const tracker = (DATABASE_URL, REDIS_URL = '') =>
  nodeProgram(
    ['--import', 'tsx', 'examples/tracker/serve.ts'],
    { DATABASE_URL, REDIS_URL, PORT: '0', NODE_ENV: 'test' },
    /http:\S+(?=,)/,
  );

export async function redisServer() {
  const port = await freePort();
  const args = ['--port', String(port), '--bind', '127.0.0.1', '--save', ''];
  return Object.assign(
    program(() => start('redis-server', args, checkout), /Ready to accept/),
    { url: `redis://127.0.0.1:${port}` },
  );
}

/** PgBouncer in transaction mode. It has fewer connections than two pools of 10, so they really change hands. */
export async function pgBouncerFor(postgresUrl) {
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), 'pgbouncer-'));
  process.on('exit', () => rmSync(home, { recursive: true, force: true }));
  const settings = join(home, 'pgbouncer.ini');
  writeFileSync(
    settings,
    `[databases]
postgres = host=127.0.0.1 port=${new URL(postgresUrl).port} user=test dbname=${new URL(postgresUrl).pathname.slice(1)}

[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 12
server_round_robin = 1
server_login_retry = 1
`,
  );
  chmodSync(home, 0o755);
  chmodSync(settings, 0o644);
  // It refuses to run as root, and Debian keeps it off the path of other users.
  const args = process.getuid?.() === 0 ? ['--user', 'nobody', settings] : [settings];
  const PATH = [process.env.PATH, '/usr/sbin'].join(delimiter);
  return Object.assign(
    program(() => start('pgbouncer', args, home, { PATH }), /process up/),
    { url: `postgres://test@127.0.0.1:${port}/postgres` },
  );
}
