import {
  type DocumentNode,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLInputType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isInputObjectType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  type ValueNode,
} from 'graphql';
import { fragmentsOf } from './repeats.js';

/** Compiling is synchronous, and its work multiplies with each interface or union on the way. */
const MOST_FIELDS = 1000;

export interface Compilable {
  /** Variables inside a list or an object. graphql-jit turns a missing one into null, so each must have a value. */
  readonly nestedVariables: readonly string[];
}

/** graphql-jit keys a resolver by the names of its type and field, joined. Two fields must not share that key. */
export function hasDistinctResolverKeys(schema: GraphQLSchema): boolean {
  const keys = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => Object.keys(type.getFields()).map((name) => type.name + name));
  return new Set(keys).size === keys.length;
}

/**
 * Whether graphql-jit runs an operation as graphql does. It does not for a mutation, where it goes on after a failure;
 * for directives, whose variables it mishandles; or for a literal of a custom scalar, which it shares between requests.
 */
export function compilable(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Compilable | undefined {
  const root = schema.getQueryType();
  if (operation.operation !== 'query' || !root || operation.directives?.length) return undefined;
  const fragments = fragmentsOf(document);
  const keys = new Set<string>();
  const nestedVariables: string[] = [];
  let fields = 0;

  const value = (node: ValueNode, type: GraphQLInputType | undefined, isNested: boolean): boolean => {
    const named = getNamedType(type);
    if (node.kind === Kind.VARIABLE) return !isNested || nestedVariables.push(node.name.value) > 0;
    if (isScalarType(named) && !isSpecifiedScalarType(named)) return false;
    if (node.kind === Kind.LIST) return node.values.every((item) => value(item, type, true));
    const inputs = isInputObjectType(named) ? named.getFields() : {};
    return (
      node.kind !== Kind.OBJECT || node.fields.every((each) => value(each.value, inputs[each.name.value]?.type, true))
    );
  };
  const field = (node: FieldNode, parent: GraphQLCompositeType, times: number): boolean => {
    if (node.name.value === '__typename' && !node.alias) return true;
    keys.add((node.alias ?? node.name).value);
    const definition = isUnionType(parent) ? undefined : parent.getFields()[node.name.value];
    const type = getNamedType(definition?.type);
    const argumentType = (name: string): GraphQLInputType | undefined =>
      definition?.args.find((each) => each.name === name)?.type;
    if (!type || node.arguments?.some((each) => !value(each.value, argumentType(each.name.value), false))) return false;
    if (!node.selectionSet || !isCompositeType(type)) return true;
    const possible = isAbstractType(type) ? schema.getPossibleTypes(type) : [];
    for (const { name } of possible) keys.add(`\0${name}`);
    return selections(node.selectionSet, type, times * Math.max(possible.length, 1));
  };
  const selections = (set: SelectionSetNode, parent: GraphQLCompositeType, times: number): boolean =>
    set.selections.every((node) => {
      fields += times;
      if (fields > MOST_FIELDS || node.directives?.length) return false;
      if (node.kind === Kind.FIELD) return field(node, parent, times);
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const type = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent;
      return fragment !== undefined && isCompositeType(type) && selections(fragment.selectionSet, type, times);
    });

  const hasSimpleDefaults = (operation.variableDefinitions ?? []).every(
    ({ defaultValue }) => !defaultValue || 'value' in defaultValue,
  );
  return hasSimpleDefaults && selections(operation.selectionSet, root, 1) && haveDistinctPaths(keys)
    ? { nestedVariables }
    : undefined;
}

/**
 * graphql-jit keys each field's `info` by its path, joined with underscores, with `idx0` for a list and the type's name
 * inside an interface. A client that chose colliding aliases would have one field's guards see another's `info`.
 */
function haveDistinctPaths(keys: ReadonlySet<string>): boolean {
  const segments = [...keys].map((key) => key.replace('\0', ''));
  const all = new Set(segments);
  const startsWithAnother = (key: string): boolean =>
    [...key.matchAll(/_/g)].some(({ index }) => index === 0 || all.has(key.slice(0, index)));
  return all.size === segments.length && !segments.some((key) => /^idx\d/.test(key) || startsWithAnother(key));
}
