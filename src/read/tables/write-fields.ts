import type { FieldModel } from '../../../core/model/model.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { WRITE_OPERATIONS } from '../../../core/values/where.js';
import { pascalCase } from '../classes/casing.js';
import type { Mapping } from '../types/mapping.js';
import { whereRef } from './filters.js';
import { generate, inputField, listOf, named, optional, tableTypeName } from './generated-types.js';
import type { CrudUse, GeneratedField } from './read-fields.js';
import { keyArguments, keyRef } from './read-fields.js';
import { updateRef, valuesRef } from './write-inputs.js';

/** The field for one row, and the one for many, which is all or nothing. */
export async function writeFieldsOf(
  mapping: Mapping,
  { table, at, singular, plural }: CrudUse,
  action: WriteOperation,
): Promise<GeneratedField[]> {
  const row = named(tableTypeName(table));
  const input = action === 'delete' ? [] : [inputField(at, 'input', valuesRef(mapping, table, action))];
  const key = action === 'create' ? [] : await keyArguments(mapping, table, at);
  const many = {
    create: () => inputField(at, 'inputs', listOf(valuesRef(mapping, table, 'create'))),
    update: () => inputField(at, 'updates', listOf(updateRef(mapping, table))),
    delete: () => inputField(at, 'ids', listOf(keyRef(mapping, table))),
  }[action]();
  const generated = { table: table.id, action, by: table.key };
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

export function watchFieldOf(mapping: Mapping, { table, at, singular }: CrudUse): GeneratedField {
  table.watched = true;
  const values = WRITE_OPERATIONS.map((value) => ({ name: `${value.toUpperCase()}D`, at, value }));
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
    arguments: [inputField(at, 'where', optional(whereRef(mapping, table)))],
    generated: { table: table.id, action: 'watch', by: table.key },
  };
}
