import type { Location } from '../../../core/diagnostics/location.js';
import type { InputFieldModel, NamedRef, TypeRef } from '../../../core/model/field-model.js';
import type { Mapping } from '../types/mapping.js';
import { wellNamed } from '../types/naming.js';
import { generate, inputField, listOf, named, operandRef, optional, tableTypeName } from './generated-types.js';
import { orderRef } from './orders.js';
import type { ColumnDraft, TableDraft } from './table-draft.js';

/** `TicketWhere`: the vocabulary of `where`, over what clients may see. */
export function whereRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { at } = table;
  const name = `${tableTypeName(table)}Where`;
  return generate(mapping.types, name, `where ${table.id}`, at, async () => {
    const fields: InputFieldModel[] = [];
    for (const column of table.columns.values()) {
      const { filter, member } = column.model;
      if (filter)
        fields.push(
          inputField(column.member?.at ?? at, filter, optional(await operatorsRef(mapping, table, column)), member),
        );
    }
    for (const { model, target, isMany, at: place } of table.relations.values()) {
      if (model?.filter && target)
        fields.push(
          inputField(place, model.filter, optional((isMany ? listWhereRef : whereRef)(mapping, target)), model.member),
        );
    }
    const self = named(name);
    const logic = [
      ...['AND', 'OR'].map((word) => inputField(at, word, optional(listOf(self)))),
      inputField(at, 'NOT', optional(self)),
      {
        ...inputField(at, 'isNull', optional(named('Boolean'))),
        description: 'On a relation: whether it leads to no row.',
      },
    ];
    return {
      kind: 'input',
      name,
      at,
      filters: 'row',
      fields: wellNamed(mapping.diagnostics, name, [...fields, ...logic]),
    };
  });
}

function listWhereRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { at } = table;
  const name = `${tableTypeName(table)}ListWhere`;
  return generate(mapping.types, name, `rows ${table.id}`, at, () => ({
    kind: 'input',
    name,
    at,
    filters: 'rows',
    fields: ['some', 'every', 'none'].map((word) => inputField(at, word, optional(whereRef(mapping, table)))),
  }));
}

async function operatorsRef(mapping: Mapping, table: TableDraft, column: ColumnDraft): Promise<NamedRef> {
  const { list, kind } = column.model;
  const at = column.member?.at ?? table.at;
  const value = await operandRef(mapping, table, column);
  const name = `${value.name}${list ? 'List' : ''}Filter`;
  const each = (words: string, type: TypeRef): InputFieldModel[] =>
    words.split(' ').map((word) => inputField(at, word, optional(type)));
  const comparing = [
    ...each('equals not', value),
    ...each('in notIn', listOf(value)),
    ...(kind === 'enum' || kind === 'Boolean' ? [] : each('lt lte gt gte', value)),
    ...(value.name === 'String'
      ? [...each('contains startsWith endsWith', value), ...each('ignoreCase', named('Boolean'))]
      : []),
  ];
  const fields = [
    ...(kind === 'Bytes'
      ? []
      : kind !== 'JSON'
        ? list
          ? each('has', value)
          : comparing
        : list
          ? []
          : [...each('contains', value), ...each('hasKey', named('String'))]),
    ...each('isNull', named('Boolean')),
  ];
  return generate(mapping.types, name, 'filter', at, () => ({ kind: 'input', name, at, filters: 'column', fields }));
}

export function whereArgument(mapping: Mapping, table: TableDraft, at: Location): InputFieldModel {
  return inputField(at, 'where', optional(whereRef(mapping, table)));
}

/** The arguments of a table's connection, at the root and on a `Many`. */
export function pageArguments(mapping: Mapping, table: TableDraft, at: Location): InputFieldModel[] {
  const order = orderRef(mapping, table);
  const scalars = { first: 'Int', after: 'String', last: 'Int', before: 'String', offset: 'Int' };
  return [
    whereArgument(mapping, table, at),
    ...(table.search
      ? [
          {
            ...inputField(at, 'search', optional(named('String'))),
            description: 'Words, "a phrase", or, and -excluded. The best match comes first, unless orderBy is given.',
          },
        ]
      : []),
    ...(order ? [inputField(at, 'orderBy', optional(listOf(order)))] : []),
    ...Object.entries(scalars).map(([name, type]) => inputField(at, name, optional(named(type)))),
  ];
}
