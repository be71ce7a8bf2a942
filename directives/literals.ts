import type { GraphQLSchema } from 'graphql';
import {
  type ConstDirectiveNode,
  type ConstValueNode,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLInputField,
  type GraphQLInputType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  Kind,
} from 'graphql';
import { isObject } from '../core/language/classes.js';
import type { DirectiveArguments } from './applied.js';

/** One use of a directive, as syntax. Throws when the arguments do not fit. */
export function directiveNode(directive: GraphQLDirective, args: DirectiveArguments): ConstDirectiveNode {
  return {
    kind: Kind.DIRECTIVE,
    name: { kind: Kind.NAME, value: directive.name },
    arguments: entriesOf(directive.args, args).map((entry) => ({ kind: Kind.ARGUMENT, ...entry })),
  };
}

/**
 * A value as syntax. Throws when it does not fit. graphql's own `astFromValue` drops what does not fit, and cannot
 * write a scalar that holds an object, such as JSON.
 */
export function literalOf(value: unknown, type: GraphQLInputType): ConstValueNode {
  if (value === null || value === undefined) {
    if (isNonNullType(type)) throw new TypeError(`a value of type ${type} is missing`);
    return { kind: Kind.NULL };
  }
  if (isNonNullType(type)) return literalOf(value, type.ofType);
  if (isListType(type)) {
    if (!Array.isArray(value)) throw new TypeError(`${type} needs a list`);
    return { kind: Kind.LIST, values: value.map((item) => literalOf(item, type.ofType)) };
  }
  if (isInputObjectType(type)) {
    if (!isObject(value)) throw new TypeError(`${type} needs an object`);
    if (type.isOneOf && Object.keys(value).length !== 1)
      throw new TypeError(`${type} needs an instance of exactly one member`);
    const fields = entriesOf(Object.values(type.getFields()), value);
    return { kind: Kind.OBJECT, fields: fields.map((entry) => ({ kind: Kind.OBJECT_FIELD, ...entry })) };
  }
  const serialized = type.serialize(value);
  return isEnumType(type) ? { kind: Kind.ENUM, value: String(serialized) } : jsonLiteral(serialized);
}

interface Entry {
  readonly name: { readonly kind: typeof Kind.NAME; readonly value: string };
  readonly value: ConstValueNode;
}

function entriesOf(fields: readonly (GraphQLArgument | GraphQLInputField)[], values: DirectiveArguments): Entry[] {
  return fields.flatMap(({ name, type, defaultValue }) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (value !== undefined) return entry(name, literalOf(value, type));
    if (isNonNullType(type) && defaultValue === undefined) throw new TypeError(`${name} is missing`);
    return [];
  });
}

function entry(name: string, value: ConstValueNode): Entry {
  if (!/^[_A-Za-z]\w*$/.test(name)) throw new TypeError(`the key ${JSON.stringify(name)} cannot be written in GraphQL`);
  return { name: { kind: Kind.NAME, value: name }, value };
}

function jsonLiteral(value: unknown): ConstValueNode {
  if (value === null || value === undefined) return { kind: Kind.NULL };
  if (typeof value === 'boolean') return { kind: Kind.BOOLEAN, value };
  if (typeof value === 'number')
    return { kind: /^-?\d+$/.test(String(value)) ? Kind.INT : Kind.FLOAT, value: String(value) };
  if (Array.isArray(value)) return { kind: Kind.LIST, values: value.map(jsonLiteral) };
  if (!isObject(value)) return { kind: Kind.STRING, value: String(value) };
  if (typeof value.toJSON === 'function') return jsonLiteral(value.toJSON());
  const fields = Object.entries(value).map(([key, item]) => entry(key, jsonLiteral(item)));
  return { kind: Kind.OBJECT, fields: fields.map((field) => ({ kind: Kind.OBJECT_FIELD, ...field })) };
}

export interface Annotated {
  readonly extensions?: { readonly directives?: unknown } | object | null;
}

/** The directives in an element's `extensions.directives`, as syntax. */
export function directivesOn(schema: GraphQLSchema, element: Annotated | undefined): ConstDirectiveNode[] {
  const applied = element?.extensions && 'directives' in element.extensions ? element.extensions.directives : undefined;
  return Object.entries(isObject(applied) ? applied : {}).flatMap(([name, uses]): ConstDirectiveNode[] => {
    const directive = schema.getDirective(name);
    return directive ? [uses].flat().map((args) => directiveNode(directive, isObject(args) ? args : {})) : [];
  });
}
