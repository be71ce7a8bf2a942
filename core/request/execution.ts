import { type DocumentNode, type ExecutionResult, type GraphQLResolveInfo, Kind } from 'graphql';
import { isObject } from '../language/classes.js';

/** One run of an operation, as whoever runs it describes it to the model. */
export interface Execution {
  /** What `env.addExtension` has added since the last result. */
  readonly extensions: Map<string, unknown>;
  /** The most bytes that it may read from the database. */
  readonly responseBytes?: number;
  /** Calls `stop` once nobody waits for the answer. Only a query has this: a mutation finishes. */
  onLeaving?(stop: () => void): void;
}

/** It stands on an object that belongs to that one run and that resolvers see: a copy of the operation's node, or the root value. */
export const EXECUTION: unique symbol = Symbol.for('graphql-model-builder.execution');

/** The context and the root value are the caller's, and may be shared. A copy of the operation is one run's alone. */
export function carrying(execution: Execution, document: DocumentNode): DocumentNode {
  const definitions = document.definitions.map((node) =>
    node.kind === Kind.OPERATION_DEFINITION ? { ...node, [EXECUTION]: execution } : node,
  );
  return { ...document, definitions };
}

export function executionOf({ operation, rootValue }: GraphQLResolveInfo): Execution | undefined {
  const on = (holder: unknown): unknown => (isObject(holder) ? holder[EXECUTION] : undefined);
  // Only this package writes that key.
  return (on(operation) ?? on(rootValue)) as Execution | undefined;
}

/** The result, with what has been added since the one before. */
export function withExtensions(result: ExecutionResult, { extensions }: Execution): ExecutionResult {
  if (extensions.size === 0) return result;
  const extended = { ...result, extensions: { ...result.extensions, ...Object.fromEntries(extensions) } };
  extensions.clear();
  return extended;
}
