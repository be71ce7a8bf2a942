import { type BareOrCalled, bareOrCalled, decorator, type OnAny, type OnMember } from '../../core/marks/decorator.js';

export interface FieldOptions {
  /** The static method takes a list of parents and answers for all of them: one call per scope and arguments. */
  readonly batch?: boolean;
  /** An input that names the member asks its wrappers, and is `FORBIDDEN` unless they call the fetcher. */
  readonly write?: boolean;
  /** The extension takes the place of the entity's field of its name, and keeps that field's guards. */
  readonly override?: boolean;
}

/**
 * Exposes a method that is not named `getX`, or a member of an `explicit` entity. On a static method or a service's,
 * it adds a field to
 * the type of the first parameter that is not injected, guarded by the method's own folder.
 */
export const Field: BareOrCalled<OnMember, [options?: FieldOptions]> = bareOrCalled<FieldOptions>((options = {}) => {
  const { batch = false, write = false, override = false, ...unknown } = options;
  if ([batch, write, override].some((each) => typeof each !== 'boolean') || Object.keys(unknown).length > 0)
    throw new TypeError('@Field takes { batch: boolean } or { write: boolean }, or { override: boolean }');
  return { kind: 'field', batch, write, ...(override && { override }) };
});

/** Keeps a member out of the schema, as output and as input, in subclasses too. */
export const GraphQLIgnore: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'ignore' }));

/** Keeps a member out of the input type, so that clients can read it but not send it. */
export const InputIgnore: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'inputIgnore' }));

/** Makes a `string` or `number` an `ID`. On input a number is converted back, or refused. */
export const Id: BareOrCalled<OnMember> = bareOrCalled(() => ({ kind: 'id' }));

/** Gives a type, member or parameter another name in the schema. */
export function GraphQLName(name: string): OnAny {
  if (typeof name !== 'string') throw new TypeError("@GraphQLName needs a name: @GraphQLName('name')");
  return decorator({ kind: 'name', name });
}
