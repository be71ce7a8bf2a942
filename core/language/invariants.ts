/** A value that must be there. If it is not, the fault is this package's, and no stand-in may hide it. */
export function present<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Error('graphql-model-builder lacks a value that it relies on.');
  return value;
}

/** The item at a position that may itself be absent. */
export function itemAt<T>(list: readonly T[], position: number | undefined): T | undefined {
  return position === undefined ? undefined : list[position];
}

/** The items of two lists of one length, in pairs. */
export function zip<A, B>(first: readonly A[], second: readonly B[]): [A, B][] {
  if (first.length !== second.length) throw new Error('graphql-model-builder paired two lists of different lengths.');
  // The position is in range.
  return first.map((item, position) => [item, second[position] as B]);
}
