import type { Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import type { NamedRef, TypeRef } from '../../../core/model/field-model.js';
import type { Classified, Shape } from '../checker/shapes.js';
import { declaredConnectionRef } from './connections.js';
import { classRef } from './entities.js';
import { enumRef, literalsRef } from './enums.js';
import type { Mapping } from './mapping.js';
import { plainRef } from './plain-types.js';
import { scalarRef } from './scalars.js';
import type { Direction } from './site.js';
import { foreignRemedy, orHide, REPORTED, refuse, type Site } from './site.js';
import { filteredBy, tableClassOf, whereNameOf } from './table-classes.js';
import { DEPTH_LIMIT } from './type-table.js';
import { oneOfRef, unionRef } from './unions.js';

/** The GraphQL type for a use of a TypeScript type. Whatever cannot be mapped is reported at the site. */
export async function typeRef(
  mapping: Mapping,
  type: Type,
  site: Site,
  direction: Direction,
  depth = 0,
): Promise<TypeRef> {
  const classified = mapping.classifier.of(type);
  const { shape, nullable, promise } = classified;
  const filtered = direction === 'input' ? filteredBy(mapping, classified) : undefined;
  if (filtered) {
    const info = await tableClassOf(mapping, filtered, site, 'Where');
    if (info) mapping.filtered.add(info);
    return { ...(info ? { kind: 'named', name: whereNameOf(info) } : REPORTED), nullable };
  }
  const oneWay = direction === 'input' && outputOnly(classified);
  if (oneWay)
    return refuse(
      mapping.diagnostics,
      site,
      `${oneWay} in an input`,
      orHide(site, 'Take a plain value', '@InputIgnore'),
    );
  if (depth > DEPTH_LIMIT) return mapping.types.endless(site);
  for (const target of classified.referred) mapping.references.push({ target, site });

  const [only, ...others] = classified.parts;
  const bound = only && others.length === 0 ? site.generic?.bindings.get(only) : undefined;
  if (bound && site.generic) {
    const ref = await typeRef(mapping, bound, site.generic.site, direction, depth + 1);
    return { ...ref, nullable: nullable ?? ref.nullable, promise: promise ?? ref.promise };
  }

  const making = direction === 'input' && !site.isStored ? mapping.converters.making(classified.parts) : undefined;
  if (making) {
    const sent = await typeRef(mapping, making.sent, making.site, direction, depth + 1);
    return { ...sent, nullable, converters: [...(sent.converters ?? []), making.id] };
  }
  const converter = direction === 'output' ? mapping.converters.from(classified) : undefined;
  if (converter) {
    const { bindings } = converter;
    const inResult = bindings ? { ...converter.site, generic: { bindings, site } } : converter.site;
    const result = converter.result
      ? await typeRef(mapping, converter.result, inResult, direction, depth + 1)
      : REPORTED;
    return {
      ...result,
      nullable: nullable ?? result.nullable,
      converters: [converter.id, ...(result.converters ?? [])],
    };
  }
  if (shape.kind === 'connection') {
    return {
      ...(await declaredConnectionRef(
        mapping,
        classified,
        shape,
        await typeRef(mapping, shape.node, site, direction, depth + 1),
        site,
      )),
      ...(shape.many && { many: shape.many }),
      nullable,
      promise,
    };
  }
  if (shape.kind !== 'list')
    return { ...(await namedRef(mapping, classified, shape, site, direction)), nullable, promise };
  const of = await typeRef(mapping, shape.item, site, direction, depth + 1);
  return { kind: 'list', of, collection: shape.collection, nullable, promise };
}

/** What makes a type unfit for input, if anything does. */
function outputOnly({ shape, promise, referred }: Classified): string | undefined {
  if (promise) return 'a promise';
  if (referred.length > 0) return 'a Ref';
  if (shape.kind === 'connection') return 'a Connection';
  return shape.kind === 'list' && shape.outputOnly ? 'an iterator' : undefined;
}

async function namedRef(
  mapping: Mapping,
  classified: Classified,
  shape: Exclude<Shape, { kind: 'list' | 'connection' }>,
  site: Site,
  direction: Direction,
): Promise<NamedRef> {
  if (site.id && !(shape.kind === 'scalar' && ['String', 'ID', 'Int', 'Float'].includes(shape.name))) {
    mapping.diagnostics.report(
      site.at,
      problems['misplaced-decorator']('@Id', site.label, 'Put it on a string or a number.'),
    );
  }
  switch (shape.kind) {
    case 'scalar':
      return scalarRef(mapping, shape, site, direction);
    case 'enum':
      return { ...enumRef(mapping, shape.symbol, site), only: direction === 'input' ? shape.only : undefined };
    case 'literals':
      // `done ? 'Yes' : 'No'` is text to its author, whatever TypeScript infers.
      if (site.inferred && direction === 'output' && !mapping.aliases.of(classified))
        return { kind: 'named', name: 'String' };
      return literalsRef(mapping, classified, shape.values, site);
    case 'class':
      return classRef(mapping, shape, site, direction);
    case 'object':
      return plainRef(mapping, shape.type, site, direction);
    case 'union':
      return direction === 'input' ? oneOfRef(mapping, classified, site) : unionRef(mapping, classified, site);
    case 'void':
      return refuse(mapping.diagnostics, site, 'void', 'Only a mutation may return nothing. Return a value.');
    case 'unresolved':
      mapping.diagnostics.report(
        site.at,
        problems['unresolved-type'](site.label, site.node?.getText() ?? mapping.checker.typeToString(classified.type)),
      );
      return REPORTED;
    case 'unmappable':
      if (shape.builtIn === 'File' && direction === 'input')
        return scalarRef(mapping, { kind: 'scalar', name: 'Upload' }, site, direction);
      return refuse(
        mapping.diagnostics,
        site,
        shape.what,
        orHide(site, shape.builtIn ? foreignRemedy(shape.builtIn, direction) : shape.remedy),
      );
  }
}
