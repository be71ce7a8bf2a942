import type { ExecutionResult, GraphQLResolveInfo } from 'graphql';
import { isObject } from './classes.js';
import type { Scope } from './scope.js';

export type ResponseExtensions = Map<string, unknown>;

/**
 * Whoever runs an operation and wants its extensions puts a map under this key, on an object that belongs to that one
 * run and that resolvers see: a copy of the operation's node, or the root value.
 */
export const EXTENSIONS = Symbol.for('graphql-model-builder.extensions');

const OF_EVENT = {};

export function addResponseExtension(info: GraphQLResolveInfo, scope: Scope, key: string, value: unknown): void {
  if (info.operation.operation === 'subscription') extensionsOfEvent(scope).set(key, value);
  else (collectorOn(info.operation) ?? collectorOn(info.rootValue))?.set(key, value);
}

/** Each event of a subscription is a response of its own, so its scope holds its extensions. */
export function extensionsOfEvent(scope: Scope): ResponseExtensions {
  const kept = scope.recall(OF_EVENT);
  const extensions: ResponseExtensions = kept instanceof Map ? kept : new Map();
  scope.keep(OF_EVENT, extensions);
  return extensions;
}

function collectorOn(holder: unknown): ResponseExtensions | undefined {
  const collector = isObject(holder) ? holder[EXTENSIONS] : undefined;
  return collector instanceof Map ? collector : undefined;
}

export function withExtensions(result: ExecutionResult, added: ResponseExtensions): ExecutionResult {
  return added.size === 0 ? result : { ...result, extensions: { ...result.extensions, ...Object.fromEntries(added) } };
}
