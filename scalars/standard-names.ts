const NAMES = ['DateTime', 'BigInt', 'URL', 'JSON', 'Decimal', 'LocalDate', 'Bytes', 'Upload'] as const;

/** A scalar of this package's own, which needs no `options.scalars`. */
export type StandardScalar = (typeof NAMES)[number];

export function isStandardScalar(name: string): name is StandardScalar {
  return NAMES.some((each) => each === name);
}
