import type { Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import type { FieldModel, TypeRef } from '../../../core/model/field-model.js';
import { OPERATIONS, type Operation, ROOT_TYPE_NAMES } from '../../../core/model/model.js';
import { streamedBy } from '../checker/streams.js';
import type { ClassInfo } from '../classes/class-info.js';
import { type FoundMark, ofKind, onMember } from '../classes/class-marks.js';
import { folderOf } from '../classes/source-module.js';
import type { Mapping } from '../types/mapping.js';
import { readMarkedMethod } from '../types/marked-methods.js';
import { wellNamed } from '../types/naming.js';
import { REPORTED, type Site } from '../types/site.js';
import { typeRef } from '../types/type-refs.js';
import type { Draft } from './draft.js';

/** The root fields. Each belongs to the class that declares it, and answers to the folder of that class's file. */
export async function readRoots(draft: Draft): Promise<void> {
  const { roots, folders } = draft;
  for (const info of [...draft.classes.all]) {
    if (!info.home) continue;
    const authorizer = folders.guardOf(folderOf(info.home));
    const fields: [Operation, FieldModel][] = [];
    for (const found of ofKind(info.marks.own, 'root')) {
      const field = await readRoot(draft, info, found, authorizer);
      if (field) fields.push([found.mark.operation, field]);
    }
    for (const [operation, field] of fields.sort(([, a], [, b]) => a.at.line - b.at.line)) roots[operation].push(field);
  }
}

/** Once all root fields are known: there must be a query, and no two may share a name. */
export function checkRoots(draft: Pick<Draft, 'roots' | 'diagnostics' | 'entrances'>): void {
  const { roots } = draft;
  const explained = (
    ['load-failed', 'syntax-error', 'not-exported', 'root-outside-tree', 'invalid-table', 'invalid-key'] as const
  ).some((code) => draft.diagnostics.has(code));
  // A subgraph may have nothing but entities.
  if (roots.query.length + draft.entrances.length === 0 && !explained)
    draft.diagnostics.report({ file: '.', line: 0 }, problems['no-query']());
  for (const operation of OPERATIONS)
    roots[operation] = wellNamed(draft.diagnostics, ROOT_TYPE_NAMES[operation], roots[operation]);
}

async function readRoot(
  mapping: Mapping,
  info: ClassInfo,
  { mark, ref }: FoundMark<'root'>,
  authorizer: number | undefined,
): Promise<FieldModel | undefined> {
  const declared = await readMarkedMethod(mapping, info, mark, ROOT_TYPE_NAMES[mark.operation]);
  if (!declared || declared.ignored) return undefined;
  const { name, site, method, marks } = declared;
  const isVoid = method && mark.operation === 'mutation' && mapping.classifier.of(method.returns).shape.kind === 'void';
  return {
    name,
    at: site.at,
    ...declared.docs,
    type: isVoid
      ? { kind: 'named', name: 'Boolean' }
      : method
        ? await resultOf(mapping, method.returns, mark.operation, site)
        : REPORTED,
    directives: mapping.uses.directivesAt(onMember(marks), 'FIELD_DEFINITION'),
    wrappers: mapping.uses.wrappersOf(info.marks.onClass, marks),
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

async function resultOf(mapping: Mapping, returns: Type, operation: Operation, site: Site): Promise<TypeRef> {
  const result = operation === 'subscription' ? streamedBy(mapping, returns) : returns;
  if (result || mapping.classifier.of(returns).shape.kind === 'unresolved')
    return typeRef(mapping, result ?? returns, site, 'output');
  mapping.diagnostics.report(site.at, problems['not-a-stream'](site.label, mapping.checker.typeToString(returns)));
  return REPORTED;
}
