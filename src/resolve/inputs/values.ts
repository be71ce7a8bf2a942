export type Values = Readonly<Record<string, unknown>>;

/** An omitted argument called `constructor` must not be found on `Object.prototype`. */
export function own(values: Values, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}
