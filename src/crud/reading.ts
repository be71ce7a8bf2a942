import { type FieldNode, type GraphQLResolveInfo, getArgumentValues, isObjectType, print } from 'graphql';
import type { FieldModel } from '../../core/model/model.js';
import { argumentsOf, hasOutputFields, innermost } from '../../core/model/model.js';
import { asError } from '../../core/request/request-errors.js';
import type { Scope } from '../../core/request/scope.js';
import type { Access } from '../database/access.js';
import { findByKeys, judgedInPlace } from '../database/reading/by-keys.js';
import type { Page, Parents } from '../database/reading/pages.js';
import { readPages } from '../database/reading/pages.js';
import type { PageRequest } from '../database/repository.js';
import { listingOf } from '../database/repository.js';
import type { Row } from '../database/rows.js';
import { identityOf, keyIn, RowOrigin } from '../database/rows.js';
import type { Column, Relation, Table } from '../database/table.js';
import type { StorageHost } from '../resolve/calls/storage.js';
import type { Values } from '../resolve/inputs/values.js';
import { Fetched } from './fetch.js';
import { partsSelected, selectedBelow } from './selection.js';

/** One selection of a generated field or a relation. */
export interface Asked {
  readonly field: FieldModel;
  readonly nodes: readonly FieldNode[];
  readonly info: GraphQLResolveInfo;
  readonly scope: Scope;
}

/** What to fetch of the rows of one statement. */
interface Needs {
  readonly columns: readonly Column[];
  /** The relations that can be loaded before their resolvers ask, which then need no promise. */
  readonly ahead: readonly { relation: Relation; field: FieldModel; nodes: FieldNode[]; owner: string }[];
}

/** Reads for generated fields: one statement for the field, and one for each relation below it. */
export class Reading {
  private readonly fields = new Map<string, ReadonlyMap<string, FieldModel>>();

  constructor(
    private readonly host: StorageHost,
    private readonly accessOf: (scope: Scope) => Access,
  ) {}

  /** The row for each key, or undefined. */
  async rows(
    table: Table,
    by: readonly Column[],
    keys: readonly (readonly unknown[])[],
    asked: Asked,
  ): Promise<(Row | undefined)[]> {
    const access = this.accessOf(asked.scope);
    const { other } = await access.rulesOf(table, 'read');
    const needs = this.needsOf(table, innermost(asked.field.type).name, asked.nodes, asked, other !== undefined);
    const rows = await findByKeys(access, table, { by, keys, columns: needs.columns });
    await this.follow(
      table,
      rows.filter((row) => row !== undefined),
      needs,
      asked,
    );
    return rows;
  }

  /** A list loses a denied row, so where each position has a meaning, what the rules in code deny is first made null. */
  inPlace(table: Table, rows: (Row | undefined)[], scope: Scope): Promise<readonly (Row | undefined)[]> {
    return judgedInPlace(this.accessOf(scope), table, rows);
  }

  /** One connection, or one for each parent. */
  async pages(table: Table, args: Values, asked: Asked, parents?: Parents): Promise<Page[]> {
    const { field, nodes, info, scope } = asked;
    if (field.type.kind !== 'connection') throw new TypeError(`${field.name} is no connection.`);
    const parts = partsSelected(nodes, field.type, info);
    const needs = this.needsOf(table, innermost(field.type.node).name, parts.rows, asked, false);
    // A wrapper may keep the result for another selection.
    const all = this.host.isWrapped(field) ? { ...parts.needs, rows: true, cursors: true } : parts.needs;
    const listing = { ...listingOf(table, requestIn(table, args)), columns: needs.columns, needs: all };
    const pages = await readPages(this.accessOf(scope), table, listing, parents);
    await this.follow(table, nodesOf(pages), needs, asked);
    return pages;
  }

  /** What a relation leads to for each parent's key: a row, or a page. */
  async related(
    relation: Relation,
    args: Values,
    keys: readonly (readonly unknown[])[],
    asked: Asked,
  ): Promise<Map<unknown, unknown>> {
    const distinct = new Map<unknown, readonly unknown[]>();
    for (const key of keys) distinct.set(identityOf(key), key);
    const { target, to, many } = relation;
    const results = await (many
      ? this.pages(target, args, asked, { relation, keys: [...distinct.values()] })
      : this.rows(target, to, [...distinct.values()], asked));
    const found = new Map<unknown, unknown>();
    for (const identity of distinct.keys()) found.set(identity, results[found.size]);
    return found;
  }

  private needsOf(
    table: Table,
    typeName: string,
    nodes: readonly FieldNode[],
    { field: parent, info }: Asked,
    isJudgedByCode: boolean,
  ): Needs {
    const columns = new Set<Column>();
    const ahead = new Map<string, Needs['ahead'][number]>();
    // Columns are left out only where none of the user's code can see the row.
    let isSeen = isJudgedByCode || table.extendsTable || this.host.isWrapped(parent);
    for (const node of selectedBelow(nodes, typeName, info)) {
      const field = this.fieldsOf(typeName).get(node.name.value);
      if (!field) continue;
      const { kind, member } = field.source;
      const relation = kind === 'relation' ? table.relations.get(member) : undefined;
      const column = kind === 'property' ? table.find(member) : undefined;
      if (this.host.isWrapped(field) || !(relation || column)) isSeen = true;
      else if (column) columns.add(column);
      else if (relation) {
        for (const each of relation.from) columns.add(each);
        const key = node.arguments?.length ? `${member} ${node.arguments.map(print)}` : member;
        ahead.get(key)?.nodes.push(node) ?? ahead.set(key, { relation, field, nodes: [node], owner: typeName });
      }
    }
    return { columns: isSeen ? table.columns : [...columns], ahead: [...ahead.values()] };
  }

  private async follow(table: Table, rows: readonly Row[], { ahead }: Needs, { info, scope }: Asked): Promise<void> {
    const fetched = new Fetched(table, scope);
    for (const row of rows) RowOrigin.set(row, fetched);
    if (rows.length === 0 || ahead.length === 0) return;
    const loads = ahead.map(async ({ relation, field, nodes, owner }) => {
      const keys = rows.map((row) => keyIn(relation.from, row));
      const results = await this.related(relation, this.argumentsOf(field, nodes, owner, info), keys, {
        field,
        nodes,
        info,
        scope,
      });
      for (const node of nodes) fetched.ahead.set(node, results);
    });
    // A failure belongs to the relation's own field, whose resolver throws it.
    for (const [index, outcome] of (await Promise.allSettled(loads)).entries()) {
      if (outcome.status === 'rejected')
        for (const node of ahead[index]?.nodes ?? []) fetched.ahead.set(node, asError(outcome.reason));
    }
  }

  private argumentsOf(
    field: FieldModel,
    [node]: readonly FieldNode[],
    owner: string,
    info: GraphQLResolveInfo,
  ): Values {
    const type = info.schema.getType(owner);
    const definition = isObjectType(type) ? type.getFields()[field.name] : undefined;
    if (!definition || !node?.arguments?.length) return {};
    const given = getArgumentValues(definition, node, info.variableValues);
    return Object.fromEntries(
      argumentsOf(field).map((argument) => [argument.name, this.host.inputs.argument(argument)(given)]),
    );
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

/** A connection's arguments, with the order under the members' own names. */
function requestIn(table: Table, { orderBy, ...rest }: Values): PageRequest {
  const terms = (Array.isArray(orderBy) ? orderBy : []).flatMap(Object.entries);
  return {
    ...rest,
    orderBy: terms.map(([name, direction]) => ({
      [table.columns.find(({ filter }) => filter === name)?.member ?? '']: direction,
    })),
  };
}

/** `flatMap` takes several times as long. */
function nodesOf(pages: readonly Page[]): Row[] {
  const rows: Row[] = [];
  for (const { nodes } of pages) for (const row of nodes) rows.push(row);
  return rows;
}
