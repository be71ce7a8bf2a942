import type { Type } from 'typescript/sync';
import type { NamedRef, TypeRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { Classified, Shape } from './classify.js';
import { connectionRef } from './connections.js';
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
  const oneWay = direction === 'input' && outputOnly(classified);
  if (oneWay) return refuse(reader, site, `${oneWay} in an input`, orHide(site, 'Take a plain value', '@InputIgnore'));
  if (depth > DEPTH_LIMIT) return reader.types.endless(site);
  for (const target of classified.referred) reader.references.push({ target, site });

  const converter = direction === 'output' ? reader.converters.from(classified) : undefined;
  if (converter) {
    const result = converter.result
      ? await typeRef(reader, converter.result, converter.site, direction, depth + 1)
      : REPORTED;
    return {
      ...result,
      nullable: nullable ?? result.nullable,
      converters: [converter.id, ...(result.converters ?? [])],
    };
  }
  if (shape.kind === 'connection') {
    return {
      ...connectionRef(reader, await typeRef(reader, shape.node, site, direction, depth + 1), site),
      nullable,
      promise,
    };
  }
  if (shape.kind !== 'list')
    return { ...(await namedRef(reader, classified, shape, site, direction)), nullable, promise };
  const of = await typeRef(reader, shape.item, site, direction, depth + 1);
  return { kind: 'list', of, collection: shape.collection, nullable, promise };
}

/** What makes a type unfit for input, if anything does. */
function outputOnly({ shape, promise, referred }: Classified): string | undefined {
  if (promise) return 'a promise';
  if (referred.length > 0) return 'a Ref';
  if (shape.kind === 'connection') return 'a Connection';
  return shape.kind === 'list' && shape.outputOnly ? 'an iterator' : undefined;
}

/** A remedy, with the way to hide the member where there is one. */
export function orHide({ hiding }: Site, remedy: string, decorator = '@GraphQLIgnore'): string {
  if (!hiding) return `${remedy}.`;
  return `${remedy}, or ${hiding === 'decorator' ? `add ${decorator}` : 'leave the member out with Omit'}.`;
}

export function refuse(reader: Reader, site: Site, what: string, remedy: string): NamedRef {
  reader.report(site.at, problems['unmappable-type'](site.label, what, remedy));
  return REPORTED;
}

async function namedRef(
  reader: Reader,
  classified: Classified,
  shape: Exclude<Shape, { kind: 'list' | 'connection' }>,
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
      return refuse(reader, site, shape.what, orHide(site, shape.remedy));
  }
}
