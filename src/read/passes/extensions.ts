import { problems } from '../../../core/diagnostics/problems.js';
import type { Mark } from '../../../core/marks/marks.js';
import type { ClassId, FieldModel } from '../../../core/model/field-model.js';
import { hasOutputFields, type ObjectModel } from '../../../core/model/model.js';
import { answerOf, itemOf } from '../checker/containers.js';
import { pascalCase } from '../classes/casing.js';
import type { ClassInfo } from '../classes/class-info.js';
import { type FoundMark, merged, ofKind, onMember } from '../classes/class-marks.js';
import { folderOf } from '../classes/source-module.js';
import type { Mapping } from '../types/mapping.js';
import { readMarkedMethod } from '../types/marked-methods.js';
import { wellNamed } from '../types/naming.js';
import { REPORTED, refuseSignature } from '../types/site.js';
import { typeRef } from '../types/type-refs.js';
import type { Draft, Extension } from './draft.js';
import { replaceFields } from './replacements.js';
import { canBeService, isService } from './services.js';

/** The static `@Field` methods of the tree. Like a root field, each answers to the folder that declares it. */
export function readExtensions(draft: Draft): Promise<void> {
  return readFieldMethods(draft, (_info, mark) => mark.static);
}

/** The same for the instance methods of services, which are known once it is known what is behind a type. */
export function readInstanceExtensions(draft: Draft): Promise<void> {
  const candidates = draft.classes.all.filter(
    (info) => canBeService(info) && ofKind(info.marks.own, 'field').some(({ mark }) => !mark.static),
  );
  const services = candidates.filter((info) => isService(draft, info));
  return readFieldMethods(draft, (info, mark) => !mark.static && services.includes(info));
}

async function readFieldMethods(draft: Draft, isWanted: (info: ClassInfo, mark: Mark) => boolean): Promise<void> {
  for (const info of [...draft.classes.all]) {
    if (!info.home) continue;
    const own: Extension[] = [];
    for (const found of ofKind(info.marks.own, 'field').filter(({ mark }) => isWanted(info, mark))) {
      const extension = await readExtension(draft, info, found, draft.folders.guardOf(folderOf(info.home)));
      if (extension) own.push(extension);
    }
    for (const extension of own.sort((a, b) => a.field.at.line - b.field.at.line))
      draft.extensions.set(extension.field.source, extension);
  }
}

async function readExtension(
  mapping: Mapping,
  info: ClassInfo,
  { mark }: FoundMark<'field'>,
  authorizer: ClassId | undefined,
): Promise<Extension | undefined> {
  const declared = await readMarkedMethod(mapping, info, mark, info.name);
  if (!declared?.method) return undefined;
  const { name, member, site, marks, method } = declared;
  const { subject } = method;
  const parent = mark.batch ? subject && itemOf(mapping.classifier, subject.type) : subject?.type;
  const classified = parent && mapping.classifier.of(parent);
  if (
    !parent ||
    !classified ||
    !['class', 'object', 'unresolved'].includes(classified.shape.kind) ||
    mapping.converters.from(classified)
  ) {
    const remedy = `Take ${mark.batch ? 'a list of ' : ''}the entity, interface or object type that clients see as the first parameter.`;
    return refuseSignature(mapping.diagnostics, site, 'has no type to add a field to', remedy);
  }
  const result = mark.batch ? answerOf(mapping.classifier, method.returns) : method.returns;
  if (!result)
    return refuseSignature(
      mapping.diagnostics,
      site,
      'does not answer for each parent',
      'Return a list in their order, or a Map by parent.',
    );

  const target = await typeRef(
    mapping,
    parent,
    { ...site, node: subject?.node, id: false, hint: `${site.hint}Parent` },
    'output',
  );
  if (target.kind !== 'named' || target.name === REPORTED.name) return undefined;
  const source = {
    kind: 'extension',
    class: info.id,
    member,
    instance: !mark.static || undefined,
    parameters: method.parameters,
    authorizer,
    batch: mark.batch || undefined,
  } as const;
  const type = await typeRef(mapping, result, { ...site, hint: target.name + pascalCase(name) }, 'output');
  const directives = mapping.uses.directivesAt(onMember(marks), 'FIELD_DEFINITION');
  const field = { name, at: site.at, ...declared.docs, type, directives, source };
  return { target: target.name, field, onClass: info.marks.onClass, around: marks, isOverride: mark.override === true };
}

/** Adds each extension to its type, and to all that implement or extend that one. */
export function attachExtensions(draft: Draft): void {
  const byTarget = new Map<string, FieldModel[]>();
  for (const { target, field, isOverride } of draft.extensions.values()) {
    if (!isOverride) byTarget.set(target, [...(byTarget.get(target) ?? []), field]);
    const type = draft.types.get(target);
    const site = { label: `${target}.${field.name}`, at: field.at, hint: target };
    if (type && !hasOutputFields(type))
      refuseSignature(draft.diagnostics, site, 'extends a scalar', 'Take an object type as the first parameter.');
  }
  replaceFields(draft);
  if (byTarget.size === 0) return;

  for (const type of draft.types.list().filter(hasOutputFields)) {
    const added = [...new Set([...entitiesAbove(draft, type), ...type.interfaces, type.name])].flatMap(
      (name) => byTarget.get(name) ?? [],
    );
    if (added.length === 0) continue;
    const fields = [...type.fields];
    for (const field of added) {
      const own = type.fields.find(({ name }) => name === field.name);
      if (!own) fields.push(withWrappers(draft, type, field));
      else {
        const problem = problems['duplicate-name'](`${type.name}.${own.name}`, draft.diagnostics.mention(own.at), true);
        draft.diagnostics.report(field.at, problem);
      }
    }
    draft.types.set({ ...type, fields: wellNamed(draft.diagnostics, type.name, fields) });
  }
}

/** The entities that a type's class extends, the most distant first. */
function entitiesAbove({ types, lineages }: Pick<Mapping, 'types' | 'lineages'>, type: ObjectModel): string[] {
  return type.class === undefined ? [] : types.among(lineages.get(type.name)?.parents).reverse();
}

/** A wrapper on a class is for all its fields, wherever they are declared. */
function withWrappers(
  { classes, uses, extensions }: Pick<Draft, 'classes' | 'uses' | 'extensions'>,
  type: ObjectModel,
  field: FieldModel,
): FieldModel {
  const own = extensions.get(field.source);
  const behind = [...type.origins, type.class ?? []].flat().flatMap((id) => classes.all[id] ?? []);
  const onClass = merged([...behind.map((info) => info.marks.onClass), own?.onClass ?? []]);
  return { ...field, wrappers: uses.wrappersOf(onClass, own?.around ?? []) };
}
