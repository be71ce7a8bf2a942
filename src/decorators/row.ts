import { recordMark } from '../../core/marks/marks.js';

/** The parent that `Row` makes. */
export interface RowClass<T> {
  new (): T;
  /** Never set: the reader takes the row's members from it. */
  readonly __graphqlRow?: T;
}

/**
 * Lends an entity the members of an ORM's row. They are hidden, unless `@Entity({ fields })` lists them. A method that
 * returns such a row returns the entity, with all its guards.
 *
 * @example
 * \@Entity({ fields: { id: [Id], title: true } })
 * export class Post extends Row<typeof posts.$inferSelect>() {}
 */
export function Row<T extends object>(): RowClass<T> {
  class Row {}
  recordMark(Row, { kind: 'row', static: false });
  // Its members are only declared: the ORM supplies their values.
  return Row as RowClass<T>;
}
