import type { NamedRef } from '../../core/model.js';
import type { ClassInfo } from './class-table.js';
import type { Shape } from './classify.js';
import { directivesAt } from './directives.js';
import { docsOf } from './docs.js';
import type { Reader } from './reader.js';
import { type Direction, refuse } from './type-refs.js';
import { BUILT_IN_SCALARS, type Site } from './type-table.js';

/** One of GraphQL's own scalars, or one that the schema finds by name. */
export function scalarRef(
  reader: Reader,
  shape: Extract<Shape, { kind: 'scalar' }>,
  site: Site,
  direction: Direction,
): NamedRef {
  const { name } = shape;
  if (!BUILT_IN_SCALARS.includes(name)) {
    return reader.types.declare(
      { name, identity: 'scalar', at: site.at, read: ({ at }) => ({ kind: 'scalar', name, at }) },
      site,
    );
  }
  if (direction === 'output') return { kind: 'named', name: site.id ? 'ID' : name };
  if (shape.pattern)
    return refuse(reader, site, 'a string pattern in an input', 'Take a string and check it, or use a scalar.');
  const numeric = site.id && (name === 'Int' || name === 'Float') ? true : undefined;
  return { kind: 'named', name: site.id ? 'ID' : name, numeric, only: shape.only };
}

/** A `@Scalar` class. */
export function scalarClassRef(reader: Reader, info: ClassInfo, site: Site): NamedRef {
  const name = info.marks.ownOnClass('name')?.name ?? info.name;
  const at = reader.locateForUser(info.node, site.at);
  const read = () => ({
    kind: 'scalar' as const,
    name,
    at,
    class: info.id,
    description: docsOf(info.node).description,
    directives: directivesAt(reader, info.marks.onClass, 'SCALAR'),
  });
  return reader.types.declare({ name, identity: `#${info.symbol.id}`, at, read }, site);
}
