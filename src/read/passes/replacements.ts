// `@Field({ override: true })`. The value that is replaced must show nowhere: in no subclass, no copy and no filter.

import { isDeepStrictEqual } from 'node:util';
import { problems } from '../../../core/diagnostics/problems.js';
import { present } from '../../../core/language/invariants.js';
import type { Mark } from '../../../core/marks/marks.js';
import { isColumnRule, marksOf } from '../../../core/marks/marks.js';
import type { InputValueModel } from '../../../core/model/field-model.js';
import { argumentsOf, type FieldModel, type MarkRef, type ParameterModel } from '../../../core/model/field-model.js';
import { hasOutputFields, type ObjectModel } from '../../../core/model/model.js';
import { typeNameOf } from '../classes/class-info.js';
import { tableTypeName } from '../tables/generated-types.js';
import type { TableDraft } from '../tables/table-draft.js';
import { marksBehind } from '../tables/table-draft.js';
import { wellNamed } from '../types/naming.js';
import type { Draft, Extension } from './draft.js';

/** The extensions that override a field of this type: its own, or one of a type that it extends, implements or is made from. */
function overridesOf(
  { extensions, types, lineages, classes }: Draft,
  type: Pick<ObjectModel, 'name' | 'origins'>,
): Extension[] {
  const all = [...new Set(extensions.values())].filter(({ isOverride }) => isOverride);
  if (all.length === 0) return all;
  const made = type.origins.flatMap((id) => classes.all[id] ?? []).flatMap((info) => [info, ...info.parents]);
  const lineage = lineages.get(type.name);
  const names = [
    type.name,
    ...types.among(lineage?.parents),
    ...types.among(lineage?.supertypes),
    ...made.map(typeNameOf),
  ];
  return all.filter(({ target }) => names.includes(target));
}

function memberReplacedBy({ types }: Draft, { target, field }: Extension): string | undefined {
  const type = types.get(target);
  return type && hasOutputFields(type) ? type.fields.find(({ name }) => name === field.name)?.source.member : undefined;
}

/** A filter, an order or an aggregate would tell of the stored value. The checks of tables then take the member as guarded. */
export function closeReplacedColumns(draft: Draft, table: TableDraft): void {
  const type = draft.types.get(tableTypeName(table));
  const replaced = type && hasOutputFields(type) ? overridesOf(draft, type) : [];
  for (const { model, member } of [...table.columns.values(), ...table.relations.values()]) {
    const extension =
      model &&
      replaced.find((each) => each.field.name === model.filter || memberReplacedBy(draft, each) === model.member);
    if (!extension) continue;
    model.filter = undefined;
    if (member) member.isReplaced = true;
  }
}

export function replaceFields(draft: Draft): void {
  const { types, diagnostics, extensions } = draft;
  for (const { target, field, isOverride } of extensions.values()) {
    const type = types.get(target);
    if (!isOverride || !type || !hasOutputFields(type) || type.fields.some(({ name }) => name === field.name)) continue;
    const remedy = `${target} has no field ${field.name} to override. Give the method the name of one, or leave out override.`;
    diagnostics.report(
      field.at,
      problems['misplaced-decorator']('@Field({ override: true })', `${target}.${field.name}`, remedy),
    );
  }
  // Read before anything is replaced. A subclass may show that member under another name.
  const members = new Map([...extensions.values()].map((each) => [each, memberReplacedBy(draft, each)]));
  for (const type of types.list().filter(hasOutputFields)) {
    const all = overridesOf(draft, type);
    if (all.length === 0) continue;
    // Two for one field are reported as any two of one name.
    const chosen = new Set(
      wellNamed(
        diagnostics,
        type.name,
        all.map(({ field }) => field),
      ),
    );
    const replace = (old: FieldModel): FieldModel => {
      const extension = all.find(
        (each) => chosen.has(each.field) && (each.field.name === old.name || members.get(each) === old.source.member),
      );
      return extension ? replacement(draft, old, extension) : old;
    };
    types.set({ ...type, fields: type.fields.map(replace) });
  }
}

function replacement(draft: Draft, old: FieldModel, extension: Extension): FieldModel {
  const { classes, uses, tables, extensions } = draft;
  const { field, onClass, around } = extension;
  const markAt = ([id, index]: MarkRef): Mark => present(marksOf(present(classes.all[id]).runtime)[index]);
  const joined = (...lists: readonly (readonly MarkRef[] | undefined)[]): MarkRef[] | undefined => {
    const refs = [...new Map(lists.flatMap((list = []) => list).map((ref) => [markAt(ref), ref])).values()];
    return refs.length > 0 ? refs : undefined;
  };
  const relation =
    old.source.kind === 'relation' ? tables[old.source.table]?.relations.get(old.source.member) : undefined;
  const wrappers = joined(
    old.wrappers,
    relation && uses.wrappersOf(marksBehind(relation), []),
    uses.wrappersOf(onClass, around),
  );

  checkArgumentsKept(draft, old, extension);
  const guarded = <T extends InputValueModel>(argument: T): T => {
    const before = argumentsOf(old).find(({ name }) => name === argument.name);
    return {
      ...argument,
      validators: joined(before?.validators, argument.validators),
      writeGuards: joined(before?.writeGuards, argument.writeGuards),
    };
  };
  const withGuards = (parameter: ParameterModel): ParameterModel =>
    'arguments' in parameter
      ? { ...parameter, arguments: parameter.arguments.map(guarded) }
      : parameter.kind === 'argument'
        ? guarded(parameter)
        : parameter;
  const source =
    field.source.kind === 'extension'
      ? { ...field.source, parameters: field.source.parameters.map(withGuards) }
      : field.source;
  extensions.set(source, extension);
  const hasRule = old.wrappers?.some((ref) => isColumnRule(markAt(ref)));
  return {
    ...field,
    name: old.name,
    source,
    description: field.description ?? old.description,
    deprecation: field.deprecation ?? old.deprecation,
    type: hasRule ? { ...field.type, nullable: 'either' } : field.type,
    directives: joined(old.directives, field.directives),
    wrappers,
    replaces: old.source.member,
  };
}

/** Guards and validators follow an argument by its name, and a guard is not asked about the default. */
function checkArgumentsKept({ diagnostics }: Draft, old: FieldModel, { target, field }: Extension): void {
  const refuse = (remedy: string): void =>
    diagnostics.report(
      field.at,
      problems['misplaced-decorator']('@Field({ override: true })', `${target}.${field.name}`, remedy),
    );
  for (const before of argumentsOf(old).filter(({ writeGuards, validators }) => writeGuards || validators)) {
    const now = argumentsOf(field).find(({ name }) => name === before.name);
    const replaced = `The field that it replaces ${before.writeGuards ? 'guards' : 'validates'} the argument ${before.name}`;
    if (!now) refuse(`${replaced}, and it has none of that name. Give it one.`);
    else if (
      before.writeGuards &&
      !(isDeepStrictEqual(now.default, before.default) && now.computed === before.computed)
    )
      refuse(`${replaced}, and anybody may use a default. Give it the same default as there.`);
  }
}
