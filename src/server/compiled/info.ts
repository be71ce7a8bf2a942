import type { GraphQLResolveInfo } from 'graphql';
import type { FieldPlan } from './plan.js';

export type Path = GraphQLResolveInfo['path'];

/** The parts of `info` that all the fields of one run share. */
export type Shared = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'operation' | 'rootValue' | 'variableValues'>;

export function infoOf({ definition, nodes, parentType }: FieldPlan, path: Path, shared: Shared): GraphQLResolveInfo {
  const { schema, fragments, rootValue, operation, variableValues } = shared;
  const info = {
    fieldName: definition.name,
    fieldNodes: nodes,
    returnType: definition.type,
    parentType,
    path,
    schema,
    fragments,
    rootValue,
    operation,
    variableValues,
    getAbortSignal,
    getAsyncHelpers,
  };
  return info;
}

// graphql 17 has these two in `info`. A run cannot be aborted, and waits for no work but its own.
function getAbortSignal(): undefined {}

function getAsyncHelpers(): {
  promiseAll<T>(values: readonly (T | PromiseLike<T>)[]): Promise<T[]>;
  track(values: readonly unknown[]): void;
} {
  return {
    promiseAll: (values) => Promise.all(values),
    track: (values) => void Promise.allSettled(values),
  };
}

export function pathTo({ key, parentType }: FieldPlan, prev: Path | undefined): Path {
  return { prev, key, typename: parentType.name };
}

/** The path of the field that an item belongs to. */
export function ofField(path: Path): Path {
  return typeof path.key === 'number' && path.prev ? ofField(path.prev) : path;
}
