import {
  type FieldNode,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  isAbstractType,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import type { ConnectionRef } from '../../core/model/model.js';
import { innermost } from '../../core/model/model.js';
import type { Listing } from '../database/reading/pages.js';

/** The fields that are selected below `nodes`, in a value of the object type called `typeName`. */
export function selectedBelow(
  nodes: readonly FieldNode[],
  typeName: string,
  { schema, fragments, variableValues }: GraphQLResolveInfo,
): FieldNode[] {
  const type = schema.getType(typeName);
  const fields = new Set<FieldNode>();
  const seen = new Set<SelectionSetNode>();
  const collect = (set: SelectionSetNode | undefined): void => {
    if (!set || seen.has(set)) return;
    seen.add(set);
    for (const node of set.selections) {
      const isLeftOut =
        node.directives?.length &&
        (getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if === true ||
          getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if === false);
      if (isLeftOut) continue;
      if (node.kind === Kind.FIELD) {
        fields.add(node);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
      const on = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : type;
      if (on === type || (isAbstractType(on) && isObjectType(type) && schema.isSubType(on, type)))
        collect(fragment?.selectionSet);
    }
  };
  for (const { selectionSet } of nodes) collect(selectionSet);
  return [...fields];
}

/** What a connection's selection needs of its statement, and the fields whose values are its rows. */
export function partsSelected(
  nodes: readonly FieldNode[],
  { name, node }: ConnectionRef,
  info: GraphQLResolveInfo,
): { needs: Listing['needs']; rows: FieldNode[] } {
  const called = (fields: readonly FieldNode[], ...names: string[]): FieldNode[] =>
    fields.filter((field) => names.includes(field.name.value));
  const parts = selectedBelow(nodes, name, info);
  const ofEdges = selectedBelow(called(parts, 'edges'), `${innermost(node).name}Edge`, info);
  const ofPageInfo = selectedBelow(called(parts, 'pageInfo'), 'PageInfo', info);
  return {
    needs: {
      rows: called(parts, 'edges', 'nodes', 'pageInfo').length > 0,
      cursors: called([...ofEdges, ...ofPageInfo], 'cursor', 'startCursor', 'endCursor').length > 0,
      count: called(parts, 'totalCount').length > 0,
    },
    rows: [...called(parts, 'nodes'), ...called(ofEdges, 'node')],
  };
}
