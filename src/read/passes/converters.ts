import { type Type, TypeFlags } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { keyOf } from '../checker/aliases.js';
import type { ClassInfo } from '../classes/class-info.js';
import { ofKind } from '../classes/class-marks.js';
import { outputOriginsOf } from '../classes/origins.js';
import { spotOf } from '../classes/spots.js';
import type { Converter } from '../types/converter-table.js';
import type { Mapping } from '../types/mapping.js';
import { type MarkedMethod, readMarkedMethod, takesNoArguments } from '../types/marked-methods.js';
import { refuseSignature } from '../types/site.js';
import type { Draft } from './draft.js';
import { canBeService } from './services.js';

const UNBRANDED =
  TypeFlags.String |
  TypeFlags.Number |
  TypeFlags.BooleanLiteral |
  TypeFlags.Any |
  TypeFlags.Unknown |
  TypeFlags.TypeParameter;

/** The `@Converter` methods. They are read before any field, since they change its type. */
export async function readConverters(draft: Draft): Promise<void> {
  for (const info of draft.exported) {
    for (const { mark } of ofKind(info.marks.own, 'converter')) {
      const declared =
        mark.static || canBeService(info) ? await readMarkedMethod(draft, info, mark, info.name) : undefined;
      if (declared)
        await (mark.input ? addInputConverter : addConverter)(draft, info, declared, !mark.static || undefined);
    }
  }
  for (const converter of draft.converters.list()) breakCircle(draft, converter);
}

/** A converter on a class that was only met along the way came too late to count. */
export function checkConvertersRead({
  places,
  diagnostics,
  classes,
  exported,
}: Pick<Draft, 'places' | 'diagnostics' | 'classes' | 'exported'>): void {
  const known = new Set(exported);
  for (const info of classes.all.filter((each) => !known.has(each))) {
    for (const { mark } of ofKind(info.marks.own, 'converter')) {
      const { at, label } = spotOf(places, info, mark);
      const remedy = `Export ${info.name} from a module of the model, since converters are looked for there.`;
      diagnostics.report(at, problems['misplaced-decorator']('@Converter', label, remedy));
    }
  }
}

async function addConverter(
  mapping: Mapping,
  info: ClassInfo,
  { member, method, site }: MarkedMethod,
  instance: true | undefined,
): Promise<void> {
  if (!method || !takesNoArguments(mapping.diagnostics, method, site)) return;
  const parts = method.subject ? mapping.classifier.of(method.subject.type).parts : [];
  if (parts.length === 0 || parts.some((part) => part.flags & UNBRANDED)) {
    const remedy = 'Take a class, an object type or a branded type as the first parameter.';
    return refuseSignature(mapping.diagnostics, site, 'has no type of its own to convert', remedy);
  }
  const first = mapping.converters.taking(parts);
  if (first) {
    const taken = parts.map((part) => mapping.checker.typeToString(part)).join(' | ');
    const firstAt = mapping.diagnostics.mention(first.site.at);
    return mapping.diagnostics.report(site.at, problems['duplicate-converter'](site.label, taken, firstAt));
  }
  const from: ClassInfo[] = [];
  for (const type of parts) {
    const own = await mapping.classes.ofType(type);
    const isObjectType = own || mapping.classifier.of(type).shape.kind === 'object';
    from.push(
      ...(own ? [own] : []),
      ...(isObjectType ? await outputOriginsOf(mapping, { type, info: own, written: method.subject?.node }) : []),
    );
  }
  const model = { class: info.id, member, instance, parameters: method.parameters, from: from.map(({ id }) => id) };
  mapping.converters.add(parts, model, site, method.returns);
}

function addInputConverter(
  mapping: Mapping,
  info: ClassInfo,
  { member, method, site }: MarkedMethod,
  instance: true | undefined,
): void {
  const { classifier, converters, diagnostics, checker } = mapping;
  if (!method || !takesNoArguments(diagnostics, method, site)) return;
  const { parts, nullable, shape } = classifier.of(method.returns);
  if (
    !method.subject ||
    nullable ||
    parts.length === 0 ||
    shape.kind === 'void' ||
    parts.some((part) => part.flags & UNBRANDED)
  ) {
    const remedy =
      'Take what clients send as the first parameter, and return a class, an object type or a branded type. To refuse a value, throw.';
    refuseSignature(diagnostics, site, 'has no type of its own to make', remedy);
    return;
  }
  const first = converters.making(parts);
  if (first) {
    const made = parts.map((part) => checker.typeToString(part)).join(' | ');
    diagnostics.report(site.at, problems['duplicate-converter'](site.label, made, diagnostics.mention(first.site.at)));
    return;
  }
  // Each is added once it is known to close no circle, so the walk ends.
  const itemsOf = (type: Type): readonly Type[] => {
    const { shape: own, parts: all } = classifier.of(type);
    return own.kind === 'list' && !converters.making(all) && keyOf(all) !== keyOf(parts) ? itemsOf(own.item) : all;
  };
  for (let sent: Type | undefined = method.subject.type; sent; sent = converters.making(itemsOf(sent))?.sent)
    if (keyOf(itemsOf(sent)) === keyOf(parts)) {
      diagnostics.report(site.at, problems['converter-cycle']([site.label]));
      return;
    }
  const model = { class: info.id, member, instance, parameters: method.parameters, from: [] };
  converters.addInput(parts, model, { ...site, node: method.subject.node, id: false }, method.subject.type);
}

function breakCircle(mapping: Pick<Mapping, 'classifier' | 'diagnostics' | 'converters'>, start: Converter): void {
  const path: Converter[] = [];
  let next: Converter | undefined = start;
  while (next && !path.includes(next)) {
    path.push(next);
    next = next.result && nextConverter(mapping, next.result, 0);
  }
  if (next !== start) return;
  mapping.diagnostics.report(start.site.at, problems['converter-cycle'](path.map(({ site }) => site.label)));
  start.result = undefined;
}

/** The converter that a result, or the items of a list in it, would go through. */
function nextConverter(
  mapping: Pick<Mapping, 'classifier' | 'converters'>,
  result: Type,
  depth: number,
): Converter | undefined {
  const classified = mapping.classifier.of(result);
  const { shape } = classified;
  return (
    mapping.converters.from(classified) ??
    (shape.kind === 'list' && depth < 3 ? nextConverter(mapping, shape.item, depth + 1) : undefined)
  );
}
