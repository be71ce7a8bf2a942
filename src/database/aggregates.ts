// From what a client or the user's code asks of aggregates, to a plan, and from its values to objects.

import { isData } from '../../core/language/classes.js';
import { present, zip } from '../../core/language/invariants.js';
import { AGGREGATES, BUCKETS, canAggregate, isDate, isSortable, namingPlace } from '../../core/model/table-model.js';
import { badUserInput, limitExceeded } from '../../core/request/request-errors.js';
import { parseCondition } from '../../restrict/conditions.js';
import type { AggregateRequest, GroupsRequest } from './aggregate-types.js';
import { isDirection } from './listings.js';
import type { Caller } from './policy/caller.js';
import type { Predicate } from './policy/predicate.js';
import { bind } from './policy/predicate.js';
import { columnAt } from './reads/derived.js';
import type { GroupValues } from './reads/groups.js';
import type { GroupsPlan, Measure } from './reads/plan.js';
import { read } from './reads/read.js';
import { type Row, setCell } from './schema/rows.js';
import type { Column, Relation, Table } from './schema/table.js';

/** The count and the aggregates of the visible rows: one object, or one for each parent. */
export async function aggregates(
  caller: Caller,
  table: Table,
  request: AggregateRequest<Row>,
  parents?: GroupsPlan['parents'],
): Promise<Row[]> {
  const { where, measures } = measuresOf(table, request, []);
  const found = await read(caller, {
    kind: 'groups',
    table,
    where,
    parents,
    by: [],
    timeZone: 'UTC',
    measures,
    order: [],
  });
  return found.map(([only]) => resultOf(request, measures, present(only)));
}

/** What a client's group has in its key for each `Ref`: the values of its foreign key. */
const LINKS = new WeakMap<object, ReadonlyMap<Relation, unknown[]>>();

/** Undefined for an object that is no group's key. */
export function linkIn(key: unknown, relation: Relation): unknown[] | undefined {
  const links = LINKS.get(Object(key));
  return links && (links.get(relation) ?? relation.from.map(() => null));
}

/** @param isForClient A client may group by a `Ref`, and can follow each one in a key. */
export async function groups(
  caller: Caller,
  table: Table,
  request: GroupsRequest<Row>,
  isForClient = false,
): Promise<Row[]> {
  const { where, measures } = measuresOf(table, request, ['by', 'timeZone', 'orderBy', 'first']);
  const { first, timeZone = 'UTC', orderBy = [] } = request;
  if (first !== undefined && !(Number.isSafeInteger(first) && first >= 0))
    throw badUserInput('first must be 0 or more.');
  const by = groupingsOf(table, request.by, isForClient);

  // The rest of a composite foreign key, such as the tenant, is not grouped by. It counts where the whole group agrees on it.
  const links = [...(isForClient ? table.relations.values() : [])].flatMap((relation) => {
    const naming = relation.onDelete && relation.filter && namingColumnsOf(relation)[0];
    const place = by.findIndex(
      ({ member, column, bucket }) => bucket === 'value' && (column === naming || member === relation.member),
    );
    if (!naming || place < 0) return [];
    return {
      relation,
      places: relation.from.map((column) =>
        column === naming ? place : by.length + measures.push({ kind: 'only', column }) - 1,
      ),
    };
  });
  const order = orderBy.flatMap(Object.entries).flatMap(([kind, asked]) =>
    (kind === 'count' ? [['', asked]] : Object.entries(asked ?? {})).map(([member, direction]) => {
      if (!isDirection(direction))
        throw new TypeError("Groups are sorted by count or an aggregate, with 'asc' or 'desc'.");
      return { measure: kind === 'count' ? COUNT : measureOf(table, kind, member), isDescending: direction === 'desc' };
    }),
  );
  if (order.length > MOST_TERMS)
    throw limitExceeded('orderTerms', `This order exceeds the limit of ${MOST_TERMS} terms.`);
  const [found] = await read(caller, {
    kind: 'groups',
    table,
    where,
    by,
    timeZone: zoneOf(timeZone),
    measures,
    order,
    first,
  });
  return present(found).map((group) => {
    const [key, values]: [Row, unknown[]] = [isForClient ? Object.create(null) : {}, [...group.key, ...group.measures]];
    for (const [{ member, column }, value] of zip(by, group.key)) setCell(key, { ...column, member }, value);
    if (isForClient)
      LINKS.set(key, new Map(links.map(({ relation, places }) => [relation, places.map((place) => values[place])])));
    return { key, ...resultOf(request, measures, group) };
  });
}

const MOST_TERMS = 32;

const COUNT: Measure = { kind: 'count' };

function measuresOf(
  table: Table,
  request: AggregateRequest<Row>,
  others: readonly string[],
): { where: Predicate; measures: Measure[] } {
  const known = ['where', ...AGGREGATES, ...others];
  if (!isData(request) || Object.keys(request).some((name) => !known.includes(name)))
    throw new TypeError(`This takes an object with some of: ${known.join(', ')}.`);
  const { where = true }: AggregateRequest<Row> = request;
  const asked = AGGREGATES.flatMap((kind) =>
    [request[kind] ?? []].flat().map((member) => measureOf(table, kind, String(member))),
  );
  return { where: bind(table, parseCondition(where)), measures: [COUNT, ...asked] };
}

function measureOf(table: Table, name: string, member: string): Measure {
  const [kind, column] = [AGGREGATES.find((each) => each === name), table.find(member)];
  if (kind && column && canAggregate(kind, column)) return { kind, column };
  throw new TypeError(
    `${table.label}.${member} has no ${name}. Numbers have sum and avg, and they, dates and text have min and max.`,
  );
}

function resultOf(request: AggregateRequest<Row>, measures: readonly Measure[], group: GroupValues): Row {
  const parts = new Map<string, Row>(AGGREGATES.flatMap((kind) => (request[kind] ? [[kind, {}]] : [])));
  for (const [measure, value] of zip(measures, group.measures)) {
    const part = parts.get(measure.kind);
    if (part && 'column' in measure) setCell(part, measure.column, value);
  }
  return { count: group.measures[0], ...Object.fromEntries(parts) };
}

/** The column of a foreign key that tells its targets apart, and the one that it refers to. */
function namingColumnsOf({ from, to, target }: Relation): [own: Column, referred: Column] {
  const place = namingPlace(
    to.map(({ member }) => member),
    target.model.key,
  );
  return [present(from[place]), present(to[place])];
}

function groupingsOf(
  table: Table,
  given: unknown,
  isForClient: boolean,
): (GroupsPlan['by'][number] & { readonly member: string })[] {
  const entries = (Array.isArray(given) ? given : []).flatMap(Object.entries);
  if (entries.length === 0 || new Set(entries.map(([member]) => member)).size < entries.length)
    throw badUserInput('by must name at least one member, and none twice.');
  return entries.map(([member, word]) => {
    const relation = isForClient ? table.relations.get(member) : undefined;
    // Through the relation, the keys of hidden rows are all null.
    const column = relation ? columnAt(table, [relation], namingColumnsOf(relation)[1]) : table.find(member);
    const bucket = BUCKETS.find((each) => each === word);
    if (column && bucket && isSortable(column) && (bucket === 'value' || isDate(column)))
      return { member, column, bucket };
    throw new TypeError(
      `${table.label} cannot be grouped by ${member} that way. A column takes 'value', and a date one of: ${BUCKETS.join(', ')}.`,
    );
  });
}

/** PostgreSQL would take an abbreviation for a fixed offset, and an offset with the opposite sign. */
function zoneOf(name: string): string {
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
    if (timeZone === 'UTC') return timeZone;
    if (name.includes('/')) return name;
  } catch {
    // It gets the same answer as an abbreviation.
  }
  throw badUserInput('timeZone is UTC, or a name such as Europe/Oslo.');
}
