import type { CrudOptions } from '../../../core/marks/table-options.js';
import type { FieldModel } from '../../../core/model/field-model.js';
import type { WriteAction } from '../../../core/model/table-model.js';
import { canUpsertBy, isReadOnly } from '../../../core/model/table-model.js';
import { WRITE_OPERATIONS } from '../../../core/values/where.js';
import { pascalCase } from '../classes/casing.js';
import { connectionRef } from '../types/connections.js';
import type { Mapping } from '../types/mapping.js';
import { pageArguments, whereArgument } from './filters.js';
import { generate, inputField, listOf, named, optional, tableTypeName } from './generated-types.js';
import type { CrudUse, GeneratedField } from './read-fields.js';
import { keyArguments, keyRef } from './read-fields.js';
import type { TableDraft } from './table-draft.js';
import { isWritten, updateRef, valuesRef } from './write-inputs.js';

/** The field for one row, and the one for many, which is all or nothing. */
export async function writeFieldsOf(
  mapping: Mapping,
  { table, at, singular, plural, upsertBy = [] }: CrudUse,
  action: Exclude<WriteAction, 'restore'>,
): Promise<GeneratedField[]> {
  const row = named(tableTypeName(table));
  const input = action === 'delete' ? [] : [inputField(at, 'input', valuesRef(mapping, table, action))];
  const key = action === 'create' || action === 'upsert' ? [] : await keyArguments(mapping, table, at);
  const many = {
    create: () => inputField(at, 'inputs', listOf(valuesRef(mapping, table, 'create'))),
    upsert: () => inputField(at, 'inputs', listOf(valuesRef(mapping, table, 'upsert'))),
    update: () => inputField(at, 'updates', listOf(updateRef(mapping, table))),
    delete: () => inputField(at, 'ids', listOf(keyRef(mapping, table))),
  }[action]();
  const generated = { table: table.id, action, by: action === 'upsert' ? upsertBy : table.key };
  const verb = `${pascalCase(action)}s`;
  return [
    {
      operation: 'mutation',
      name: action + pascalCase(singular),
      description: `${verb} one ${row.name}.`,
      type: row,
      arguments: [...key, ...input],
      generated,
    },
    {
      operation: 'mutation',
      name: action + pascalCase(plural),
      description: `${verb} all of these ${row.name} rows, or none.`,
      type: listOf(row),
      arguments: [many],
      generated: { ...generated, bulk: true },
    },
  ];
}

/** The field that brings a softly deleted row back, and the one that lists those rows. */
export async function restoreFieldsOf(
  mapping: Mapping,
  { table, at, singular, plural }: CrudUse,
): Promise<GeneratedField[]> {
  const row = named(tableTypeName(table));
  const generated = { table: table.id, by: table.key };
  return [
    {
      operation: 'mutation',
      name: `restore${pascalCase(singular)}`,
      description: `Restores one deleted ${row.name}.`,
      type: row,
      arguments: await keyArguments(mapping, table, at),
      generated: { ...generated, action: 'restore' },
    },
    {
      operation: 'query',
      name: `deleted${pascalCase(plural)}`,
      description: `A page of the deleted ${row.name} rows that the caller could restore: 100 unless asked.`,
      type: connectionRef(mapping, row, { label: plural, at, hint: row.name }),
      arguments: pageArguments(mapping, table, at),
      generated: { ...generated, action: 'deleted' },
    },
  ];
}

/** Why a table cannot have the operations that `@Crud` lists, and the remedy. */
export function faultOfCrud(
  table: TableDraft,
  { operations = [], upsertBy }: CrudOptions,
): [fault: string, remedy: string] | undefined {
  const writing = isReadOnly(table) ? operations.find((each) => each !== 'read' && each !== 'aggregate') : undefined;
  if (writing) return [`lists ${writing}, but a view or a table without a key is read-only`, 'Leave it out.'];
  if (operations.includes('restore') && table.softDelete === undefined)
    return [
      'lists restore, but its rows are deleted for good',
      "Add @Table({ softDelete: 'deletedAt' }), or leave it out.",
    ];
  if (operations.includes('upsert') !== (upsertBy !== undefined))
    return ['has one of upsert and upsertBy without the other', 'Give it both.'];
  if (upsertBy && !canUpsertBy(table, upsertBy))
    return [
      `upserts by ${upsertBy.join(', ')}, which is no unique list of ${table.label} and no part of one`,
      'Make it unique, with or without the tenant.',
    ];
  const unsent = upsertBy?.find((member) => {
    const column = table.columns.get(member);
    return !column || !isWritten(table, column);
  });
  return unsent === undefined
    ? undefined
    : [`upserts by ${unsent}, which clients cannot send`, 'Leave it out of upsertBy, or let clients write it.'];
}

export function watchFieldOf(mapping: Mapping, { table, at, singular }: CrudUse): GeneratedField {
  table.watched = true;
  const values = [...WRITE_OPERATIONS, 'remove'].map((value) => ({ name: `${value.toUpperCase()}D`, at, value }));
  const kind = generate(mapping.types, 'ChangeKind', 'kinds', at, () => ({
    kind: 'enum',
    name: 'ChangeKind',
    at,
    values,
  }));
  const node = named(tableTypeName(table));
  const name = `${node.name}Change`;
  const fields = Object.entries({ kind, node }).map(
    ([member, type]): FieldModel => ({ name: member, at, type, source: { kind: 'property', member } }),
  );
  return {
    operation: 'subscription',
    name: `${singular}Changed`,
    description: `Each change to a ${node.name}, once it is committed.`,
    type: generate(mapping.types, name, `change ${table.id}`, at, () => ({
      kind: 'object',
      name,
      at,
      origins: [],
      interfaces: [],
      fields,
    })),
    arguments: [
      whereArgument(mapping, table, at),
      {
        ...inputField(at, 'leaving', optional(named('Boolean'))),
        description: 'Also gives REMOVED, when an update takes a row out of the filter or out of sight.',
      },
    ],
    generated: { table: table.id, action: 'watch', by: table.key },
  };
}
