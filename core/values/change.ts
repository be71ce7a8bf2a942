import type { WriteOperation } from './where.js';

/** What a hook is told. */
export interface Change<T> {
  readonly operation: WriteOperation;
  /** The row as it was, for an update or a delete. */
  readonly previous?: T;
  /** The keys that the write's nested forms named, for each relation that has any. */
  readonly links: { readonly [Relation in keyof T]?: Links };
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Change';
}

/** Each key is a value, or an object of the members of a composite key. */
export interface Links {
  readonly connected: readonly unknown[];
  readonly disconnected: readonly unknown[];
}
