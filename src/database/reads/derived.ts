// Values that a statement works out for each row, and then sorts or groups by as if they were columns.

import { isSortable } from '../../../core/model/table-model.js';
import type { Cells, Policy, Visible } from '../policy/visible.js';
import { isRelated, presenceVia, visible } from '../policy/visible.js';
import type { Column, Relation, StoredType, Table } from '../schema/table.js';
import { documentOf, textQueryOf } from '../sql/search.js';
import { call, cast, type Expression } from '../sql/tree.js';

type Derivation =
  /** A column of the row that `path` leads to, or without one, the number of rows at its end. */
  | { readonly path: readonly Relation[]; readonly of?: Column }
  | { readonly search: string }
  | { readonly spelled: Column };

interface Derived extends Column {
  readonly derivation: Derivation;
}

/** Its name is that of no real column, and tells it from other derived ones. */
export function madeUp(owner: Table, name: string, kind: Column['kind'], stored: StoredType): Column {
  return {
    owner,
    member: name,
    name: `\0${name}`,
    quoted: '',
    label: `${owner.label}.${name}`,
    kind,
    type: stored.cast,
    stored,
    identifies: false,
  };
}

/** It is null where the path leads to no visible row. */
export function columnAt(owner: Table, path: readonly Relation[], of?: Column): Column {
  const name = [...path.map(({ member }) => member), of?.member ?? '#'].join('.');
  const base = madeUp(owner, name, 'Int', { family: 'integer', cast: 'bigint' });
  const derived: Derived = {
    ...base,
    ...(of && { kind: of.kind, values: of.values, identifies: of.identifies, label: of.label }),
    // The table may not be verified yet.
    get stored() {
      return (of ?? base).stored;
    },
    nullable: 'null',
    filter: path.every(({ filter }) => filter) && (!of || of.filter) ? name : undefined,
    derivation: { path, of },
  };
  return derived;
}

/**
 * What orders the rows of a table without a key, so that each is on one page. A hidden column must not, since the order would
 * tell of it. A table's rows have their places on disk. A view's are as good as the same if they are in all that clients see.
 */
export function tieBreakersOf(table: Table): Column[] {
  const shown = table.columns.filter(({ filter }) => filter);
  const place = (quoted: string): Column => ({
    ...madeUp(table, quoted, 'String', { family: 'text', cast: 'text' }),
    quoted,
  });
  const own = shown.map((column) => (isSortable(column) ? column : textOf(column)));
  if (!table.isView && !table.model.view) return [...own, place('tableoid'), place('ctid')];
  const links = [...table.relations.values()].filter(({ filter, onDelete }) => filter && onDelete);
  return [
    ...own,
    ...links.flatMap((relation) => relation.target.key.map((column) => columnAt(table, [relation], column))),
  ];
}

export function rankOf(table: Table, search: string): Column {
  const derived: Derived = {
    ...madeUp(table, 'rank', 'Float', { family: 'float4', cast: 'real' }),
    filter: 'rank',
    derivation: { search },
  };
  return derived;
}

/** The text of a list or of JSON, which unlike those can always be sorted. */
export function textOf(column: Column): Column {
  const derived: Derived = {
    ...madeUp(column.owner, `${column.member} as text`, 'String', { family: 'text', cast: 'text' }),
    nullable: 'null',
    derivation: { spelled: column },
  };
  return derived;
}

function derivationOf(column: Column | Derived): Derivation | undefined {
  return 'derivation' in column ? column.derivation : undefined;
}

/** The tables and the real columns whose rules decide these columns. */
export function reachedBy(columns: readonly Column[]): { tables: Table[]; columns: Column[] } {
  const reached = { tables: [] as Table[], columns: [] as Column[] };
  for (const column of columns) {
    const derivation = derivationOf(column) ?? { path: [], of: column };
    if ('spelled' in derivation) reached.columns.push(derivation.spelled);
    if (!('path' in derivation)) continue;
    for (const { target, through } of derivation.path) reached.tables.push(target, ...(through ? [through.table] : []));
    if (derivation.of) reached.columns.push(derivation.of);
  }
  return reached;
}

/** The same row, in which derived columns can be named too. */
export function withDerived(row: Visible, policy: Policy): Visible {
  const cell = (column: Column): Expression => {
    const derivation = derivationOf(column);
    if (!derivation) return row.cell(column);
    if ('spelled' in derivation) return cast(row.cell(derivation.spelled), 'text');
    if ('path' in derivation) return along(derivation.path, derivation.of, row, policy);
    return call('ts_rank', documentOf(column.owner, row.cell), textQueryOf(column.owner, derivation.search));
  };
  return { ...row, cell };
}

function along(
  [relation, ...rest]: readonly Relation[],
  of: Column | undefined,
  row: Cells,
  policy: Policy,
): Expression {
  if (!relation) return of ? row.cell(of) : call('count');
  const related = visible(relation.target, policy, presenceVia(relation));
  const where = isRelated(relation, related, relation.from.map(row.cell), policy);
  // A view may have its key twice.
  return {
    kind: 'subquery',
    as: 'value',
    query: { kind: 'select', columns: [along(rest, of, related, policy)], from: [related.source], where, limit: 1 },
  };
}
