import { setTimeout as sleep } from 'node:timers/promises';
import type { GraphQLSchema } from 'graphql';
import { IS_READY } from '../../core/request/readiness.js';

/** How long an answer is kept, and how long one is waited for. */
const TIMES_MS = { ready: 4000, unready: 1000, patience: 3000 };

/** Whether a schema's database can serve it. However many probes ask, one look is under way at a time. */
export class Readiness {
  private known = { isReady: false, until: 0 };
  private looking: Promise<boolean> | undefined;

  constructor(private readonly schema: GraphQLSchema) {}

  async isReady(): Promise<boolean> {
    const look: (() => Promise<boolean>) | undefined = Reflect.get(this.schema, IS_READY);
    if (!look) return true;
    if (performance.now() < this.known.until) return this.known.isReady;
    // A look that hangs is given up, so that a new connection can be tried.
    this.looking ??= Promise.race([look().catch(() => false), sleep(TIMES_MS.patience, false, { ref: false })]).then(
      (isReady) => {
        this.known = { isReady, until: performance.now() + TIMES_MS[isReady ? 'ready' : 'unready'] };
        this.looking = undefined;
        return isReady;
      },
    );
    return this.looking;
  }
}
