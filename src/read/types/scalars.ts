import type { NamedRef } from '../../../core/model/field-model.js';
import { docsOf } from '../checker/docs.js';
import type { Shape } from '../checker/shapes.js';
import type { ClassInfo } from '../classes/class-info.js';
import { typeNameOf } from '../classes/class-info.js';
import type { Mapping } from './mapping.js';
import type { Site } from './site.js';
import { type Direction, refuse } from './site.js';
import { BUILT_IN_SCALARS } from './type-table.js';

/** One of GraphQL's own scalars, or one that the schema finds by name. */
export function scalarRef(
  { diagnostics, types, foreignScalars }: Pick<Mapping, 'diagnostics' | 'types' | 'foreignScalars'>,
  shape: Extract<Shape, { kind: 'scalar' }>,
  site: Site,
  direction: Direction,
): NamedRef {
  const { name } = shape;
  const foreign = shape.of && foreignScalars.get(shape.of);
  if (foreign) return types.declare({ name, identity: `#${shape.of?.id}`, at: foreign.at, read: () => foreign }, site);
  if (!BUILT_IN_SCALARS.includes(name)) {
    return types.declare(
      { name, identity: 'scalar', at: site.at, read: ({ at }) => ({ kind: 'scalar', name, at }) },
      site,
    );
  }
  if (direction === 'output') return { kind: 'named', name: site.id ? 'ID' : name };
  if (shape.pattern)
    return refuse(diagnostics, site, 'a string pattern in an input', 'Take a string and check it, or use a scalar.');
  const numeric = site.id && (name === 'Int' || name === 'Float') ? true : undefined;
  return { kind: 'named', name: site.id ? 'ID' : name, numeric, only: shape.only };
}

/** A `@Scalar` class. */
export function scalarClassRef(
  { places, types, uses }: Pick<Mapping, 'places' | 'types' | 'uses'>,
  info: ClassInfo,
  site: Site,
): NamedRef {
  const name = typeNameOf(info);
  const at = places.locateForUser(info.node, site.at);
  const read = () => ({
    kind: 'scalar' as const,
    name,
    at,
    class: info.id,
    description: docsOf(info.node).description,
    directives: uses.directivesAt(info.marks.onClass, 'SCALAR'),
  });
  return types.declare({ name, identity: `#${info.symbol.id}`, at, read }, site);
}
