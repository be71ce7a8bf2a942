import type { Type } from 'typescript/sync';
import type { FieldModel, NamedRef, TypeRef } from '../../../core/model/field-model.js';
import type { ObjectModel } from '../../../core/model/model.js';
import { docsOf } from '../checker/docs.js';
import type { Classified, Shape } from '../checker/shapes.js';
import type { Mapping } from './mapping.js';
import { wellNamed } from './naming.js';
import { readObject } from './objects.js';
import type { Owner, Site } from './site.js';
import { refuse } from './site.js';
import type { TypeName } from './type-names.js';
import { nameAt } from './type-names.js';

const named = (name: string): NamedRef => ({ kind: 'named', name });
const optional = (name: string): NamedRef => ({ kind: 'named', name, nullable: 'either' });

/** A connection of its own name, with what it and its edges hold besides the parts of a page. */
export interface Extended {
  readonly named: TypeName;
  readonly more?: Type;
  readonly edgeMore?: Type;
}

/** A `Connection` that the code declares. */
export async function declaredConnectionRef(
  mapping: Mapping,
  classified: Classified,
  { more, edgeMore }: Extract<Shape, { kind: 'connection' }>,
  node: TypeRef,
  site: Site,
): Promise<TypeRef> {
  if (!more && !edgeMore) return connectionRef(mapping, node, site);
  const isObjectType = (type: Type): boolean => ['object', 'class'].includes(mapping.classifier.of(type).shape.kind);
  if (![more, edgeMore].every((type) => !type || (isObjectType(type) && mapping.classifier.of(type).parts[0] === type)))
    return refuse(
      mapping.diagnostics,
      site,
      'a Connection whose more is no plain object',
      'Give it an object type that is always there.',
    );
  const named = await nameAt(mapping, classified, { ...site, hint: `${site.hint}Connection` });
  return connectionRef(mapping, node, site, { named, more, edgeMore });
}

/** The three types of the Relay specification, for nodes of one type. */
export function connectionRef(mapping: Mapping, node: TypeRef, site: Site, extended?: Extended): TypeRef {
  const { diagnostics, types } = mapping;
  if (node.kind !== 'named' || node.nullable) {
    return refuse(
      diagnostics,
      site,
      'a Connection of lists or of nullable nodes',
      'Make each node one value that is always there.',
    );
  }
  const declare = (name: string, parts: Record<string, TypeRef>, more?: Type, own?: Partial<TypeName>): NamedRef => {
    const read = async (self: Owner): Promise<ObjectModel> => {
      const { at } = self;
      const fields = Object.entries(parts).map(
        ([member, type]): FieldModel => ({ name: member, at, type, source: { kind: 'page', member } }),
      );
      const description = docsOf(own?.declaration).description;
      if (!more) return { kind: 'object', name, at, description, origins: [], interfaces: [], fields };
      const added = await readObject(mapping, { type: more }, self);
      // It shows the members of `more`, and is none of what that extends.
      mapping.lineages.delete(name);
      return { ...added, description, more: true, fields: wellNamed(diagnostics, name, [...fields, ...added.fields]) };
    };
    const at = mapping.places.locateForUser(extended?.named.declaration, site.at);
    return types.declare({ identity: 'connection', ...own, name, at, read }, site);
  };
  const pageInfo = declare('PageInfo', {
    hasNextPage: named('Boolean'),
    hasPreviousPage: named('Boolean'),
    startCursor: optional('String'),
    endCursor: optional('String'),
  });
  const { more, edgeMore, named: own } = extended ?? {};
  const edge = declare(
    `${edgeMore ? own?.name.replace(/(?<=.)Connection$/, '') : node.name}Edge`,
    { cursor: named('String'), node: named(node.name) },
    edgeMore,
    edgeMore && { ...own, declaration: undefined },
  );
  const { name } = declare(
    own?.name ?? `${node.name}Connection`,
    {
      edges: { kind: 'list', of: edge },
      nodes: { kind: 'list', of: named(node.name) },
      pageInfo,
      totalCount: optional('Int'),
    },
    more,
    own,
  );
  return { kind: 'connection', name, node, edge: edgeMore && edge.name };
}
