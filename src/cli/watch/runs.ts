import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { isObject } from '../../../core/language/classes.js';
import { warn } from '../terminal.js';
import { Lender } from './lending.js';
import type { RunReport, Start } from './messages.js';

/** The process that serves the model as it is now, and the one that waits for the next change. */
export class Runs {
  private current: ChildProcess | undefined;
  private spare: ChildProcess | undefined;
  private readonly lender = new Lender();

  /** @param onCrash Is told when a run that was serving ends by itself. */
  constructor(
    private readonly start: Start,
    private readonly onCrash: (report: RunReport) => void,
  ) {}

  /** The old run ends first, since the model may hold what only one process can, such as a port. */
  async next(): Promise<RunReport> {
    await this.stopCurrent();
    const child = this.spare?.connected ? this.spare : this.fork();
    [this.current, this.spare] = [child, undefined];
    const ended = new Promise<RunReport>((resolve) =>
      child.once('exit', (status, signal) =>
        resolve({ failure: `The server ended with ${signal ?? `the status ${status}`}.` }),
      ),
    );
    this.lender.serve(child);
    child.send(this.start);
    // A model may send messages of its own.
    const reported = new Promise<RunReport>((resolve) =>
      child.on(
        'message',
        (message: RunReport) => isObject(message) && ('wanted' in message || 'failure' in message) && resolve(message),
      ),
    );
    const report = await Promise.race([reported, ended]);
    if ('port' in report) ended.then((crash) => this.current === child && this.onCrash(crash));
    else await ended.then(() => this.lender.close());
    return report;
  }

  /** Starts the next run's process, once that takes no time from anything else. */
  prepare(): void {
    this.spare ??= this.fork();
  }

  /** It has read the tsconfig and the manifests already. */
  discardSpare(): void {
    this.spare?.kill('SIGKILL');
    this.spare = undefined;
  }

  async stop(): Promise<void> {
    this.discardSpare();
    await this.stopCurrent();
    await this.lender.close();
  }

  /** A run that is stuck in the model's own code cannot close, and is ended. */
  async stopCurrent(): Promise<void> {
    const child = this.current;
    this.current = undefined;
    if (!child?.kill()) return;
    const timer = setTimeout(() => child.kill('SIGKILL'), 5000);
    await once(child, 'exit');
    clearTimeout(timer);
  }

  private fork(): ChildProcess {
    const { directories, options } = this.start;
    return fork(new URL('./run.js', import.meta.url), [directories[0] ?? '.', options.tsconfig ?? ''], {
      serialization: 'advanced',
    }).on('error', (error) => warn(String(error)));
  }
}
