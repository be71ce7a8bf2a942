import type { WriteOperation } from './where.js';

/** What a hook is told. */
export interface Change<T> {
  readonly operation: WriteOperation;
  /** The row as it was, for an update or a delete. */
  readonly previous?: T;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Change';
}
