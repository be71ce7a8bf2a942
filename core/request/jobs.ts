import type { Class } from '../language/classes.js';
import type { Isolating } from '../marks/isolation.js';
import type { DataFetchingEnvironment } from './data-fetching-environment.js';
/** Whom a job acts as. */
export interface Actor<C = unknown> extends Isolating {
  /** The context value, as a server would pass it. */
  readonly context: C;
  /** What an authorizer would have provided. None is asked. */
  readonly provide?: readonly object[];
  /** What rules find in `env.args`. */
  readonly args?: Readonly<Record<string, unknown>>;
}

export type RunJob = (
  actor: Actor,
  work: (env: DataFetchingEnvironment, repository: (type: Class) => unknown) => unknown,
) => Promise<unknown>;

/** The key of a schema's `RunJob`. */
export const RUN_JOB = Symbol.for('graphql-model-builder.runJob');
