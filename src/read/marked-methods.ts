import type { Type } from 'typescript/sync';
import type { Mark } from '../../core/marks.js';
import { argumentsAmong } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { type FoundMark, nearest, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { type Docs, docsOf } from './docs.js';
import { type Method, readMethod } from './methods.js';
import { gotBy, pascalCase } from './naming.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';
import { partsOf } from './syntax.js';
import type { Site } from './type-table.js';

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
  reader: Reader,
  info: ClassInfo,
  mark: Mark,
  owner: string,
): Promise<MarkedMethod | undefined> {
  const { kind, label, at, node } = spotOf(reader, info, mark);
  const { member } = mark;
  if (kind !== 'method' || !node || member === undefined) return undefined;
  const type = reader.symbols.ofMember(mark.static ? reader.symbols.of(info.symbol) : info.type, member);
  if (!type) return undefined;

  const marks = info.marks.around(member, mark.static);
  const own = onMember(marks);
  const name = nearest(own, 'name')?.name ?? (mark.kind === 'field' ? gotBy(member) : undefined) ?? member;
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
  const method = ignored ? undefined : await readMethod(reader, type, marks, site, mark.kind !== 'root');
  return { member, name, site, docs: docsOf(node), marks, ignored, method };
}

export function refuseSignature(reader: Reader, site: Site, fault: string, remedy: string): undefined {
  reader.report(site.at, problems['unsupported-signature'](site.label, fault, remedy));
}

/** No client calls a loader or a converter, so nobody could supply an argument. */
export function takesNoArguments(reader: Reader, { parameters }: Method, site: Site): boolean {
  const [argument] = argumentsAmong(parameters);
  if (argument)
    refuseSignature(
      reader,
      site,
      `has the parameter ${argument.name}, which nothing can supply`,
      'Inject it, or remove it.',
    );
  return !argument;
}

/** `T`, for `T[]`. */
export function itemOf(reader: Reader, type: Type): Type | undefined {
  const { shape } = reader.classifier.of(type);
  return shape.kind === 'list' && !shape.collection ? shape.item : undefined;
}

/** One answer of a batch: `T`, for `T[]`, `Map<K, T>` or a promise of either. */
export function answerOf(reader: Reader, returns: Type): Type | undefined {
  const [only, ...others] = reader.classifier.of(returns).parts;
  return itemOf(reader, returns) ?? (only && others.length === 0 ? reader.classifier.mapValueOf(only) : undefined);
}
