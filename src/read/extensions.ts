import type { GuardedFolders } from '../../authorizer/folders.js';
import { type ClassId, type FieldModel, hasOutputFields, type ObjectModel } from '../../core/model.js';
import { folderOf } from './authorizers.js';
import { type FoundMark, merged, ofKind, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { directivesAt } from './directives.js';
import { answerOf, itemOf, readMarkedMethod, refuseSignature } from './marked-methods.js';
import { pascalCase, wellNamed } from './naming.js';
import type { Reader } from './reader.js';
import { typeRef } from './type-refs.js';
import { REPORTED } from './type-table.js';
import { wrappersOf } from './wrappers.js';

/** A field that a static method adds to the type called `target`. */
export interface Extension {
  readonly target: string;
  readonly field: FieldModel;
}

/** The static `@Field` methods of the tree. Like a root field, each answers to the folder that declares it. */
export async function readExtensions(reader: Reader, folders: GuardedFolders): Promise<Extension[]> {
  const extensions: Extension[] = [];
  for (const info of [...reader.classes.all]) {
    if (!info.home) continue;
    const own: Extension[] = [];
    for (const found of ofKind(info.marks.own, 'field')) {
      const extension =
        found.mark.static && (await readExtension(reader, info, found, folders.guardOf(folderOf(info.home))));
      if (extension) own.push(extension);
    }
    extensions.push(...own.sort((a, b) => a.field.at.line - b.field.at.line));
  }
  return extensions;
}

async function readExtension(
  reader: Reader,
  info: ClassInfo,
  { mark }: FoundMark<'field'>,
  authorizer: ClassId | undefined,
): Promise<Extension | undefined> {
  const declared = await readMarkedMethod(reader, info, mark, info.name);
  if (!declared?.method) return undefined;
  const { name, member, site, marks, method } = declared;
  const { subject } = method;
  const parent = mark.batch ? subject && itemOf(reader, subject.type) : subject?.type;
  const classified = parent && reader.classifier.of(parent);
  if (
    !parent ||
    !classified ||
    !['class', 'object', 'unresolved'].includes(classified.shape.kind) ||
    reader.converters.from(classified)
  ) {
    const remedy = `Take ${mark.batch ? 'a list of ' : ''}the entity, interface or object type that clients see as the first parameter.`;
    return refuseSignature(reader, site, 'has no type to add a field to', remedy);
  }
  const result = mark.batch ? answerOf(reader, method.returns) : method.returns;
  if (!result)
    return refuseSignature(
      reader,
      site,
      'does not answer for each parent',
      'Return a list in their order, or a Map by parent.',
    );

  const target = await typeRef(
    reader,
    parent,
    { ...site, node: subject?.node, id: false, hint: `${site.hint}Parent` },
    'output',
  );
  if (target.kind !== 'named' || target.name === REPORTED.name) return undefined;
  const source = {
    kind: 'extension',
    class: info.id,
    member,
    parameters: method.parameters,
    authorizer,
    batch: mark.batch || undefined,
  } as const;
  reader.extensionMarks.set(source, { onClass: info.marks.onClass, around: marks });
  const type = await typeRef(reader, result, { ...site, hint: target.name + pascalCase(name) }, 'output');
  const directives = directivesAt(reader, onMember(marks), 'FIELD_DEFINITION');
  return { target: target.name, field: { name, at: site.at, ...declared.docs, type, directives, source } };
}

/** Adds each extension to its type, and to all that implement or extend that one. */
export function attachExtensions(reader: Reader, extensions: readonly Extension[]): void {
  const byTarget = new Map<string, FieldModel[]>();
  for (const { target, field } of extensions) {
    byTarget.set(target, [...(byTarget.get(target) ?? []), field]);
    const type = reader.types.get(target);
    const site = { label: `${target}.${field.name}`, at: field.at, hint: target };
    if (type && !hasOutputFields(type))
      refuseSignature(reader, site, 'extends a scalar', 'Take an object type as the first parameter.');
  }
  if (byTarget.size === 0) return;

  for (const type of reader.types.list().filter(hasOutputFields)) {
    const added = [...new Set([...parentsOf(reader, type), ...type.interfaces, type.name])].flatMap(
      (name) => byTarget.get(name) ?? [],
    );
    if (added.length === 0) continue;
    const fields = [...type.fields, ...added.map((field) => withWrappers(reader, type, field))];
    reader.types.set({ ...type, fields: wellNamed(reader, type.name, fields) });
  }
}

/** The entities that a type's class extends. */
function parentsOf(reader: Reader, type: ObjectModel): string[] {
  const supertypes = type.class === undefined ? [] : [...(reader.lineages.get(type.name)?.parents ?? [])];
  return supertypes
    .filter(([name, identity]) => reader.types.identityOf(name) === identity)
    .map(([name]) => name)
    .reverse();
}

/** A wrapper on a class is for all its fields, wherever they are declared. */
function withWrappers(reader: Reader, type: ObjectModel, field: FieldModel): FieldModel {
  const own = reader.extensionMarks.get(field.source);
  const classes = [...type.origins, type.class ?? []].flat().flatMap((id) => reader.classes.all[id] ?? []);
  const onClass = merged([...classes.map((info) => info.marks.onClass), own?.onClass ?? []]);
  return { ...field, wrappers: wrappersOf(reader, onClass, own?.around ?? []) };
}
