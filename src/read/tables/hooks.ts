import type { HookModel } from '../../../core/model/model.js';
import { ofKind, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import type { Mapping } from '../types/mapping.js';
import { takesNoArguments } from '../types/marked-methods.js';
import { readMethod } from '../types/methods.js';
import { refuseSignature } from '../types/site.js';

/** What `@Before`, `@After` and `@AfterCommit` make of a method. */
export async function hooksOf(mapping: Mapping, table: string, member: Member): Promise<HookModel[]> {
  const marks = ofKind(onMember(member.marks), 'hook');
  if (marks.length === 0) return [];
  const site = { label: `${table}.${member.key}`, at: member.at, hint: table };
  const method = await readMethod(mapping, member.type, member.marks, site, true);
  if (!method || !takesNoArguments(mapping.diagnostics, method, site)) return [];
  const { subject, parameters } = method;
  if (subject && !mapping.classifier.of(subject.type).parts.every((part) => mapping.brands.of(part) === 'Change')) {
    refuseSignature(
      mapping.diagnostics,
      site,
      'has a parameter that nothing can supply',
      'A hook takes a Change, and what is injected.',
    );
    return [];
  }
  // An override may repeat its parent's decorator, and still runs once.
  return [...new Set(marks.map(({ mark }) => mark.when))].map((when) => ({
    when,
    on: [...new Set(marks.flatMap(({ mark }) => (mark.when === when ? mark.on : [])))],
    member: member.key,
    parameters,
  }));
}
