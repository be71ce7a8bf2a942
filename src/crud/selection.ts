import {
  type ArgumentNode,
  type FieldNode,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  isObjectType,
  Kind,
  type ObjectFieldNode,
  print,
  type ValueNode,
} from 'graphql';
import type { ConnectionRef, FieldModel } from '../../core/model/field-model.js';
import { innermost } from '../../core/model/field-model.js';
import { hasOutputFields } from '../../core/model/model.js';
import { AGGREGATES } from '../../core/model/table-model.js';
import type { Collecting } from '../../core/request/collect-fields.js';
import { collectFields } from '../../core/request/collect-fields.js';
import type { Scope } from '../../core/request/scope.js';
import type { AggregateRequest } from '../database/aggregate-types.js';
import type { Needs } from '../database/reads/plan.js';
import type { Row } from '../database/schema/rows.js';
import type { Column, Relation, Table } from '../database/schema/table.js';
import type { StorageHost } from '../resolve/calls/storage.js';

/** One selection of a generated field or a relation. */
export interface Asked {
  readonly field: FieldModel;
  readonly nodes: readonly FieldNode[];
  readonly info: GraphQLResolveInfo;
  readonly scope: Scope;
}

/** What a field selects of a table's rows. */
export interface Selection {
  /** Undefined where the user's code can see the row, which must then be whole. */
  readonly columns: readonly Column[] | undefined;
  /** The relations that can be read before their resolvers ask, which then need no promise. */
  readonly relations: readonly SelectedRelation[];
  readonly needs: Needs;
}

export interface SelectedRelation extends Asked {
  readonly relation: Relation;
  /** The name of the type that has the field. */
  readonly owner: string;
}

/** Finds the columns and relations that an operation selects. */
export class Selections {
  private readonly fields = new Map<string, ReadonlyMap<string, FieldModel>>();

  constructor(private readonly host: StorageHost) {}

  of(table: Table, asked: Asked): Selection {
    const { field: parent, info, scope } = asked;
    const { type } = parent;
    const { nodes, needs } =
      type.kind === 'connection' ? partsSelected(asked.nodes, type, info) : { nodes: asked.nodes, needs: ROWS };
    const owner = innermost(type.kind === 'connection' ? type.node : type).name;
    const columns = new Set<Column>();
    const relations = new Map<string, SelectedRelation & { readonly nodes: FieldNode[] }>();
    const isWrapped = this.host.isWrapped(parent);
    let isSeen = isWrapped || table.extendsTable;
    for (const node of selectedBelow(nodes, owner, info)) {
      const field = this.fieldsOf(owner).get(node.name.value);
      if (!field) continue;
      const { kind, member } = field.source;
      const relation = kind === 'relation' ? table.relations.get(member) : undefined;
      const column = kind === 'property' ? table.find(member) : undefined;
      if (this.host.isWrapped(field) || !(relation || column)) isSeen = true;
      else if (column) columns.add(column);
      else if (relation && isAggregate(field)) for (const each of relation.from) columns.add(each);
      else if (relation) {
        // Fields that graphql merges have one key, and so do aliases that one statement can serve.
        const key = member + spelled(node.arguments ?? []);
        relations.get(key)?.nodes.push(node) ??
          relations.set(key, { relation, owner, field, nodes: [node], info, scope });
      }
    }
    return {
      columns: isSeen ? undefined : [...columns],
      relations: [...relations.values()],
      // A wrapper may keep the result for another selection.
      needs: isWrapped ? { ...needs, rows: true, cursors: true } : needs,
    };
  }

  /** The members that a field of aggregates selects, under each of `sum`, `avg`, `min` and `max`. */
  measuresOf({ field, nodes, info }: Asked): AggregateRequest<Row> {
    // A wrapper may keep the result for another selection.
    const isWhole = this.host.isWrapped(field);
    const owner = innermost(field.type).name;
    const selected = selectedBelow(nodes, owner, info);
    const entries = AGGREGATES.flatMap((kind) => {
      const part = this.fieldsOf(owner).get(kind);
      if (!part) return [];
      const type = innermost(part.type).name;
      const names = selectedBelow(
        selected.filter(({ name }) => name.value === kind),
        type,
        info,
      ).map(({ name }) => name.value);
      return [
        [
          kind,
          [...this.fieldsOf(type).values()].flatMap(({ name, source }) =>
            isWhole || names.includes(name) ? source.member : [],
          ),
        ],
      ];
    });
    return Object.fromEntries(entries);
  }

  private fieldsOf(typeName: string): ReadonlyMap<string, FieldModel> {
    let fields = this.fields.get(typeName);
    if (!fields) {
      const type = this.host.linked.type(typeName);
      fields = new Map(type && hasOutputFields(type) ? type.fields.map((field) => [field.name, field]) : []);
      this.fields.set(typeName, fields);
    }
    return fields;
  }
}

/** Whether a relation's field gives its aggregates, and not its rows. */
export function isAggregate({ source }: FieldModel): boolean {
  return source.kind === 'relation' && source.aggregate === true;
}

const ROWS: Needs = { rows: true, cursors: false, count: false };

/** The same for arguments that differ only in their order, or in that of an object's fields. */
function spelled(parts: readonly (ArgumentNode | ObjectFieldNode)[]): string {
  const value = (node: ValueNode): string =>
    node.kind === Kind.OBJECT
      ? spelled(node.fields)
      : node.kind === Kind.LIST
        ? `[${node.values.map(value)}]`
        : print(node);
  return `{${parts.map((part) => `${part.name.value}:${value(part.value)}`).sort()}}`;
}

/** The fields that are selected below `nodes`, in a value of the object type called `typeName`. */
function selectedBelow(
  nodes: readonly FieldNode[],
  typeName: string,
  { schema, fragments, variableValues }: GraphQLResolveInfo,
): FieldNode[] {
  const type = schema.getType(typeName);
  if (nodes.length === 0 || !isObjectType(type)) return [];
  const collecting: Collecting = {
    schema,
    fragment: (name) => fragments[name],
    includes: (node) =>
      getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if !== true &&
      getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if !== false,
  };
  const fields: FieldNode[] = [];
  for (const group of collectFields(
    collecting,
    type,
    nodes.flatMap(({ selectionSet }) => selectionSet ?? []),
  ).values())
    fields.push(...group);
  return fields;
}

/** What a connection's selection needs of its statement, and the fields whose values are its rows. */
function partsSelected(
  nodes: readonly FieldNode[],
  { name, node }: ConnectionRef,
  info: GraphQLResolveInfo,
): { needs: Needs; nodes: FieldNode[] } {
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
    nodes: [...called(parts, 'nodes'), ...called(ofEdges, 'node')],
  };
}
