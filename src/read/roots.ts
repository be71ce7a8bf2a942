import type { Type } from 'typescript/sync';
import type { GuardedFolders } from '../../authorizer/folders.js';
import { type FieldModel, type Model, type Operation, ROOT_TYPE_NAMES, type TypeRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { folderOf } from './authorizers.js';
import { type FoundMark, ofKind, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { directivesAt } from './directives.js';
import { readMarkedMethod } from './marked-methods.js';
import { wellNamed } from './naming.js';
import type { Reader } from './reader.js';
import { streamedBy } from './streams.js';
import { typeRef } from './type-refs.js';
import { REPORTED, type Site } from './type-table.js';
import { wrappersOf } from './wrappers.js';

/** The root fields. Each belongs to the class that declares it, and answers to the folder of that class's file. */
export async function readRoots(reader: Reader, folders: GuardedFolders): Promise<Model['roots']> {
  const roots: Record<Operation, FieldModel[]> = { query: [], mutation: [], subscription: [] };
  for (const info of [...reader.classes.all]) {
    if (!info.home) continue;
    const authorizer = folders.guardOf(folderOf(info.home));
    const fields: [Operation, FieldModel][] = [];
    for (const found of ofKind(info.marks.own, 'root')) {
      const field = await readRoot(reader, info, found, authorizer);
      if (field) fields.push([found.mark.operation, field]);
    }
    for (const [operation, field] of fields.sort(([, a], [, b]) => a.at.line - b.at.line)) roots[operation].push(field);
  }

  const explained = (['load-failed', 'syntax-error', 'not-exported', 'root-outside-tree'] as const).some((code) =>
    reader.diagnostics.has(code),
  );
  if (roots.query.length === 0 && !explained) reader.report({ file: '.', line: 0 }, problems['no-query']());
  const named = (operation: Operation): FieldModel[] => wellNamed(reader, ROOT_TYPE_NAMES[operation], roots[operation]);
  return { query: named('query'), mutation: named('mutation'), subscription: named('subscription') };
}

async function readRoot(
  reader: Reader,
  info: ClassInfo,
  { mark, ref }: FoundMark<'root'>,
  authorizer: number | undefined,
): Promise<FieldModel | undefined> {
  const declared = await readMarkedMethod(reader, info, mark, ROOT_TYPE_NAMES[mark.operation]);
  if (!declared || declared.ignored) return undefined;
  const { name, site, method, marks } = declared;
  const isVoid = method && mark.operation === 'mutation' && reader.classifier.of(method.returns).shape.kind === 'void';
  return {
    name,
    at: site.at,
    ...declared.docs,
    type: isVoid
      ? { kind: 'named', name: 'Boolean' }
      : method
        ? await resultOf(reader, method.returns, mark.operation, site)
        : REPORTED,
    directives: directivesAt(reader, onMember(marks), 'FIELD_DEFINITION'),
    wrappers: wrappersOf(reader, info.marks.onClass, marks),
    source: {
      kind: 'root',
      class: info.id,
      member: declared.member,
      static: mark.static,
      parameters: method?.parameters ?? [],
      authorizer,
      mark: ref,
      void: isVoid || undefined,
    },
  };
}

async function resultOf(reader: Reader, returns: Type, operation: Operation, site: Site): Promise<TypeRef> {
  const result = operation === 'subscription' ? streamedBy(reader, returns) : returns;
  if (result || reader.classifier.of(returns).shape.kind === 'unresolved')
    return typeRef(reader, result ?? returns, site, 'output');
  reader.report(site.at, problems['not-a-stream'](site.label, reader.checker.typeToString(returns)));
  return REPORTED;
}
