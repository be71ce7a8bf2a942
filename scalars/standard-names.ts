const NAMES = ['DateTime', 'BigInt', 'URL', 'JSON'] as const;

/** A scalar that stands for `Date`, `bigint`, `URL` or `Json`, and so needs no `options.scalars`. */
export type StandardScalar = (typeof NAMES)[number];

export function isStandardScalar(name: string): name is StandardScalar {
  return NAMES.some((each) => each === name);
}
