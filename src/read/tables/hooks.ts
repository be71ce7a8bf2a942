import { lineageOf } from '../../../core/language/classes.js';
import { marksOf } from '../../../core/marks/marks.js';
import type { HookModel } from '../../../core/model/model.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { FoundMark } from '../classes/class-marks.js';
import { ofKind, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import { spotOf } from '../classes/spots.js';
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
  return modelsOf(marks, { member: member.key, parameters });
}

/** The static hooks of a table's class and its parents, each of which takes the rows of one statement. */
export async function staticHooksOf(mapping: Mapping, info: ClassInfo): Promise<HookModel[]> {
  const hooks: HookModel[] = [];
  for (const member of new Set(
    marksOf(info.runtime).flatMap((mark) => (mark.kind === 'hook' && mark.static && mark.member) || []),
  )) {
    const [around, type] = [
      info.marks.around(member, true),
      mapping.symbols.ofMember(mapping.symbols.of(info.symbol), member),
    ];
    const marks = ofKind(onMember(around), 'hook');
    const own = marks.find(({ mark }) => info.marks.own.some((each) => each.mark === mark));
    const site = {
      label: `${info.name}.${member}`,
      at: own ? spotOf(mapping.places, info, own.mark).at : info.at,
      hint: info.name,
    };
    const method = type && (await readMethod(mapping, type, around, site, true));
    if (!method || !takesNoArguments(mapping.diagnostics, method, site)) continue;
    const shape = method.subject && mapping.classifier.of(method.subject.type).shape;
    const item = shape?.kind === 'list' && !shape.collection ? await mapping.classes.ofType(shape.item) : undefined;
    if (item && lineageOf(info.runtime).includes(item.runtime))
      hooks.push(...modelsOf(marks, { member, parameters: method.parameters, static: true }));
    else
      refuseSignature(
        mapping.diagnostics,
        site,
        'is a static hook, and takes no list of rows',
        `Give it a parameter of the type ${info.name}[], or make it an instance method.`,
      );
  }
  return hooks;
}

/** An override may repeat its parent's decorator, and still runs once. */
function modelsOf(marks: readonly FoundMark<'hook'>[], method: Omit<HookModel, 'when' | 'on'>): HookModel[] {
  return [...new Set(marks.map(({ mark }) => mark.when))].map((when) => ({
    when,
    on: [...new Set(marks.flatMap(({ mark }) => (mark.when === when ? mark.on : [])))],
    ...method,
  }));
}
