import type { Instantiate } from '../core/instances.js';
import type { Wrap } from '../directives/chain.js';
import type { ScalarsOption } from '../scalars/named.js';

export interface BuildOptions {
  /** The tsconfig that the model is written for. By default, the nearest one above the directory. */
  readonly tsconfig?: string | URL;
  /** The scalars that `Scalar<Name, T>` names. One called `DateTime`, `BigInt`, `URL` or `JSON` replaces ours. */
  readonly scalars?: ScalarsOption;
  /** Functions that run around every method, the first outermost. They suit tracing. */
  readonly wrap?: readonly Wrap[];
  /** Makes each authorizer, restriction factory, caller and class of root fields, once. The default is `new`. */
  readonly instantiate?: Instantiate;
}
