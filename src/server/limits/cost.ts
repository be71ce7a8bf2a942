import { costLimitRule } from '@escape.tech/graphql-armor-cost-limit';
import type { GraphQLSchema } from 'graphql';
import { type DocumentNode, type FieldNode, Kind, valueFromASTUntyped, visit } from 'graphql';
import { SIZE_ARGUMENTS } from '../../../core/values/page-args.js';
import type { Limits } from '../options.js';
import { enforce, overLimit } from './limits.js';

/** The variables that give a page its size, and so multiply the cost. */
export function sizeVariablesIn(document: DocumentNode, schema: GraphQLSchema): string[] {
  const names = new Set<string>();
  visit(document, {
    Argument({ name, value }) {
      if (isSize(name.value, schema) && value.kind === Kind.VARIABLE) names.add(value.name.value);
    },
  });
  return [...names];
}

/** Throws if a document costs too much with these sizes. graphql-armor adds it up, once each field has one literal size. */
export function checkCost(
  document: DocumentNode,
  sizes: Readonly<Record<string, unknown>>,
  schema: GraphQLSchema,
  limits: Limits,
): void {
  const refuse = (_context: unknown, { message }: Error): never => {
    throw overLimit('cost', limits, ` It costs ${/found (.+)\.$/.exec(message)?.[1]}.`);
  };
  const rule = costLimitRule({
    scalarCost: 1,
    objectCost: 1,
    depthCostFactor: 1,
    flattenFragments: true,
    ignoreIntrospection: false,
    maxCost: limits.cost,
    propagateOnRejection: false,
    onReject: [refuse],
  });
  enforce(schema, visit(document, { Field: { leave: (node) => withLargerSize(node, sizes, schema) } }), [rule]);
}

function withLargerSize(
  node: FieldNode,
  sizes: Readonly<Record<string, unknown>>,
  schema: GraphQLSchema,
): FieldNode | undefined {
  const given = (node.arguments ?? []).filter(({ name }) => isSize(name.value, schema));
  const [argument] = given;
  if (!argument) return undefined;
  const numbers = given
    .map(({ value }) => valueFromASTUntyped(value, sizes))
    .filter((size) => typeof size === 'number');
  const size = Math.min(Math.ceil(Math.max(1, ...numbers)), Number.MAX_SAFE_INTEGER);
  return {
    ...node,
    arguments: [
      { ...argument, name: { ...argument.name, value: 'first' }, value: { kind: Kind.INT, value: String(size) } },
    ],
  };
}

function isSize(argument: string, { extensions }: GraphQLSchema): boolean {
  const renamed = extensions[SIZE_ARGUMENTS];
  return argument === 'first' || argument === 'last' || (Array.isArray(renamed) && renamed.includes(argument));
}
