import { type DocumentNode, type ExecutionResult, type GraphQLResolveInfo, Kind } from 'graphql';
import { isObject } from '../language/classes.js';

export type ResponseExtensions = Map<string, unknown>;

/**
 * Whoever runs an operation and wants its extensions puts a map under this key, on an object that belongs to that one
 * run and that resolvers see: a copy of the operation's node, or the root value.
 */
export const EXTENSIONS: unique symbol = Symbol.for('graphql-model-builder.extensions');

/** The context and the root value are the caller's, and may be shared. A copy of the operation is one run's alone. */
export function collectingInto(added: ResponseExtensions, document: DocumentNode): DocumentNode {
  const definitions = document.definitions.map((node) =>
    node.kind === Kind.OPERATION_DEFINITION ? { ...node, [EXTENSIONS]: added } : node,
  );
  return { ...document, definitions };
}

export function addResponseExtension(info: GraphQLResolveInfo, key: string, value: unknown): void {
  (collectorOn(info.operation) ?? collectorOn(info.rootValue))?.set(key, value);
}

function collectorOn(holder: unknown): ResponseExtensions | undefined {
  const collector = isObject(holder) ? holder[EXTENSIONS] : undefined;
  return collector instanceof Map ? collector : undefined;
}

export function withExtensions(result: ExecutionResult, added: ResponseExtensions): ExecutionResult {
  return added.size === 0 ? result : { ...result, extensions: { ...result.extensions, ...Object.fromEntries(added) } };
}
