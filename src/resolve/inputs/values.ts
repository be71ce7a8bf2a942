export type Values = Readonly<Record<string, unknown>>;

/** An omitted argument called `constructor` must not be found on `Object.prototype`. */
export function own(values: Values, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

/** Makes the plain objects of an input. One with a member such as `toString` inherits nothing, so that it can be absent. */
export function plainObjects(
  fields: readonly { readonly member: string }[],
): (entries: Iterable<readonly unknown[]>) => Record<string, unknown> {
  const hasInherited = fields.some(({ member }) => member in Object.prototype);
  return hasInherited ? (entries) => Object.setPrototypeOf(Object.fromEntries(entries), null) : Object.fromEntries;
}
