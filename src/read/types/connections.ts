import type { FieldModel, NamedRef, ObjectModel, TypeRef } from '../../../core/model.js';
import type { Mapping } from './mapping.js';
import type { Owner, Site } from './site.js';
import { refuse } from './site.js';

const named = (name: string): NamedRef => ({ kind: 'named', name });
const optional = (name: string): NamedRef => ({ kind: 'named', name, nullable: 'either' });

/** The three types of the Relay specification, for nodes of one type. */
export function connectionRef(
  { diagnostics, types }: Pick<Mapping, 'diagnostics' | 'types'>,
  node: TypeRef,
  site: Site,
): TypeRef {
  if (node.kind !== 'named' || node.nullable) {
    return refuse(
      diagnostics,
      site,
      'a Connection of lists or of nullable nodes',
      'Make each node one value that is always there.',
    );
  }
  const declare = (name: string, fields: Record<string, TypeRef>): NamedRef => {
    const read = ({ at }: Owner): ObjectModel => ({
      kind: 'object',
      name,
      at,
      origins: [],
      interfaces: [],
      fields: Object.entries(fields).map(
        ([member, type]): FieldModel => ({ name: member, at, type, source: { kind: 'page', member } }),
      ),
    });
    return types.declare({ name, identity: 'connection', at: site.at, read }, site);
  };
  const pageInfo = declare('PageInfo', {
    hasNextPage: named('Boolean'),
    hasPreviousPage: named('Boolean'),
    startCursor: optional('String'),
    endCursor: optional('String'),
  });
  const edge = declare(`${node.name}Edge`, { cursor: named('String'), node: named(node.name) });
  const { name } = declare(`${node.name}Connection`, {
    edges: { kind: 'list', of: edge },
    nodes: { kind: 'list', of: named(node.name) },
    pageInfo,
    totalCount: optional('Int'),
  });
  return { kind: 'connection', name, node };
}
