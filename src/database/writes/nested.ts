import { present, zip } from '../../../core/language/invariants.js';
import type { NestedWrite } from '../../../core/marks/table-options.js';
import { atIndex } from '../../../core/request/blame.js';
import { notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import type { Transaction } from '../connection/session.js';
import type { Caller } from '../policy/caller.js';
import { findVisible } from '../reads/read.js';
import { keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, isSameValue } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import { announceLinks } from './announcing.js';
import type { Draft, Given, Item } from './drafts.js';
import { eachOf, givenIn } from './drafts.js';
import { storedBy } from './states.js';
import { storeLinks } from './storing.js';

/** What nested forms need of a write. */
export interface Writing {
  readonly session: Transaction;
  /**
   * Writes rows under the rules and hooks of their own table.
   *
   * @param first Runs once they have been judged, and before they are written.
   */
  run(table: Table, operation: WriteOperation, items: readonly Item[], first?: () => Promise<void>): Promise<Row[]>;
  /** Locks rows, and judges them as they stand. */
  lock(caller: Caller, table: Table, operation: 'update' | 'delete', items: readonly Item[]): Promise<Draft[]>;
}

/** A row with its nested forms. One that is new has no `row` until it is stored. */
interface Parent {
  readonly row: Row | undefined;
  readonly isNew: boolean;
  readonly nested: Given['nested'];
  readonly index: number | undefined;
}

/** The entries of one kind in one relation, of all the parents. */
interface Form {
  readonly relation: Relation;
  readonly kind: NestedWrite;
  readonly entries: readonly { readonly parent: Parent; readonly item: Item }[];
}

/** Removals come first, so that one input can replace a row with another of the same unique value. */
const IN_ORDER: readonly NestedWrite[] = ['delete', 'disconnect', 'update', 'connect', 'create'];

/** Locks the stored rows that nested forms name, at any depth, and judges them before anything is written. */
export function lockNested(writer: Writing, caller: Caller, drafts: readonly Draft[]): Promise<void> {
  const visit = async (parents: readonly Parent[]): Promise<void> => {
    for (const form of formsOf(parents)) {
      const { relation, kind, entries } = form;
      const { target, through } = relation;
      if (through && kind !== 'create') await linksOf(caller, form);
      const isLocked = through ? kind === 'update' || kind === 'delete' : kind !== 'create';
      const locked = isLocked
        ? await writer.lock(caller, target, kind === 'delete' ? kind : 'update', itemsAhead(form))
        : [];
      if (kind !== 'create' && kind !== 'update') continue;
      const forms = eachOf(
        entries.map(({ item }) => item),
        ({ values }) => givenIn(target, values).nested,
      );
      await visit(
        zip(entries, forms).map(([{ item }, nested], place) => ({
          row: locked[place]?.row,
          isNew: !isLocked,
          nested,
          index: item.index,
        })),
      );
    }
  };
  return visit(drafts.map((draft) => parentOf(draft, draft.previous)));
}

/** Runs the nested writes of rows that have been stored. */
export async function writeNested(writer: Writing, afresh: () => Caller, drafts: readonly Draft[]): Promise<void> {
  for (const form of formsOf(drafts.map((draft) => parentOf(draft, draft.row)))) {
    const { relation, kind } = form;
    const { target, through } = relation;
    const write = (): Promise<Row[]> =>
      writer.run(target, kind === 'create' || kind === 'delete' ? kind : 'update', itemsOf(form));
    // One-to-many: to link a row is to update it.
    if (!through) {
      await write();
      continue;
    }
    // Many-to-many: to link a row is to update the parent, and needs only that the row can be seen.
    const caller = afresh();
    const links = await linksOf(caller, form, kind === 'create' ? await write() : undefined);
    const store = (operation: 'create' | 'delete'): Promise<void> => {
      announceLinks(writer.session, through.table, operation);
      return storeLinks(caller.session, through.table, operation, [...relation.to, ...through.to], links);
    };
    if (kind === 'update') await write();
    else if (kind !== 'delete') await store(kind === 'disconnect' ? 'delete' : 'create');
    else await writer.run(target, kind, itemsOf(form), target.softDelete ? undefined : () => store('delete'));
  }
}

function parentOf({ given, previous, item }: Draft, row: Row | undefined): Parent {
  return { row, isNew: !previous, nested: given.nested, index: item.index };
}

function* formsOf(all: readonly Parent[]): Generator<Form> {
  const parents = all.filter(({ nested }) => nested.size > 0);
  for (const relation of new Set(parents.flatMap(({ nested }) => [...nested.keys()]))) {
    const join = relation.through?.table;
    if (join?.type)
      throw new TypeError(`${join.label} has a class, and so cannot be written through. Write it under its own rules.`);
    const stray = parents
      .flatMap(({ nested }) => Object.keys(nested.get(relation) ?? {}))
      .find((key) => !IN_ORDER.some((kind) => kind === key));
    if (stray) throw new TypeError(`${stray} is no nested write. Use some of: ${IN_ORDER.join(', ')}.`);
    for (const kind of IN_ORDER) {
      const entries = parents.flatMap((parent) => {
        const { index, isNew } = parent;
        const list = parent.nested.get(relation)?.[kind] ?? [];
        if (!Array.isArray(list)) throw new TypeError(`A nested ${kind} takes a list.`);
        if (isNew && list.length > 0 && kind !== 'create' && kind !== 'connect') throw atIndex(notFound(), index);
        return list.map((each) => ({
          parent,
          item:
            kind === 'create'
              ? { values: each, index }
              : kind === 'update'
                ? { key: each.id, values: each.input, index }
                : { key: each, values: {}, index },
        }));
      });
      if (entries.length > 0) yield { relation, kind, entries };
    }
  }
}

/** A row may be its own parent, and then its parent's statement is still to tie it. */
function itemsAhead(form: Form): Item[] {
  const { owner, target } = form.relation;
  return zip(itemsOf(form), form.entries).map(([item, { parent }]) => {
    const isOwnParent =
      owner === target &&
      zip(target.key, keyValuesOf(target, item.key)).every(
        ([column, value]) => parent.row && isSameValue(column, value, cellOf(parent.row, column.member)),
      );
    return isOwnParent ? { ...item, tie: {} } : item;
  });
}

/** The entries as writes of the other table, tied to their parents. */
function itemsOf({ relation, kind, entries }: Form): Item[] {
  const { target, owner, from, to, through } = relation;
  if (through) return entries.map(({ parent, item }) => ({ ...item, tie: { isNew: parent.isNew } }));
  // A `readonly` or hidden part of the foreign key, such as its tenant, stays. If all are so, the parent's own key may change.
  const own = owner.key.find(({ generated }) => generated) ?? owner.key.at(-1);
  const open = to.filter(({ fixed }) => !fixed);
  const free = open.length > 0 ? open : [to[from.indexOf(present(own))] ?? present(to.at(-1))];
  const cleared = new Map(free.flatMap((column) => (column.nullable ? [[column, null]] : [])));
  if (kind === 'disconnect' && cleared.size === 0)
    throw new TypeError(`A ${target.label} requires its ${owner.label}, so it cannot be disconnected.`);
  return entries.map(({ parent: { row, isNew }, item }): Item => {
    const link = row ? zip(to, cellsOf(from, row)) : [];
    if (kind === 'create') return { ...item, tie: { set: new Map(link), isNew } };
    if (kind !== 'connect')
      return { ...item, tie: { was: new Map(link), set: kind === 'disconnect' ? cleared : undefined } };
    const part = (isFree: boolean): Map<Column, unknown> =>
      new Map(link.filter(([column]) => free.includes(column) === isFree));
    return { ...item, tie: { set: part(true), was: part(false), isNew } };
  });
}

/** The rows of the join table that a form is about. It throws unless their rows are visible, and linked if they must be. */
async function linksOf(
  caller: Caller,
  { relation, kind, entries }: Form,
  created?: readonly Row[],
): Promise<unknown[][]> {
  const { target, from, to } = relation;
  const { table: join, to: theirs } = present(relation.through);
  await requireVerified(caller.session, [join]);
  const keys = created
    ? []
    : eachOf(
        entries.map(({ item }) => item),
        ({ key }) => keyValuesOf(target, key),
      );
  const rows = created ?? (await findVisible(caller, { table: target, by: target.key, keys }));
  const columns = [...to, ...theirs];
  const missing = (place: number): Error => atIndex(notFound(), entries[place]?.item.index);
  const links = zip(entries, rows).flatMap(([{ parent }, row], place) => {
    if (!row) throw missing(place);
    if (!parent.row) return [];
    const link = [...cellsOf(from, parent.row), ...cellsOf(target.key, row)];
    // Both sides may share a column, such as their tenant.
    if (columns.some((column, index) => !isSameValue(column, link[index], link[columns.indexOf(column)])))
      throw missing(place);
    return [link];
  });
  const unlinked =
    kind === 'create' || kind === 'connect'
      ? -1
      : (await storedBy(caller.session, join, columns, links)).indexOf(undefined);
  if (unlinked >= 0) throw missing(unlinked);
  return links;
}
