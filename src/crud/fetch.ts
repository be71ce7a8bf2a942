import type { FieldNode } from 'graphql';
import type { Scope } from '../../core/request/scope.js';
import { RowOrigin } from '../database/rows.js';
import type { Table } from '../database/table.js';

/** What the rows of one statement of a generated field have in common. */
export class Fetched {
  /** What their relations lead to, by the field that selects each, then by the identity of the parent's key. */
  readonly ahead = new Map<FieldNode | undefined, ReadonlyMap<unknown, unknown> | Error>();

  /** @param scope Its rules were in the statement. */
  constructor(
    readonly table: Table,
    readonly scope: Scope,
  ) {}

  /** Undefined unless `row` came from this very scope, so a row that a wrapper has cached is judged anew. */
  static of(row: unknown, table: Table, scope: Scope): Fetched | undefined {
    const origin = RowOrigin.of(row);
    return origin instanceof Fetched && origin.scope === scope && origin.table === table ? origin : undefined;
  }
}
