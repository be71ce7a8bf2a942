import { present } from '../../../core/language/invariants.js';
import type { NestedWrite } from '../../../core/marks/table-options.js';
import { notFound } from '../../../core/request/request-errors.js';
import type { Caller } from '../policy/caller.js';
import { findVisible, read } from '../reads/read.js';
import { keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import type { RowDraft } from './drafts.js';
import { deleteRows, insertLinks } from './storing.js';

/** A row to write: by its key unless it is new, with its values unless it goes. */
export interface Item {
  readonly key?: unknown;
  readonly values?: unknown;
  /** For a nested write: the columns that tie the row to its parent. */
  readonly tie?: {
    /** What they become. The parent is being written, so it is not asked whether it can be seen. */
    readonly set?: ReadonlyMap<Column, unknown>;
    /** Whether this write has created the parent. */
    readonly isNew?: boolean;
    /** What they must be, or the row is not found. */
    readonly was?: ReadonlyMap<Column, unknown>;
  };
}

/** The three writes, each under the rules and hooks of its own table. */
export interface Writing {
  readonly caller: Caller;
  create(table: Table, items: readonly Item[]): Promise<Row[]>;
  update(table: Table, items: readonly Item[]): Promise<Row[]>;
  delete(table: Table, items: readonly Item[]): Promise<Row[]>;
}

interface Entry {
  readonly parent: Row;
  readonly isNew: boolean;
  readonly item: Item;
}

/** Removals come first, so that one input can replace a row with another of the same unique value. */
const IN_ORDER: readonly NestedWrite[] = ['delete', 'disconnect', 'update', 'connect', 'create'];

/** Runs the nested writes of several parents, those of one kind together. */
export async function writeNested(writer: Writing, parents: readonly RowDraft[]): Promise<void> {
  for (const relation of new Set(parents.flatMap(({ given }) => [...given.nested.keys()]))) {
    const lists = parents.map(({ row, given, previous }) => ({
      parent: row,
      isNew: !previous,
      nested: given.nested.get(relation) ?? {},
    }));
    const stray = lists
      .flatMap(({ nested }) => Object.keys(nested))
      .find((key) => !IN_ORDER.some((kind) => kind === key));
    if (stray) throw new TypeError(`${stray} is no nested write. Use some of: ${IN_ORDER.join(', ')}.`);
    for (const kind of IN_ORDER) {
      const entries = lists.flatMap(({ parent, isNew, nested }) => {
        const list = nested[kind] ?? [];
        if (!Array.isArray(list)) throw new TypeError(`A nested ${kind} takes a list.`);
        return list.map(
          (each): Entry => ({
            parent,
            isNew,
            item:
              kind === 'create'
                ? { values: each }
                : kind === 'update'
                  ? { key: each.id, values: each.input }
                  : { key: each, values: {} },
          }),
        );
      });
      if (entries.length > 0) await (relation.through ? writeLinked : writeChildren)(writer, relation, kind, entries);
    }
  }
}

/** One-to-many: to link a row is to update it. */
async function writeChildren(
  writer: Writing,
  { target, from, to, owner }: Relation,
  kind: NestedWrite,
  entries: readonly Entry[],
): Promise<void> {
  const cleared = new Map(to.flatMap((column) => (column.nullable ? [[column, null]] : [])));
  if (kind === 'disconnect' && cleared.size === 0)
    throw new TypeError(`A ${target.label} requires its ${owner.label}, so it cannot be disconnected.`);
  const items = entries.map(({ parent, isNew, item }): Item => {
    const link = new Map(to.map((column, index) => [column, cellOf(parent, present(from[index]).member)]));
    return {
      ...item,
      tie:
        kind === 'create' || kind === 'connect'
          ? { set: link, isNew }
          : { was: link, set: kind === 'disconnect' ? cleared : undefined },
    };
  });
  await writer[kind === 'create' || kind === 'delete' ? kind : 'update'](target, items);
}

/** Many-to-many: to link a row is to update the parent, and needs only that the row can be seen. */
async function writeLinked(
  writer: Writing,
  { target, from, to, through }: Relation,
  kind: NestedWrite,
  entries: readonly Entry[],
): Promise<void> {
  if (!through) return;
  const { caller } = writer;
  const { table: join } = through;
  if (join.type)
    throw new TypeError(`${join.label} has a class, and so cannot be written through. Write it under its own rules.`);
  await requireVerified(caller.session, [join]);
  const items = entries.map(({ item }) => item);
  const rows =
    kind === 'create'
      ? await writer.create(target, items)
      : await findVisible(caller, {
          table: target,
          by: target.key,
          keys: items.map(({ key }) => keyValuesOf(target, key)),
        });
  const columns = [...to, ...through.to];
  const links = entries.map(({ parent }, index) => {
    const row = rows[index];
    if (!row) throw notFound();
    return [...cellsOf(from, parent), ...cellsOf(target.key, row)];
  });
  const isSplit = (link: readonly unknown[]): boolean =>
    columns.some((column, index) => String(link[index]) !== String(link[columns.indexOf(column)]));
  if (links.some(isSplit)) throw notFound();
  if (kind === 'create' || kind === 'connect') return insertLinks(caller.session, join, columns, links);

  if ((await read(caller, { kind: 'keys', table: join, by: columns, keys: links })).includes(undefined))
    throw notFound();
  if (kind !== 'update') await deleteRows(caller.session, join, columns, links);
  if (kind !== 'disconnect') await writer[kind](target, items);
}
