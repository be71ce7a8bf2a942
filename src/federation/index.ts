import type { BareOrCalled, OnAny, OnClass, OnMember } from '../../core/marks/decorator.js';
import { bareOrCalled, decorator } from '../../core/marks/decorator.js';
import type { Within } from '../../core/marks/entrance-options.js';
import { withinFrom } from '../../core/marks/entrance-options.js';
import type { MarkData } from '../../core/marks/marks.js';
import { DIRECTIVES } from './definitions.js';

export interface KeyOptions {
  /** The field that holds the row's tenant. It joins the key, and its value is an argument to the authorizer. */
  readonly within?: string | Within;
  /** Another subgraph owns the type. It has no loader here: the representation is the object. */
  readonly stub?: boolean;
  /** With `false`, this subgraph only refers to the type, and offers no way in. */
  readonly resolvable?: boolean;
}

/**
 * Makes an entity one of a federated graph, found by these fields. It is repeatable. The folder of its loader, or else its
 * own, guards the way in.
 *
 * @example
 * \@Key('id', { within: 'organisation' })
 */
export function Key(fields: string, options: KeyOptions = {}): OnClass {
  const { within, stub = false, resolvable = true, ...unknown } = options;
  if (
    typeof fields !== 'string' ||
    typeof stub !== 'boolean' ||
    typeof resolvable !== 'boolean' ||
    Object.keys(unknown).length > 0
  )
    throw new TypeError("@Key takes its fields, and { within, stub, resolvable }: @Key('id')");
  return decorator({ kind: 'key', settings: { fields, within: withinFrom(within, '@Key'), stub, resolvable } });
}

type Arguments = Readonly<Record<string, unknown>>;

function applying(name: keyof typeof DIRECTIVES, options: Arguments = {}): MarkData {
  const definition = DIRECTIVES[name];
  const { args } = definition;
  if (
    Object.keys(options).join() !== args.join() ||
    !Object.values(options).every((value) => typeof value === 'string')
  )
    throw new TypeError(`The directive @${name} takes ${args.length > 0 ? `its ${args} as text` : 'nothing'}`);
  return { kind: 'directive', definition, options };
}

/** Other subgraphs may resolve this field, or all fields of this type, too. */
export const Shareable: BareOrCalled<OnAny> = bareOrCalled<Arguments>((options) => applying('shareable', options));

/** Another subgraph owns this field. */
export const External: BareOrCalled<OnAny> = bareOrCalled<Arguments>((options) => applying('external', options));

/** The gateway does not show this to clients. Whoever reaches the subgraph itself still sees it. */
export const Inaccessible: BareOrCalled<OnAny> = bareOrCalled<Arguments>((options) =>
  applying('inaccessible', options),
);

/** This class stands for an interface of another subgraph, and adds its fields to all that implement that. */
export const InterfaceObject: BareOrCalled<OnClass> = bareOrCalled<Arguments>((options) =>
  applying('interfaceObject', options),
);

/** The gateway first fetches these `@External` fields, which the member then finds on its object. They come from the caller. */
export function Requires(fields: string): OnMember {
  return decorator(applying('requires', { fields }));
}

/** The value of this member has these `@External` fields, so the gateway need not fetch them. */
export function Provides(fields: string): OnMember {
  return decorator(applying('provides', { fields }));
}

/** This subgraph takes the field over from another. */
export function Override(options: { readonly from: string }): OnMember {
  return decorator(applying('override', options));
}

/** A label for the registry's contracts. It is repeatable. */
export function Tag(name: string): OnAny {
  return decorator(applying('tag', { name }));
}
