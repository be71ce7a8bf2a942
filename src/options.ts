import type { Diagnostic } from '../core/diagnostics.js';
import type { Instantiate } from '../core/instances.js';
import type { Wrap } from '../directives/chain.js';
import type { ScalarsOption } from '../scalars/named.js';

export interface BuildOptions {
  /** The tsconfig that the model is written for. By default, the nearest one above the directory. */
  readonly tsconfig?: string | URL;
  /** The scalars that `Scalar<Name, T>` names. One that is called like one of ours, such as `DateTime`, replaces it. */
  readonly scalars?: ScalarsOption;
  /** Functions that run around every method, the first outermost. They suit tracing. */
  readonly wrap?: readonly Wrap[];
  /** Makes each authorizer, restriction factory, caller and class of root fields, once. The default is `new`. */
  readonly instantiate?: Instantiate;
  /** Holds the model's tables: a `Database` from `graphql-model-builder/database`. */
  readonly database?: {
    readonly __graphql?: 'Database';
    sync(): unknown;
    transaction(work: (database: unknown) => unknown): Promise<unknown>;
  };
  /** Makes each warning an error, and refuses an object type that has a table or an `id`, and no restriction. */
  readonly strict?: boolean;
  /** Is told of what looks like a mistake. By default, that goes to stderr with its code frame. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export const BUILD_OPTIONS: readonly string[] = Object.keys({
  tsconfig: true,
  scalars: true,
  wrap: true,
  instantiate: true,
  database: true,
  strict: true,
  onWarning: true,
} satisfies Record<keyof BuildOptions, true>);
