import { after } from '../../core/language/maybe-async.js';
import type { ScopedEnvironment } from '../../core/request/scope.js';
import type { DirectiveUses } from '../../directives/applied.js';
import type { Wrap } from '../../directives/chain.js';
import { type ClientProcess, clientDirectives } from '../../directives/client.js';
import type { Process } from '../../directives/wrapper.js';
import type { Suppliers } from './calls/invoke.js';
import type { Validation } from './inputs/validation.js';
import type { WriteGuards } from './inputs/write-guards.js';

const OPERATION_LOCATIONS = ['QUERY', 'MUTATION', 'SUBSCRIPTION'];

/** What runs the directives that clients put on operations and fields. */
export interface ClientWraps {
  readonly onRoots: readonly Wrap[];
  readonly onMembers: readonly Wrap[];
}

interface Parts extends Pick<Suppliers, 'inputs' | 'conversions'> {
  readonly directives: DirectiveUses;
  readonly validation: Validation;
  readonly writeGuards: WriteGuards;
}

/** A directive's arguments go the way of a field's: guards, validation, converters, construction. */
export function clientWrapsOf(
  { directives, inputs, conversions, validation, writeGuards }: Parts,
  processes: ReadonlyMap<unknown, Process<unknown>>,
): ClientWraps {
  const byName = new Map<string, ClientProcess>();
  let onFields = false;
  for (const { model, definition } of directives.defined) {
    const process = processes.get(definition.process);
    const locations = definition.locations.filter(
      (location) => location === 'FIELD' || OPERATION_LOCATIONS.includes(location),
    );
    if (!process || locations.length === 0) continue;
    const construct = inputs.object({ name: `@${model.name}`, fields: model.arguments });
    const [admit, validate, convert] = [
      writeGuards.of(model.arguments),
      validation.of(model.arguments),
      conversions.of(model.arguments),
    ];
    byName.set(model.name, (args, env, fetcher) => {
      const valid = after(admit?.(args, env), () => (validate ? validate(args) : args));
      // A wrapper is always given this package's own environment.
      const converted = after(valid, (values) => (convert ? convert(values, env as ScopedEnvironment) : values));
      return after(converted, (values) => process(construct(values), env, fetcher));
    });
    onFields ||= locations.includes('FIELD');
  }
  const wraps = byName.size > 0 ? [clientDirectives(byName)] : [];
  return { onRoots: wraps, onMembers: onFields ? [clientDirectives(byName)] : [] };
}
