import type { BareOrCalled, OnClass } from '../../core/marks/decorator.js';
import { bareOrCalled } from '../../core/marks/decorator.js';
import type { Within } from '../../core/marks/entrance-options.js';
import { withinFrom } from '../../core/marks/entrance-options.js';

export interface RelayNodeOptions {
  /** The member that holds the row's tenant. It joins the global id, and its value is an argument to the authorizer. */
  readonly within?: string | Within;
}

/**
 * Makes an entity a Relay `Node` with a global `id`, which `node` and `nodes` find. The class's own `id` must be hidden or
 * renamed. The folder of its loader, or else its own, guards the way in.
 */
export const RelayNode: BareOrCalled<OnClass, [options?: RelayNodeOptions]> = bareOrCalled<RelayNodeOptions>(
  (options = {}) => {
    const { within, ...unknown } = options;
    if (Object.keys(unknown).length > 0) throw new TypeError('@RelayNode takes { within }');
    return { kind: 'relayNode', settings: { within: withinFrom(within, '@RelayNode') } };
  },
);
