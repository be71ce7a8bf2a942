import type { Type } from 'typescript/sync';
import type { NamedRef, TypeRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { Classified, Shape } from './classify.js';
import { classRef } from './entities.js';
import { enumRef, literalsRef } from './enums.js';
import { plainRef } from './plain-types.js';
import type { Reader } from './reader.js';
import { scalarRef } from './scalars.js';
import { DEPTH_LIMIT, REPORTED, type Site } from './type-table.js';
import { oneOfRef, unionRef } from './unions.js';

export type Direction = 'input' | 'output';

/** The GraphQL type for a use of a TypeScript type. Whatever cannot be mapped is reported at the site. */
export async function typeRef(
  reader: Reader,
  type: Type,
  site: Site,
  direction: Direction,
  depth = 0,
): Promise<TypeRef> {
  const classified = reader.classifier.of(type);
  const { shape, nullable, promise } = classified;
  if (direction === 'input' && (promise || (shape.kind === 'list' && shape.outputOnly))) {
    const what = `${promise ? 'a promise' : 'an iterator'} in an input`;
    return refuse(reader, site, what, 'Take the value itself, or add @InputIgnore.');
  }
  if (shape.kind !== 'list')
    return { ...(await namedRef(reader, classified, shape, site, direction)), nullable, promise };
  if (depth >= DEPTH_LIMIT) return reader.types.endless(site);
  const of = await typeRef(reader, shape.item, site, direction, depth + 1);
  return { kind: 'list', of, collection: shape.collection, nullable, promise };
}

export function refuse(reader: Reader, site: Site, what: string, remedy: string): NamedRef {
  reader.report(site.at, problems['unmappable-type'](site.label, what, remedy));
  return REPORTED;
}

async function namedRef(
  reader: Reader,
  classified: Classified,
  shape: Exclude<Shape, { kind: 'list' }>,
  site: Site,
  direction: Direction,
): Promise<NamedRef> {
  if (site.id && !(shape.kind === 'scalar' && ['String', 'ID', 'Int', 'Float'].includes(shape.name))) {
    reader.report(site.at, problems['misplaced-decorator']('@Id', site.label, 'Put it on a string or a number.'));
  }
  switch (shape.kind) {
    case 'scalar':
      return scalarRef(reader, shape, site, direction);
    case 'enum':
      return { ...enumRef(reader, shape.symbol, site), only: direction === 'input' ? shape.only : undefined };
    case 'literals':
      // `done ? 'Yes' : 'No'` is text to its author, whatever TypeScript infers.
      if (site.inferred && direction === 'output' && !reader.aliases.of(classified))
        return { kind: 'named', name: 'String' };
      return literalsRef(reader, classified, shape.values, site);
    case 'class':
      return classRef(reader, shape, site, direction);
    case 'object':
      return plainRef(reader, shape.type, site, direction);
    case 'union':
      return direction === 'input' ? oneOfRef(reader, classified, site) : unionRef(reader, classified, site);
    case 'void':
      return refuse(reader, site, 'void', 'Only a mutation may return nothing. Return a value.');
    case 'unresolved':
      reader.report(
        site.at,
        problems['unresolved-type'](site.label, site.node?.getText() ?? reader.checker.typeToString(classified.type)),
      );
      return REPORTED;
    case 'unmappable':
      return refuse(reader, site, shape.what, shape.remedy);
  }
}
