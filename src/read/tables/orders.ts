import type { Location } from '../../../core/diagnostics/location.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import { isSortable } from '../../../core/model/table-model.js';
import type { Mapping } from '../types/mapping.js';
import type { TypeTable } from '../types/type-table.js';
import { enumRef, oneOfRef, tableTypeName } from './generated-types.js';
import type { TableDraft } from './table-draft.js';

/** `TicketOrder`. Undefined when clients may sort by nothing. */
export function orderRef(mapping: Mapping, table: TableDraft): NamedRef | undefined {
  const { types } = mapping;
  const { at } = table;
  if (!canSort(table, new Set())) return undefined;
  const name = types.freeName(`${tableTypeName(table)}Order`, `generated order ${table.id}`);
  return oneOfRef(types, name, `order ${table.id}`, at, () => [
    ...sortableOf(table).map((field) => ({ name: field, type: directionRef(types, at) })),
    ...[...table.relations.values()].flatMap(({ model, target, isMany }) => {
      const type = model?.filter && target && (isMany ? countOrderRef(types, at) : orderRef(mapping, target));
      return type && model.filter ? { name: model.filter, type } : [];
    }),
  ]);
}

function sortableOf({ columns }: TableDraft): string[] {
  return [...columns.values()].flatMap(({ model }) => (model.filter && isSortable(model) ? model.filter : []));
}

function canSort(table: TableDraft, seen: Set<TableDraft>): boolean {
  return (
    sortableOf(table).length > 0 ||
    [...table.relations.values()].some(
      ({ model, target, isMany }) =>
        model?.filter && target && (isMany || (!seen.has(target) && canSort(target, seen.add(target)))),
    )
  );
}

export function directionRef(types: TypeTable, at: Location): NamedRef {
  return enumRef(types, types.freeName('SortDirection', 'generated enum asc,desc'), ['asc', 'desc'], at);
}

function countOrderRef(types: TypeTable, at: Location): NamedRef {
  const name = types.freeName('RelationCountOrder', 'generated count order');
  return oneOfRef(types, name, 'count order', at, () => [{ name: 'count', type: directionRef(types, at) }]);
}
