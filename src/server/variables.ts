import { type GraphQLSchema, isInputObjectType } from 'graphql';
import { isData } from '../../core/language/classes.js';

const KNOWN = new WeakMap<GraphQLSchema, boolean>();

/** graphql 16 would take what every object inherits, such as `constructor`, for a value of an input's field of that name. */
export function safeVariables<T>(schema: GraphQLSchema, variables: T): T {
  const hasSuchField =
    KNOWN.get(schema) ??
    Object.values(schema.getTypeMap()).some(
      (type) => isInputObjectType(type) && Object.keys(type.getFields()).some((name) => name in Object.prototype),
    );
  KNOWN.set(schema, hasSuchField);
  // It is the same data.
  return hasSuchField ? (withoutPrototypes(variables) as T) : variables;
}

function withoutPrototypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPrototypes);
  if (!isData(value)) return value;
  return Object.setPrototypeOf(
    Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withoutPrototypes(each)])),
    null,
  );
}
