import type { Location } from '../../../core/diagnostics/location.js';
import { present } from '../../../core/language/invariants.js';
import type { FieldModel, NamedRef, TypeRef } from '../../../core/model/field-model.js';
import {
  AGGREGATES,
  type Aggregate,
  BUCKETS,
  canAggregate,
  isDate,
  isSortable,
  namingPlace,
} from '../../../core/model/table-model.js';
import { typeNameOf } from '../classes/class-info.js';
import { nearest, onMember } from '../classes/class-marks.js';
import type { Mapping } from '../types/mapping.js';
import { wellNamed } from '../types/naming.js';
import { scalarRef } from '../types/scalars.js';
import { whereArgument } from './filters.js';
import {
  enumRef,
  generate,
  inputField,
  listOf,
  named,
  oneOfRef,
  operandRef,
  optional,
  tableTypeName,
} from './generated-types.js';
import { directionRef } from './orders.js';
import type { CrudUse, GeneratedField } from './read-fields.js';
import type { ColumnDraft, RelationDraft, TableDraft } from './table-draft.js';

/** `invoicesAggregate`, and `invoicesGrouped` unless there is nothing to group by. */
export function aggregateFieldsOf(mapping: Mapping, { table, at, plural }: CrudUse): GeneratedField[] {
  const name = tableTypeName(table);
  const where = whereArgument(mapping, table, at);
  const whole: GeneratedField = {
    operation: 'query',
    name: `${plural}Aggregate`,
    description: `The count and the aggregates of ${name} rows.`,
    type: aggregateRef(mapping, table),
    arguments: [where],
    generated: { table: table.id, action: 'aggregate', by: [] },
  };
  if (groupablesOf(table).length === 0) return [whole];
  const fields = async (): Promise<FieldModel[]> => [
    property(at, 'key', groupKeyRef(mapping, table)),
    ...measureFields(mapping, table),
  ];
  const grouped: GeneratedField = {
    operation: 'query',
    name: `${plural}Grouped`,
    description: `The groups of ${name} rows, in the order of their keys unless asked.`,
    type: listOf(objectRef(mapping, table, groupWordOf(mapping, table), fields)),
    arguments: [
      inputField(at, 'by', listOf(groupByRef(mapping, table))),
      where,
      {
        ...inputField(at, 'timeZone', optional(named('String'))),
        description: 'Where days begin, such as Europe/Oslo. By default UTC.',
      },
      inputField(at, 'orderBy', optional(listOf(groupOrderRef(mapping, table)))),
      inputField(at, 'first', optional(named('Int'))),
    ],
    generated: { table: table.id, action: 'groups', by: [] },
  };
  return [whole, grouped];
}

/** `InvoiceAggregate`. */
export function aggregateRef(mapping: Mapping, table: TableDraft): NamedRef {
  return objectRef(mapping, table, 'Aggregate', async () => measureFields(mapping, table));
}

/** `User` beside `UserGroup` is a common pair, and the second keeps its name and those of its own types. */
function groupWordOf({ classes }: Mapping, table: TableDraft): string {
  return classes.all.some((info) => typeNameOf(info) === `${tableTypeName(table)}Group`) ? 'RowGroup' : 'Group';
}

function property(at: Location, name: string, type: TypeRef, member = name): FieldModel {
  return { name, at, type, source: { kind: 'property', member } };
}

/** Its values come from visible rows alone, so it needs no rule of its own. */
function objectRef(
  { types, diagnostics }: Mapping,
  table: TableDraft,
  suffix: string,
  fields: () => Promise<FieldModel[]>,
): NamedRef {
  const [name, { at }] = [tableTypeName(table) + suffix, table];
  return generate(types, name, `${suffix} ${table.id}`, at, async () => ({
    kind: 'object',
    name,
    at,
    origins: [],
    interfaces: [],
    unrestricted: true,
    shareable: true,
    fields: wellNamed(diagnostics, name, await fields()),
  }));
}

/** The members that clients may filter by, but for those that they see as an `ID`. */
function measurableBy(aggregate: Aggregate, { columns }: TableDraft): ColumnDraft[] {
  return [...columns.values()].filter(
    ({ model, member }) =>
      model.filter && canAggregate(aggregate, model) && !nearest(onMember(member?.marks ?? []), 'id'),
  );
}

/** `sum` shares its types with `avg`, and `min` with `max`. */
const SUFFIXES: Readonly<Record<Aggregate, string>> = { sum: 'Sums', avg: 'Sums', min: 'Extremes', max: 'Extremes' };

function measureFields(mapping: Mapping, table: TableDraft): FieldModel[] {
  const { at } = table;
  const measures = AGGREGATES.flatMap((aggregate) => {
    const [columns, suffix] = [measurableBy(aggregate, table), SUFFIXES[aggregate]];
    const fields = async (): Promise<FieldModel[]> => {
      const all: FieldModel[] = [];
      for (const column of columns) {
        const { filter, member, kind } = column.model;
        const type =
          suffix === 'Extremes'
            ? await operandRef(mapping, table, column)
            : scalarRef(
                mapping,
                { kind: 'scalar', name: kind === 'Float' ? kind : 'Decimal' },
                { label: table.label, at, hint: member },
                'output',
              );
        all.push(property(at, present(filter), optional(type), member));
      }
      return all;
    };
    return columns.length > 0 ? property(at, aggregate, objectRef(mapping, table, suffix, fields)) : [];
  });
  return [property(at, 'count', named('Int')), ...measures];
}

/** What clients may group by. `member` is a column's, or that of a `Ref` whose key they can read only through it. */
interface Groupable {
  readonly name: string;
  readonly member: string;
  /** Undefined where the key has the `Ref` alone. */
  readonly column?: ColumnDraft;
  readonly relations: readonly RelationDraft[];
}

function groupablesOf(table: TableDraft): Groupable[] {
  const links = [...table.relations.values()].flatMap((relation) => {
    const { model, target } = relation;
    if (!model?.onDelete || !model.filter || !target) return [];
    const place = namingPlace(model.to, target.key);
    const [holder, referred] = [
      table.columns.get(present(model.from[place])),
      target.columns.get(present(model.to[place])),
    ];
    return holder && referred ? { relation, name: model.filter, holder, referred } : [];
  });
  const own = [...table.columns.values()].flatMap((column): Groupable | [] => {
    const { filter, member } = column.model;
    const relations = links.flatMap(({ holder, relation }) => (holder === column ? relation : []));
    return filter && isSortable(column.model) ? { name: filter, member, column, relations } : [];
  });
  const through = links
    .filter(({ holder, referred }) => !holder.model.filter && referred.model.filter)
    .map(
      ({ relation, name, holder }): Groupable => ({
        member: relation.name,
        relations: [relation],
        ...(holder.member ? { name } : { name: `${name}Id`, column: holder }),
      }),
    );
  return [...own, ...through];
}

/** `InvoiceGroupKey`. */
function groupKeyRef(mapping: Mapping, table: TableDraft): NamedRef {
  return objectRef(mapping, table, `${groupWordOf(mapping, table)}Key`, async () => {
    const fields: FieldModel[] = [];
    for (const { name, member, column, relations } of groupablesOf(table)) {
      if (column) fields.push(property(table.at, name, optional(await operandRef(mapping, table, column)), member));
      for (const { at, model, target } of relations)
        fields.push({
          name: present(model?.filter),
          at,
          type: optional(named(tableTypeName(present(target)))),
          source: { kind: 'relation', member: present(model).member, table: table.id },
        });
    }
    return fields;
  });
}

/** `InvoiceGroupBy`. */
function groupByRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { types } = mapping;
  const { at } = table;
  return oneOfRef(types, `${tableTypeName(table)}${groupWordOf(mapping, table)}By`, `group by ${table.id}`, at, () =>
    groupablesOf(table).map(({ name, member, column }) => ({
      name,
      member,
      type:
        column?.model.filter && isDate(column.model)
          ? enumRef(types, 'DateGrouping', BUCKETS, at)
          : enumRef(types, 'ValueGrouping', ['value'], at),
    })),
  );
}

/** `InvoiceGroupOrder`. */
function groupOrderRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { types } = mapping;
  const [name, { at, id }] = [tableTypeName(table), table];
  const direction = directionRef(types, at);
  return oneOfRef(types, `${name}${groupWordOf(mapping, table)}Order`, `group order ${id}`, at, () => [
    { name: 'count', type: direction },
    ...AGGREGATES.flatMap((aggregate) => {
      const suffix = SUFFIXES[aggregate];
      const fields = measurableBy(aggregate, table).map(({ model }) => ({
        name: present(model.filter),
        member: model.member,
        type: direction,
      }));
      return fields.length > 0
        ? { name: aggregate, type: oneOfRef(types, `${name}${suffix}Order`, `${suffix} order ${id}`, at, () => fields) }
        : [];
    }),
  ]);
}
