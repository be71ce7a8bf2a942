// An input of a table's class has members that its initializers set, and that no client chose. An update must not take them for
// values. They are kept where a spread does not find them, so `{ ...input, isBanned: false }` still says what it says.

const UNSENT = Symbol.for('graphql-model-builder.unsent');

/** Each member keeps its value, and becomes an ordinary one once it is assigned. */
export function markUnsent(input: Record<string, unknown>, members: readonly string[]): void {
  for (const member of members) {
    const value = input[member];
    Object.defineProperty(input, member, {
      configurable: true,
      enumerable: false,
      get: () => value,
      set(this: object, next: unknown) {
        Object.defineProperty(this, member, { configurable: true, enumerable: true, writable: true, value: next });
      },
    });
  }
  Object.defineProperty(input, UNSENT, { value: members });
}

export function unsentIn(input: unknown): readonly string[] {
  // Only `markUnsent` writes this key.
  return (input as { [UNSENT]?: readonly string[] })[UNSENT] ?? NONE;
}

const NONE: readonly string[] = [];
