import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Mark } from '../../../core/marks/marks.js';
import { argumentsAmong } from '../../../core/model/field-model.js';
import { type Docs, docsOf, taggedName } from '../checker/docs.js';
import { partsOf } from '../checker/syntax.js';
import { gotBy, pascalCase } from '../classes/casing.js';
import type { ClassInfo } from '../classes/class-info.js';
import { type FoundMark, nearest, onMember } from '../classes/class-marks.js';
import { spotOf } from '../classes/spots.js';
import type { Mapping } from './mapping.js';
import { type Method, readMethod } from './methods.js';
import type { Site } from './site.js';
import { REPORTED, refuseSignature } from './site.js';

/** A method that a decorator makes a root field, an extension, a loader or a converter. */
export interface MarkedMethod {
  readonly member: string;
  /** Its name as a field. */
  readonly name: string;
  readonly site: Site;
  readonly docs: Docs;
  readonly marks: readonly FoundMark[];
  readonly ignored: boolean;
  /** Undefined once its signature is reported. */
  readonly method?: Method;
}

/**
 * Undefined when the mark stands on no method, which the placement check reports.
 *
 * @param owner What unnamed types in its signature are named after.
 */
export async function readMarkedMethod(
  mapping: Mapping,
  info: ClassInfo,
  mark: Mark,
  owner: string,
): Promise<MarkedMethod | undefined> {
  const { kind, label, at, node } = spotOf(mapping.places, info, mark);
  const { member } = mark;
  if (kind !== 'method' || !node || member === undefined) return undefined;
  const type = mapping.symbols.ofMember(mark.static ? mapping.symbols.of(info.symbol) : info.type, member);
  if (!type) return undefined;

  const marks = info.marks.around(member, mark.static);
  const own = onMember(marks);
  const name =
    nearest(own, 'name')?.name ?? taggedName(node) ?? (mark.kind === 'field' ? gotBy(member) : undefined) ?? member;
  const written = partsOf(node).type;
  const site = {
    label,
    at,
    node: written,
    inferred: !written,
    hint: owner + pascalCase(name),
    id: nearest(own, 'id') !== undefined,
  };
  const ignored = nearest(own, 'ignore') !== undefined && (mark.kind === 'root' || mark.kind === 'field');
  const method = ignored ? undefined : await readMethod(mapping, type, marks, site, mark.kind !== 'root');
  return { member, name, site, docs: docsOf(node), marks, ignored, method };
}

/** No client calls a loader or a converter, so nobody could supply an argument. */
export function takesNoArguments(diagnostics: Diagnostics, { parameters }: Method, site: Site): boolean {
  const [argument] = argumentsAmong(parameters);
  if (argument && argument.type !== REPORTED)
    refuseSignature(
      diagnostics,
      site,
      `has the parameter ${argument.name}, which nothing can supply`,
      'Inject it, or remove it.',
    );
  return !argument;
}
