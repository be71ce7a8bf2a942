import { GraphQLScalarType, isScalarType } from 'graphql';
import type { Diagnostics } from '../core/diagnostics/diagnostics.js';
import { problems } from '../core/diagnostics/problems.js';
import type { Model } from '../core/model/model.js';
import { isFoundByName } from '../core/model/model.js';
import { isStandardScalar } from './standard-names.js';

/** Scalars for `Scalar<Name, T>`, in a list or under any keys. One named like a standard scalar replaces it. */
export type ScalarsOption = readonly GraphQLScalarType[] | Readonly<Record<string, GraphQLScalarType>>;

/** Finds each scalar that the model uses by name. graphql-scalars is imported only if one of ours is needed. */
export async function findScalars(
  model: Model,
  given: ScalarsOption,
  diagnostics: Diagnostics,
): Promise<Map<string, GraphQLScalarType>> {
  const offered = new Map<string, GraphQLScalarType>();
  for (const [key, scalar] of Object.entries(given)) {
    if (!isScalarType(scalar)) throw new TypeError(`options.scalars[${key}] is no GraphQLScalarType.`);
    offered.set(key, scalar).set(scalar.name, scalar);
  }
  const found = new Map<string, GraphQLScalarType>();
  for (const type of model.types) {
    if (!isFoundByName(type)) continue;
    const { name } = type;
    const scalar =
      (model.subgraph && name === '_Any' ? new GraphQLScalarType({ name }) : offered.get(name)) ??
      (isStandardScalar(name) ? (await import('./standard.js')).standardScalar(name) : undefined);
    if (!scalar) diagnostics.report(type.at, problems['unknown-scalar'](name));
    found.set(name, scalar?.name === name ? scalar : new GraphQLScalarType({ ...scalar?.toConfig(), name }));
  }
  return found;
}
