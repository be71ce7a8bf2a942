import { GraphQLScalarType, type GraphQLScalarTypeConfig, Kind, type ValueNode, valueFromASTUntyped } from 'graphql';
import { isObject } from '../core/language/classes.js';
import type { ScalarOptions } from './scalar.js';

type Described = Pick<
  GraphQLScalarTypeConfig<unknown, unknown>,
  'name' | 'description' | 'specifiedByURL' | 'extensions'
>;

/** Stands for a value that validation cannot know yet. */
const UNKNOWN = Symbol('depends on variables');

export function createScalar<T>(
  { name, description, specifiedByURL, extensions }: Described,
  coercion: ScalarOptions<T>,
): GraphQLScalarType {
  return new GraphQLScalarType({
    name,
    description,
    specifiedByURL,
    extensions,
    // The field's TypeScript type says that this is a T.
    serialize: (value) => coercion.serialize(value as T),
    parseValue: (value) => coercion.parseValue(value),
    parseLiteral(node, variables) {
      // Validation asks without variables. The literal is parsed again, whole, when the field runs.
      if (!variables && holdsVariable(node)) return UNKNOWN;
      if (coercion.parseLiteral) return coercion.parseLiteral(node, variables);
      return coercion.parseValue(withPrototypes(valueFromASTUntyped(node, variables)));
    },
  });
}

function holdsVariable(node: ValueNode): boolean {
  if (node.kind === Kind.LIST) return node.values.some(holdsVariable);
  return node.kind === Kind.OBJECT
    ? node.fields.some((field) => holdsVariable(field.value))
    : node.kind === Kind.VARIABLE;
}

/** graphql makes objects without a prototype. A literal should give what the same JSON in a variable gives. */
function withPrototypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => withPrototypes(item) ?? null);
  if (!isObject(value) || Object.getPrototypeOf(value) !== null) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, withPrototypes(item)]));
}
