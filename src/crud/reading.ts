import { type FieldNode, getArgumentValues, isObjectType } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import { present } from '../../core/language/invariants.js';
import type { MaybePromise } from '../../core/language/maybe-async.js';
import { after, isPromise, mapAll } from '../../core/language/maybe-async.js';
import { argumentsOf } from '../../core/model/field-model.js';
import { asError } from '../../core/request/request-errors.js';
import type { Scope } from '../../core/request/scope.js';
import type { Denials } from '../../restrict/denials.js';
import { aggregates, groups } from '../database/aggregates.js';
import type { PageRequest } from '../database/listings.js';
import { listingOf } from '../database/listings.js';
import type { Caller } from '../database/policy/caller.js';
import { unrestrictedCaller } from '../database/policy/caller.js';
import { comparisonOf } from '../database/policy/comparison.js';
import type { Predicate } from '../database/policy/predicate.js';
import { allTestsIn, tablesIn } from '../database/policy/predicate.js';
import type { Presence } from '../database/policy/visible.js';
import { presenceVia } from '../database/policy/visible.js';
import type { Page } from '../database/reads/pages.js';
import type { Join, Needs, PagePlan, Projection, Via } from '../database/reads/plan.js';
import { judgedInPlace, read } from '../database/reads/read.js';
import type { OrderBy } from '../database/repository-type.js';
import { identityOf } from '../database/schema/keys.js';
import type { Row } from '../database/schema/rows.js';
import { cellsOf, RowNotes } from '../database/schema/rows.js';
import type { Column, Relation, Table } from '../database/schema/table.js';
import type { StorageHost } from '../resolve/calls/storage.js';
import type { Values } from '../resolve/inputs/values.js';
import { Fetched } from './fetched.js';
import type { Asked, SelectedRelation } from './selection.js';
import { isAggregate, Selections } from './selection.js';

/** A selection as a part of a plan, with the relations that take statements of their own. */
interface Fetch extends Projection {
  readonly joins: readonly (Fetch & Join & { readonly selected: SelectedRelation })[];
  readonly later: readonly SelectedRelation[];
  /** The rule that its rows are read under. */
  readonly rule: Predicate;
  readonly needs: Needs;
}

/** How rows are reached, if not from the root. */
type Reach = Pick<PagePlan, 'parents' | 'via' | 'presence'>;

type Traced = Pick<Asked, 'scope' | 'info'>;

/** PostgreSQL weighs the orders of this many joins, and of no more. */
const MOST_JOINS = 7;

/** Reads for generated fields: one statement for the field with the rows that it refers to, and one for each other relation. */
export class Reading {
  private readonly selections: Selections;

  constructor(
    private readonly host: StorageHost,
    private readonly callerOf: (scope: Scope) => Caller,
  ) {
    this.selections = new Selections(host);
  }

  /** The row for each key, or undefined. */
  async rows(
    table: Table,
    by: readonly Column[],
    keys: readonly (readonly unknown[])[],
    asked: Asked,
    { via, presence }: Reach = {},
  ): Promise<(Row | undefined)[]> {
    const planning = this.fetchOf(table, asked, { joins: MOST_JOINS });
    const fetch = isPromise(planning) ? await planning : planning;
    const { columns, joins } = fetch;
    const rows = await read(this.callerOf(asked.scope), {
      kind: 'keys',
      table,
      columns,
      joins,
      by,
      keys,
      via,
      presence,
    });
    const following = this.follow(
      fetch,
      rows.filter((row) => row !== undefined),
      asked.scope,
    );
    if (isPromise(following)) await following;
    return rows;
  }

  /** A list loses a denied row, so where each position has a meaning, what the rules in code deny is first made null. */
  inPlace(table: Table, rows: (Row | undefined)[], scope: Scope): Promise<readonly (Row | undefined)[]> {
    return judgedInPlace(this.callerOf(scope), table, rows);
  }

  /** For `query --explain`: tells which rule hides the row with this key. One in code may yet hide a row that was `found`. */
  async explain(
    table: Table,
    by: readonly Column[],
    key: readonly unknown[],
    found: unknown,
    env: Traced,
    presence?: Presence,
  ): Promise<void> {
    const { asking, denials } = this.host;
    if (!isObject(found)) await this.trace(table, by, key, env, denials.onHidden, presence);
    else if (table.type) await asking.trace(table.type, found, 'read', env.scope, env.info, denials.onHidden);
  }

  /** Tells `listener` which rule hides the row with this key, if there is such a row. */
  async trace(
    table: Table,
    by: readonly Column[],
    key: readonly unknown[],
    { scope, info }: Traced,
    listener: Denials['onHidden'],
    presence?: Presence,
  ): Promise<void> {
    const [row] = await read(unrestrictedCaller(this.callerOf(scope).session), {
      kind: 'keys',
      table,
      by,
      keys: [key],
      presence,
    });
    if (row && table.type) await this.host.asking.trace(table.type, row, 'read', scope, info, listener);
  }

  /** One connection, or one for each parent. */
  async pages(table: Table, args: Values, asked: Asked, reach: Reach = {}): Promise<Page[]> {
    const listing = listingOf(table, requestIn(table, args));
    const fetch = await this.fetchOf(table, asked, { joins: MOST_JOINS });
    const { columns, joins, needs } = fetch;
    const pages = await read(this.callerOf(asked.scope), {
      kind: 'page',
      table,
      columns,
      joins,
      needs,
      ...reach,
      ...listing,
    });
    // `flatMap` takes several times as long.
    const rows: Row[] = [];
    for (const { nodes } of pages) for (const row of nodes) rows.push(row);
    await this.follow(fetch, rows, asked.scope);
    return pages;
  }

  /** The aggregates of a table, or those of each parent's rows. */
  aggregates(table: Table, args: Values, asked: Asked, parents?: Reach['parents']): Promise<Row[]> {
    return aggregates(this.callerOf(asked.scope), table, { ...args, ...this.selections.measuresOf(asked) }, parents);
  }

  groups(table: Table, args: Values, asked: Asked): Promise<Row[]> {
    return groups(this.callerOf(asked.scope), table, { by: [], ...args, ...this.selections.measuresOf(asked) }, true);
  }

  /** What a relation leads to for each parent's key, in order: a row, a page, or its aggregates. */
  async related(
    relation: Relation,
    args: Values,
    keys: readonly (readonly unknown[])[],
    asked: Asked,
    via?: Via,
  ): Promise<unknown[]> {
    const [distinct, places] = [[] as (readonly unknown[])[], new Map<unknown, number>()];
    const positions = keys.map((key) => {
      const identity = identityOf(key);
      if (!places.has(identity)) places.set(identity, distinct.push(key) - 1);
      return present(places.get(identity));
    });
    const { target, to, many } = relation;
    const parents = { relation, keys: distinct };
    const results = await (isAggregate(asked.field)
      ? this.aggregates(target, args, asked, parents)
      : many
        ? this.pages(target, args, asked, { parents, via })
        : this.rows(target, to, distinct, asked, { via, presence: presenceVia(relation) }));
    return positions.map((position) => results[position]);
  }

  private fetchOf(table: Table, asked: Asked, left: { joins: number }): MaybePromise<Fetch> {
    return after(this.callerOf(asked.scope).rulesOf(table, 'read'), ({ predicate: rule, other }) => {
      const { columns, relations, needs } = this.selections.of(table, asked);
      return after(
        mapAll(relations, (selected) => this.joinOf(selected, left)),
        (joined) => {
          const later = relations.filter((_, index) => !joined[index]);
          // To tell which rule has hidden a joined row takes its key too.
          const keys = (this.host.denials.onDenied ? relations : later).flatMap(({ relation }) => relation.from);
          // A rule in code sees the row too.
          const some =
            columns && !other ? (keys.length > 0 ? [...new Set([...columns, ...keys])] : columns) : undefined;
          return {
            table,
            columns: some,
            joins: joined.filter((join) => join !== undefined),
            later,
            rule,
            needs,
          };
        },
      );
    });
  }

  /** A foreign key to another table is joined. Not if anything is amiss there: that failure belongs to the relation's own field. */
  private joinOf(
    selected: SelectedRelation,
    left: { joins: number },
  ): MaybePromise<Fetch['joins'][number] | undefined> {
    const { relation } = selected;
    const { onDelete, owner, target, to } = relation;
    if (!onDelete || target === owner || !target.isVerified || !target.isUniqueBy(to) || left.joins-- <= 0)
      return undefined;
    try {
      const join = after(this.fetchOf(target, selected, left), (fetch) =>
        canRun(fetch.rule) ? { ...fetch, relation, selected } : undefined,
      );
      return isPromise(join) ? join.then(undefined, () => undefined) : join;
    } catch {
      return undefined;
    }
  }

  /** Notes where the rows came from, and reads the relations that were not joined. */
  private follow({ table, joins, later, rule }: Fetch, rows: readonly Row[], scope: Scope): MaybePromise<unknown> {
    const slots = new Map<FieldNode, number>();
    for (const [slot, { nodes }] of [...joins.map(({ selected }) => selected), ...later].entries())
      for (const node of nodes) slots.set(node, slot);
    const origin = new Fetched(table, scope, slots);
    if (rows.length === 0 || slots.size === 0) {
      for (const row of rows) RowNotes.set(row, origin);
      return undefined;
    }
    const notes = rows.map((row) => {
      const related = RowNotes.relatedOf(row) ?? [];
      RowNotes.set(row, origin, related);
      return related;
    });

    const below = joins.map((join, slot) => {
      const found = new Set(notes.map((related) => related[slot]));
      return this.follow(join, [...found].filter(isObject), scope);
    });
    const loads = later.map(async (selected, index) => {
      const { relation } = selected;
      const slot = joins.length + index;
      try {
        const keys = rows.map((row) => cellsOf(relation.from, row));
        const results = await this.related(relation, this.argumentsOf(selected), keys, selected, { relation, rule });
        for (const [position, related] of notes.entries()) related[slot] = results[position];
      } catch (error) {
        // The relation's own resolver throws it.
        for (const related of notes) related[slot] = asError(error);
      }
    });
    return mapAll([...below, ...loads], (pending) => pending);
  }

  private argumentsOf({ field, nodes: [node], owner, info }: SelectedRelation): Values {
    const type = info.schema.getType(owner);
    const definition = isObjectType(type) ? type.getFields()[field.name] : undefined;
    if (!definition || !node?.arguments?.length) return {};
    const given = getArgumentValues(definition, node, info.variableValues);
    return Object.fromEntries(
      argumentsOf(field).map((argument) => [argument.name, this.host.inputs.argument(argument)(given)]),
    );
  }
}

/** Whether a rule's tables are there. It throws for an operand that its column cannot be compared with. */
function canRun(rule: Predicate): boolean {
  if (!tablesIn(rule).every(({ isVerified }) => isVerified)) return false;
  for (const test of allTestsIn(rule)) if ('column' in test) comparisonOf(test);
  return true;
}

/** A connection's arguments, with the order under the members' own names. */
function requestIn(table: Table, { orderBy, ...rest }: Values): PageRequest {
  return { ...rest, orderBy: (Array.isArray(orderBy) ? orderBy : []).map((term) => termIn(table, term)) };
}

function termIn(table: Table, term: object): OrderBy<Row> {
  const entries = Object.entries(term).map(([name, direction]) => {
    const named = present([...table.columns, ...table.relations.values()].find(({ filter }) => filter === name));
    return [named.member, 'target' in named && !named.many ? termIn(named.target, direction) : direction];
  });
  return Object.fromEntries(entries);
}
