import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { itemAt } from '../../../core/language/invariants.js';
import type { NestedWrite } from '../../../core/marks/table-options.js';
import type { InputFieldModel, NamedRef } from '../../../core/model/field-model.js';
import { isReadOnly } from '../../../core/model/table-model.js';
import { docsOf } from '../checker/docs.js';
import { partsOf } from '../checker/syntax.js';
import { pascalCase } from '../classes/casing.js';
import { nearest, ofKind, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import type { Mapping } from '../types/mapping.js';
import { wellNamed } from '../types/naming.js';
import {
  columnRef,
  generate,
  inputField,
  listOf,
  named,
  operandRef,
  optional,
  tableTypeName,
} from './generated-types.js';
import { guardsOfColumn, guardsOfNested } from './link-guards.js';
import { refuseRelation } from './pairing.js';
import { keyRef } from './read-fields.js';
import type { ColumnDraft, RelationDraft, TableDraft } from './table-draft.js';
import { graphqlNameOf, isOpen, isUnwrapped } from './table-draft.js';

/** Whether a member's own declaration lets clients write it. */
function isWritable(member: Member, write: boolean | undefined): boolean {
  const own = onMember(member.marks);
  if (write === false || member.isReadonly || nearest(own, 'inputIgnore')) return false;
  const asksWrappers = !member.hidden && ofKind(own, 'field').some(({ mark }) => mark.write);
  return write === true || asksWrappers || isUnwrapped(member);
}

/** A mark on a `Ref` also leaves out the members that hold its key, but for a tenant that also begins the row's own key. */
export function isWritten(
  { relations, key, softDelete }: TableDraft,
  { model, member, settings }: ColumnDraft,
): boolean {
  if (
    model.member === softDelete ||
    model.generated ||
    model.computed ||
    model.version ||
    (member && !isWritable(member, settings.write))
  )
    return false;
  return [...relations.values()].every((relation) => {
    const from = relation.model?.onDelete === undefined ? [] : relation.model.from;
    // Where all of it begins the row's key, -1 takes its last member.
    const firstOwn = from.findIndex((each, index) => each !== key[index]);
    const holds = from.slice(firstOwn).includes(model.member);
    return !holds || !relation.member || isWritable(relation.member, undefined);
  });
}

/**
 * `CreateTicketInput`, `UpdateTicketInput` or `UpsertTicketInput`.
 *
 * @param parent For a nested create: the relation that supplies some of the members.
 */
export function valuesRef(
  mapping: Mapping,
  table: TableDraft,
  operation: 'create' | 'update' | 'upsert',
  parent?: RelationDraft,
): NamedRef {
  const { at } = table;
  const name = parent ? `${nestedStem(parent)}CreateInput` : `${pascalCase(operation)}${tableTypeName(table)}Input`;
  return generate(mapping.types, name, `${operation} ${table.id}`, at, async () => {
    const fields: InputFieldModel[] = [];
    for (const column of table.columns.values()) {
      const { member, version } = column.model;
      const isSupplied = operation === 'update' ? table.key.includes(member) : parent?.model?.to.includes(member);
      if (version && operation === 'update') fields.push(versionField(mapping.diagnostics, table, column));
      else if (!isSupplied && isWritten(table, column)) fields.push(await fieldOf(mapping, table, column, operation));
    }
    for (const relation of nestedIn(table))
      fields.push(
        inputField(
          relation.at,
          relation.member ? graphqlNameOf(relation.member) : relation.name,
          optional(nestedRef(mapping, relation)),
          relation.name,
        ),
      );
    if (fields.length === 0)
      mapping.diagnostics.report(
        at,
        problems['invalid-table'](
          table.label,
          `has no member that clients may ${operation}`,
          `Leave ${operation} out, or write that field by hand.`,
        ),
      );
    const validators = mapping.uses.validatorsIn(table.classMarks ?? []);
    // As for a `Partial`: the input's type says what must be sent, and the class's schema checks what was.
    const members = [...table.columns.values(), ...table.relations.values()].flatMap(({ member }) => member ?? []);
    const excused = validators && members.map(graphqlNameOf);
    return { kind: 'input', name, at, validators, excused, fields: wellNamed(mapping.diagnostics, name, fields) };
  });
}

function versionField(
  diagnostics: Diagnostics,
  { at, label }: TableDraft,
  { member, model, settings }: ColumnDraft,
): InputFieldModel {
  if (!model.filter && !settings.filter && !isOpen(member)) {
    const fault = 'is a version that clients may not see, though each update must name it';
    const remedy =
      'Show it without a wrapper or an override, or write the update by hand. If it is no secret, add filter: true.';
    diagnostics.report(at, problems['invalid-table'](`${label}.${model.member}`, fault, remedy));
  }
  return inputField(at, member ? graphqlNameOf(member) : model.member, named('Int'), model.member);
}

async function fieldOf(
  mapping: Mapping,
  table: TableDraft,
  column: ColumnDraft,
  operation: 'create' | 'update' | 'upsert',
): Promise<InputFieldModel> {
  const { model, member, refersTo } = column;
  const name = member ? graphqlNameOf(member) : model.member;
  model.write = name;
  const own = onMember(member?.marks ?? []);
  const hasDefault = model.default !== undefined || (member?.write && partsOf(member.write).initializer) !== undefined;
  const isValidated = member !== undefined && nearest([...own, ...(table.classMarks ?? [])], 'validate') !== undefined;
  // A key that names no row is not found, whatever it looks like. But a schema must see it as its member's type.
  const type = await (refersTo && !isValidated ? operandRef : columnRef)(mapping, table, column);
  return {
    ...inputField(
      member?.at ?? table.at,
      name,
      { ...type, nullable: model.nullable ? 'either' : operation === 'update' || hasDefault ? 'undefined' : undefined },
      model.member,
    ),
    description: docsOf(member?.read).description,
    validators: mapping.uses.validatorsIn(own),
    writeGuards: guardsOfColumn(mapping.uses, table, column, operation === 'create' ? operation : 'update'),
  };
}

/** The relations that a table's inputs write through. */
export function nestedIn({ relations }: TableDraft): RelationDraft[] {
  return [...relations.values()].filter(({ settings, model }) => model?.many && settings.write?.length);
}

/** `TicketUpdate`: a key, and what to change. */
export function updateRef(mapping: Mapping, table: TableDraft): NamedRef {
  const { at, id } = table;
  const name = `${tableTypeName(table)}Update`;
  const fields = (): InputFieldModel[] => [
    inputField(at, 'id', keyRef(mapping, table)),
    inputField(at, 'input', valuesRef(mapping, table, 'update')),
  ];
  return generate(mapping.types, name, `keyed update ${id}`, at, () => ({ kind: 'input', name, at, fields: fields() }));
}

function nestedStem({ owner, name }: RelationDraft): string {
  return tableTypeName(owner) + pascalCase(name);
}

function nestedRef(mapping: Mapping, relation: RelationDraft): NamedRef {
  const { at, target = relation.owner, settings, model } = relation;
  const name = `${nestedStem(relation)}Input`;
  const entryOf = (write: NestedWrite): NamedRef => {
    if (write === 'create') return valuesRef(mapping, target, write, model?.through ? undefined : relation);
    return (write === 'update' ? updateRef : keyRef)(mapping, target);
  };
  const fields = (): InputFieldModel[] =>
    [...new Set(settings.write)].map((write) => ({
      ...inputField(at, write, optional(listOf(entryOf(write)))),
      writeGuards: guardsOfNested(mapping.uses, relation, write),
    }));
  return generate(mapping.types, name, `nested ${relation.owner.id} ${relation.name}`, at, () => ({
    kind: 'input',
    name,
    at,
    fields: fields(),
  }));
}

/** Reports the nested writes that a relation lists and cannot have. */
export function checkNested(diagnostics: Diagnostics, tables: readonly TableDraft[], relation: RelationDraft): void {
  const { settings, model, target, member } = relation;
  const { write = [] } = settings;
  if (write.length === 0 || !model || !target) return;
  const refuse = (fault: string, remedy: string): void => refuseRelation(diagnostics, relation, fault, remedy);
  const keys = model.through ? [] : model.to.flatMap((each) => target.columns.get(each) ?? []);
  const links = write.includes('connect') || write.includes('disconnect');
  if (!model.many)
    refuse(
      'lists nested writes, which only a Many takes',
      'Write the member that holds the key, or the other row by a field of its own.',
    );
  else if (isReadOnly(relation.owner) || isReadOnly(itemAt(tables, model.through?.table) ?? target))
    refuse('lists nested writes, but a view or a table without a key is read-only', 'Leave them out.');
  else if (member && !isWritable(member, undefined))
    refuse(
      'lists nested writes, but is hidden, readonly or has a wrapper',
      'Remove one or the other. To have writes ask a wrapper, add @Field({ write: true }). An input of your own can be an Omit of the class.',
    );
  else if (itemAt(tables, model.through?.table)?.info)
    refuse('lists nested writes, but its join table has a class', 'Write that class, under its own rules.');
  else if (
    links &&
    keys.length > 0 &&
    !keys.some((key) => isWritten(target, key) && !target.key.includes(key.model.member))
  )
    refuse(
      `lists connect or disconnect, but clients may not change which ${relation.owner.label} a ${target.label} has`,
      'Leave them out.',
    );
  else if (
    (write.includes('connect') || write.includes('create')) &&
    keys.some((key) => nearest(onMember(key.member?.marks ?? []), 'validate'))
  )
    refuse(
      `lists connect or create, which would go around the @Validate on the key in ${target.label}`,
      'Check the key in a @Before hook instead, or leave them out.',
    );
  else if (write.includes('disconnect') && keys.length > 0 && !keys.some((key) => key.model.nullable))
    refuse(
      `lists disconnect, but a ${target.label} requires its ${relation.owner.label}`,
      'Use delete, or make the Ref optional.',
    );
}
