import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from './ports.js';

const DEBIAN = '/usr/lib/postgresql';
const folders = [
  ...process.env.PATH.split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
];

/** Starts a PostgreSQL server of its own on loopback, which ends with the process. */
export async function startPostgres() {
  const bin = folders.find((folder) => existsSync(join(folder, 'initdb')));
  if (!bin) throw new Error('This needs the PostgreSQL server programs, such as initdb.');
  const port = await freePort();

  const home = mkdtempSync(join(tmpdir(), 'postgres-'));
  chmodSync(home, 0o777);
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const run = (program, ...args) =>
    execFileSync(join(bin, program), ['-D', 'data', ...args], { cwd: home, stdio: 'ignore', ...user });
  run('initdb', '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--locale=C.UTF-8', '--no-sync');
  const start = () =>
    run('pg_ctl', 'start', '-w', '-l', 'log', '-o', `-p ${port} -h 127.0.0.1 -k ${home} -F -c timezone=Asia/Kathmandu`);
  const stop = () => existsSync(join(home, 'data/postmaster.pid')) && run('pg_ctl', 'stop', '-m', 'immediate');
  start();
  process.on('exit', () => {
    stop();
    rmSync(home, { recursive: true, force: true });
  });
  return { url: `postgres://test:hunter2@127.0.0.1:${port}/postgres`, start, stop };
}
