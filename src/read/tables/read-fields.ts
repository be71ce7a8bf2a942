import type { Location } from '../../../core/diagnostics/location.js';
import { isClass } from '../../../core/language/classes.js';
import type { CrudOptions } from '../../../core/marks/table-options.js';
import type { InputFieldModel, NamedRef, TypeRef } from '../../../core/model/field-model.js';
import type { Operation } from '../../../core/model/model.js';
import type { GeneratedModel } from '../../../core/model/table-model.js';
import { isSortable } from '../../../core/model/table-model.js';
import { pascalCase } from '../classes/casing.js';
import { connectionRef } from '../types/connections.js';
import type { Mapping } from '../types/mapping.js';
import { pageArguments } from './filters.js';
import { generate, inputField, listOf, named, operandRef, tableTypeName } from './generated-types.js';
import type { TableDraft } from './table-draft.js';
import { graphqlNameOf, tableModelOf } from './table-draft.js';

/** A field of `@Crud`, before it is given its folder, its wrappers and the decorator's own arguments. */
export interface GeneratedField {
  readonly operation: Operation;
  readonly name: string;
  readonly description: string;
  readonly type: TypeRef;
  readonly arguments: readonly InputFieldModel[];
  readonly generated: GeneratedModel;
}

/** One use of `@Crud`. */
export interface CrudUse {
  readonly table: TableDraft;
  readonly at: Location;
  readonly singular: string;
  readonly plural: string;
  readonly upsertBy?: readonly string[];
}

export async function readFieldsOf(
  mapping: Mapping,
  { table, at, singular, plural }: CrudUse,
): Promise<GeneratedField[]> {
  const name = tableTypeName(table);
  const [row, rowOrNull] = [named(name), { ...named(name), nullable: 'either' } as const];
  const field = (
    called: string,
    description: string,
    type: TypeRef,
    args: readonly InputFieldModel[],
    action: GeneratedModel['action'],
    by = table.key,
  ): GeneratedField => ({
    operation: 'query',
    name: called,
    description,
    type,
    arguments: args,
    generated: { table: table.id, action, by },
  });
  const fields =
    table.key.length === 0
      ? []
      : [
          field(singular, `The ${name} with this key.`, rowOrNull, await keyArguments(mapping, table, at), 'one'),
          field(
            `${plural}ById`,
            `The ${name} for each key, in order, or null.`,
            listOf(rowOrNull),
            [inputField(at, 'ids', listOf(keyRef(mapping, table)))],
            'each',
          ),
        ];
  for (const members of tableModelOf(table).unique) {
    const columns = members.map((member) => table.columns.get(member)?.model);
    const names = columns.flatMap(
      (column) => (column && isSortable(column) && column.restricted !== 'read' && column.filter) || [],
    );
    if (names.length < members.length) continue;
    const args = await memberArguments(mapping, table, members, at);
    fields.push(
      field(
        `${singular}By${names.map(pascalCase).join('And')}`,
        `The ${name} with this ${names.join(' and ')}.`,
        rowOrNull,
        args,
        'one',
        members,
      ),
    );
  }
  const page = connectionRef(mapping, row, { label: plural, at, hint: name });
  return [
    ...fields,
    field(plural, `A page of ${name} rows: 100 unless asked.`, page, pageArguments(mapping, table, at), 'page'),
  ];
}

/** `id`, or one argument for each member of a composite key. */
export async function keyArguments(mapping: Mapping, table: TableDraft, at: Location): Promise<InputFieldModel[]> {
  const [only, ...others] = table.key;
  return others.length === 0
    ? [inputField(at, 'id', named('ID'), only)]
    : memberArguments(mapping, table, table.key, at);
}

/** A key as one value: `ID`, or `TicketKey` if it is composite. */
export function keyRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { at, key, id } = table;
  if (key.length === 1) return named('ID');
  const name = `${tableTypeName(table)}Key`;
  return generate(mapping.types, name, `key ${id}`, at, async () => ({
    kind: 'input',
    name,
    at,
    fields: await memberArguments(mapping, table, key, at),
  }));
}

async function memberArguments(
  mapping: Mapping,
  table: TableDraft,
  members: readonly string[],
  at: Location,
): Promise<InputFieldModel[]> {
  const args: InputFieldModel[] = [];
  for (const member of members) {
    const column = table.columns.get(member);
    if (column)
      args.push(
        inputField(
          at,
          column.member ? graphqlNameOf(column.member) : member,
          await operandRef(mapping, table, column),
          member,
        ),
      );
  }
  return args;
}

/** The class that `of` names, itself or through `() => Class`. */
export function crudTargetOf({ of }: CrudOptions): unknown {
  return typeof of === 'function' && !isClass(of) ? of() : of;
}
