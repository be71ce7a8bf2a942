import { present, zip } from '../../../core/language/invariants.js';
import type { Caller } from '../policy/caller.js';
import { findVisible } from '../reads/read.js';
import { identityOf } from '../schema/keys.js';
import { cellOf, cellsOf, isSameValue } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { forLocking } from './locking.js';

/** Whether the caller may see the rows that an input refers to. Each is looked for once, as early as its key is known. */
export class References {
  private readonly seen = new Map<Relation, Map<unknown, boolean>>();

  constructor(
    private readonly caller: Caller,
    private readonly table: Table,
  ) {}

  /** The rows that refer to one which is missing or hidden, with the columns that do. */
  async broken(drafts: readonly Draft[]): Promise<{ draft: Draft; columns: readonly Column[] }[]> {
    const found = new Map<Draft, readonly Column[]>();
    for (const relation of this.table.relations.values()) {
      const { onDelete, from, to, target } = relation;
      if (!onDelete) continue;
      const keys = drafts
        .filter(({ given }) => from.some((column) => given.columns.has(column)))
        // A link to a row that has been deleted since may stay.
        .filter(
          ({ row, previous }) =>
            !(
              target.softDelete &&
              previous &&
              from.every((column) => isSameValue(column, cellOf(row, column.member), cellOf(previous, column.member)))
            ),
        )
        .map((draft) => ({ draft, key: cellsOf(from, draft.row) }))
        .filter(({ key }) => key.every((value) => value !== null && value !== undefined));
      const seen = this.seen.get(relation) ?? new Map<unknown, boolean>();
      this.seen.set(relation, seen);
      const asked = new Map(keys.map(({ key }) => [identityOf(key), key]));
      for (const identity of asked.keys()) if (seen.has(identity)) asked.delete(identity);
      const rows =
        asked.size > 0
          ? await findVisible(forLocking(this.caller), {
              table: target,
              by: to,
              keys: [...asked.values()],
              presence: 'live',
            })
          : [];
      for (const [identity, row] of zip([...asked.keys()], rows)) seen.set(identity, row !== undefined);
      for (const { draft, key } of keys) if (!seen.get(identityOf(key))) found.set(draft, from);
    }
    return found.size === 0
      ? []
      : drafts.flatMap((draft) => (found.has(draft) ? { draft, columns: present(found.get(draft)) } : []));
  }
}
