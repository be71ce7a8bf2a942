import { Kind, parse, print, type SelectionSetNode } from 'graphql';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { marksOf } from '../../../core/marks/marks.js';
import type { Element, FieldModel } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { PartModel } from '../../../core/model/model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import type { Mapping } from '../types/mapping.js';

/** Reports why a key or a field set cannot be used. */
export type Refuse = (fault: string, remedy: string) => undefined;

export function selectionsIn(text: string): SelectionSetNode | undefined {
  try {
    const [only, ...others] = parse(`{${text}\n}`).definitions;
    return only?.kind === Kind.OPERATION_DEFINITION && others.length === 0 ? only.selectionSet : undefined;
  } catch {
    return undefined;
  }
}

/** The same for two spellings of one field set. */
export function spelled(text: string): string {
  const selections = selectionsIn(text);
  return selections ? print(selections).replace(/\s+/g, ' ').slice(2, -2) : text;
}

/**
 * The fields that a field set names. Undefined once it is reported.
 *
 * @param isRead Whether its values arrive in a representation, where a fragment could not be told apart.
 */
export function partsIn(
  mapping: Mapping,
  owner: string,
  text: string,
  refuse: Refuse,
  isRead = true,
): PartModel[] | undefined {
  const within = (name: string, { selections }: SelectionSetNode): PartModel[] | undefined => {
    const type = mapping.types.get(name);
    const fields = type && hasOutputFields(type) ? type.fields : [];
    const parts: PartModel[] = [];
    for (const node of selections) {
      if (node.kind === Kind.INLINE_FRAGMENT && !isRead) {
        if (!within(node.typeCondition?.name.value ?? name, node.selectionSet)) return undefined;
        continue;
      }
      if (node.kind !== Kind.FIELD || node.alias || node.arguments?.length || node.directives?.length)
        return refuse('holds a fragment, an alias, an argument or a directive', 'Name plain fields.');
      const field = fields.find((each) => each.name === node.name.value);
      if (!field)
        return refuse(
          `names ${node.name.value}, which is no field of ${name}`,
          `Use names from the schema: ${fields.map((each) => each.name).join(', ')}.`,
        );
      const inner = innermost(field.type).name;
      const isLeaf = !['object', 'interface', 'union'].includes(mapping.types.get(inner)?.kind ?? '');
      if (isLeaf === (node.selectionSet !== undefined))
        return refuse(
          `selects ${isLeaf ? 'fields' : 'nothing'} of ${field.name}`,
          isLeaf ? 'Name it alone.' : `Select some: ${field.name} { id }.`,
        );
      const below = node.selectionSet && within(inner, node.selectionSet);
      if (node.selectionSet && !below) return undefined;
      parts.push({ ...partOf(mapping, name, field), parts: below });
    }
    return parts;
  };
  const selections = selectionsIn(text);
  return selections
    ? within(owner, selections)
    : refuse('is no field set', "Write fields as in a query: 'sku variation { id }'.");
}

export function partOf(
  { subjects, symbols, classifier }: Mapping,
  owner: string,
  { name, type, source }: FieldModel,
): PartModel {
  const isData = source.kind === 'property' || source.kind === 'getter' || source.kind === 'relation';
  const subject = subjects.get(owner);
  const declared = isData && subject ? symbols.ofMember(subject.type, source.member) : undefined;
  const shape = declared && classifier.of(declared).shape;
  const isNumber = shape?.kind === 'scalar' && (shape.name === 'Int' || shape.name === 'Float');
  return {
    name,
    member: isData ? source.member : name,
    type: type.kind === 'named' && type.name === 'ID' && isNumber ? { ...type, numeric: true } : type,
  };
}

/** The arguments of each use of one of federation's directives on an element. */
export function usesOf(
  { classes }: Pick<Mapping, 'classes'>,
  { directives = [] }: Pick<Element, 'directives'>,
  name: string,
): Record<string, unknown>[] {
  return directives.flatMap(([id, index]) => {
    const runtime = classes.all[id]?.runtime;
    const mark = runtime && marksOf(runtime)[index];
    return mark?.kind === 'directive' &&
      mark.definition.ofFederation &&
      mark.definition.name === name &&
      isObject(mark.options)
      ? [mark.options]
      : [];
  });
}

export function refusing({ diagnostics }: Pick<Mapping, 'diagnostics'>, place: string, at: Location): Refuse {
  return (fault, remedy) => void diagnostics.report(at, problems['invalid-key'](place, fault, remedy));
}
