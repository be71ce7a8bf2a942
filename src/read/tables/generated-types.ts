import type { Location } from '../../../core/diagnostics/location.js';
import type { InputFieldModel, NamedRef, TypeRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { NamedTypeModel } from '../../../core/model/model.js';
import { typeNameOf } from '../classes/class-info.js';
import type { Mapping } from '../types/mapping.js';
import { siteOf } from '../types/site.js';
import { typeRef } from '../types/type-refs.js';
import type { TypeTable } from '../types/type-table.js';
import type { ColumnDraft, TableDraft } from './table-draft.js';
import { graphqlNameOf } from './table-draft.js';

export const named = (name: string): NamedRef => ({ kind: 'named', name });
export const listOf = (of: TypeRef): TypeRef => ({ kind: 'list', of });
export const optional = (type: TypeRef): TypeRef => ({ ...type, nullable: 'undefined' });

/** A generated argument or input field. */
export function inputField(at: Location, name: string, type: TypeRef, member = name): InputFieldModel {
  return { name, at, type, member };
}

const OF_ALL_TABLES = ['filter', 'count order'];

/** Declares a type that this package makes. `identity` tells it from another of the same name. */
export function generate(
  types: TypeTable,
  name: string,
  identity: string,
  at: Location,
  read: () => NamedTypeModel | Promise<NamedTypeModel>,
): NamedRef {
  const marked = async (): Promise<NamedTypeModel> => {
    const type = await read();
    const isOfTable =
      type.kind === 'object' ? type.shareable : type.kind !== 'enum' && !OF_ALL_TABLES.includes(identity);
    return isOfTable ? { ...type, isOfTable } : type;
  };
  return types.declare({ name, identity: `generated ${identity}`, at, read: marked }, { label: name, at, hint: name });
}

/** An enum whose names are its values in capitals. */
export function enumRef(types: TypeTable, name: string, words: readonly string[], at: Location): NamedRef {
  const values = words.map((value) => ({ name: value.toUpperCase(), at, value }));
  return generate(types, name, `enum ${words}`, at, () => ({ kind: 'enum', name, at, values }));
}

/** An input with exactly one of its fields, which arrives under its `member`. */
export function oneOfRef(
  types: TypeTable,
  name: string,
  identity: string,
  at: Location,
  fields: () => readonly { readonly name: string; readonly member?: string; readonly type: TypeRef }[],
): NamedRef {
  return generate(types, name, identity, at, () => ({
    kind: 'oneOf',
    name,
    at,
    keyed: true,
    fields: fields().map((field) => ({ ...field, at, type: optional(field.type) })),
  }));
}

export function tableTypeName({ info, name }: TableDraft): string {
  return info ? typeNameOf(info) : name;
}

/** The GraphQL type in which clients send a value of the column. */
export async function columnRef(
  mapping: Mapping,
  table: TableDraft,
  { member, model, refersTo }: ColumnDraft,
  isStored = false,
): Promise<TypeRef> {
  if (!member)
    return refersTo && model.kind === 'enum'
      ? columnRef(mapping, table, refersTo, isStored)
      : { kind: 'named', name: 'ID', numeric: model.kind === 'Int' || undefined };
  const site = siteOf({ name: tableTypeName(table), at: table.at }, graphqlNameOf(member), member, member.read);
  return { ...(await typeRef(mapping, member.type, { ...site, isStored }, 'input')), nullable: undefined };
}

/** The same, where a value that the column cannot hold finds nothing, and is no error. */
export async function operandRef(mapping: Mapping, table: TableDraft, column: ColumnDraft): Promise<NamedRef> {
  return named(innermost(await columnRef(mapping, table, column, true)).name);
}
