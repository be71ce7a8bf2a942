import { linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isObject } from '../../../core/language/classes.js';
import { DatabaseError } from './errors.js';

/** In a container each run has the same process id, so the time of its start tells this process from an earlier one. */
const SELF = `${process.pid} ${hostname()} ${Math.round(Date.now() - process.uptime() * 1000)}`;

/**
 * Two processes in one folder would corrupt it. The lock of one that has died is taken over at once, where a lock that
 * expires by time would keep a restart waiting.
 *
 * @returns A function that lets go.
 */
export function lockFolder(folder: string): () => void {
  const lock = join(folder, '.lock');
  const draft = `${lock}-${process.pid}`;
  writeFileSync(draft, SELF);
  try {
    if (!linked(draft, lock)) {
      const holder = readFileSync(lock, 'utf8');
      if (!isAlive(holder)) rmSync(lock, { force: true });
      if (!linked(draft, lock))
        throw new DatabaseError(
          `The embedded database in ${folder} is locked by process ${holder.split(' ')[0]}, and only one may open it. Close that one, or use a PostgreSQL server. If it is gone, remove ${lock}.`,
        );
    }
  } finally {
    rmSync(draft, { force: true });
  }
  const unlock = (): void => {
    process.off('exit', unlock);
    rmSync(lock, { force: true });
  };
  process.on('exit', unlock);
  return unlock;
}

/** A link appears whole or not at all, so nobody reads half a lock. */
function linked(draft: string, lock: string): boolean {
  try {
    linkSync(draft, lock);
    return true;
  } catch (error) {
    if (isObject(error) && error.code === 'EEXIST') return false;
    throw error;
  }
}

function isAlive(holder: string): boolean {
  const [pid, host, started] = holder.split(' ');
  if (host !== hostname()) return true;
  if (Number(pid) === process.pid) return Math.abs(Number(started) - Number(SELF.split(' ')[2])) < 100;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return isObject(error) && error.code === 'EPERM';
  }
}
