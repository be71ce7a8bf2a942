import type { FieldNode } from 'graphql';
import type { Scope } from '../../core/request/scope.js';
import { RowNotes } from '../database/schema/rows.js';
import type { Table } from '../database/schema/table.js';

/** What the rows of one statement of a generated field have in common. */
export class Fetched {
  /**
   * @param scope Its rules were in the statement.
   * @param slots For each field that selects a relation, where each row's notes have what it leads to.
   */
  constructor(
    readonly table: Table,
    readonly scope: Scope,
    readonly slots?: ReadonlyMap<FieldNode | undefined, number>,
    /** Whether the rules in code have allowed its rows too. They could not do so again for one that has been deleted. */
    readonly isJudged = false,
  ) {}

  /** Undefined unless `row` came from this very scope, so a row that a wrapper has cached is judged anew. */
  static of(row: unknown, table: Table, scope: Scope): Fetched | undefined {
    const origin = RowNotes.originOf(row);
    return origin instanceof Fetched && origin.scope === scope && origin.table === table ? origin : undefined;
  }
}
