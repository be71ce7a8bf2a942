import { DatabaseError } from './errors.js';

const PATIENCE_MS = 10_000;

const COMPLAINTS = {
  connection:
    'No connection came free within 10 seconds. The server may not be answering, or the pool is too small. Or code inside a transaction uses an imported Database, and waits for the connection that its own transaction holds: take the Database as a parameter.',
  turn: 'The transaction was busy for 10 seconds. Another of its statements may be slow. Or a write, or database.transaction, waits for a read that began outside it: await that read first.',
};

/** Whoever holds what is wanted may be waiting for this very caller, so the wait must end. */
export function patiently<T>(
  wanted: keyof typeof COMPLAINTS,
  waiting: Promise<T>,
  giveBack: (late: T) => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    const timer = setTimeout(() => {
      isOver = true;
      reject(new DatabaseError(COMPLAINTS[wanted]));
    }, PATIENCE_MS);
    waiting.then((value) => (isOver ? giveBack(value) : resolve(value)), reject).finally(() => clearTimeout(timer));
  });
}

/** Lets some holders in at a time, in the order of asking. */
export class Turns {
  private readonly waiting: ((end: () => void) => void)[] = [];

  constructor(private free = 1) {}

  /** The function that ends the turn, if one is free. */
  takeIfFree(): (() => void) | undefined {
    return this.free > 0 ? this.start() : undefined;
  }

  take(): Promise<() => void> {
    return new Promise((resolve) => (this.free > 0 ? resolve(this.start()) : this.waiting.push(resolve)));
  }

  private start(): () => void {
    let isOver = false;
    this.free--;
    return () => {
      if (isOver) return;
      isOver = true;
      this.free++;
      this.waiting.shift()?.(this.start());
    };
  }
}
