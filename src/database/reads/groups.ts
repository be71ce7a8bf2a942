import { present, zip } from '../../../core/language/invariants.js';
import type { Bucket } from '../../../core/model/table-model.js';
import { limitExceeded } from '../../../core/request/request-errors.js';
import type { Texts } from '../connection/driver.js';
import type { Budget } from '../policy/budget.js';
import type { Policy } from '../policy/visible.js';
import { filterOn, isRelated, visible } from '../policy/visible.js';
import { decoderOf, isFloat } from '../schema/codecs.js';
import type { Column } from '../schema/table.js';
import { KeyList } from '../sql/key-list.js';
import {
  and,
  binary,
  call,
  cast,
  collated,
  type Expression,
  literal,
  output,
  type Select,
  subselect,
} from '../sql/tree.js';
import { bound, selected } from '../sql/values.js';
import { madeUp, withDerived } from './derived.js';
import type { Compiled, GroupsPlan, Measure } from './plan.js';

/** One group: a value for each column that is grouped by, and one for each measure. Either may be `Unreadable`. */
export interface GroupValues {
  readonly key: readonly unknown[];
  readonly measures: readonly unknown[];
}

/** Without `first`, there may be this many. */
const MOST_GROUPS = 1000;

/** An expression, and the column as which its value is read. */
interface Typed {
  readonly value: Expression;
  readonly as: Column;
}

/** One statement, with a list of groups for each parent. Each relation is aggregated on its own, so no join multiplies a row. */
export function compileGroups(plan: GroupsPlan, policy: Policy, budget: Budget): Compiled<GroupValues[][]> {
  const { table, parents, by, measures, order, first } = plan;
  const keys = parents && new KeyList(parents.relation.to, parents.keys);
  const { from = [], values: parent = [], place } = keys?.rows ?? {};
  const row = withDerived(visible(table, policy, plan.presence), policy);

  const groupings = by.map(({ column, bucket }) => bucketOf(column, row.cell(column), bucket, plan.timeZone));
  const measured = [
    ...new Set(
      [...measures, ...order.map(({ measure }) => measure)].flatMap((each) => ('column' in each ? each.column : [])),
    ),
  ];
  const rows = subselect({
    kind: 'select',
    columns: [...groupings.map(({ value }) => value), ...measured.map(row.cell)],
    from: [row.source],
    where: and(parents ? isRelated(parents.relation, row, parent, policy) : true, filterOn(row, plan.where, policy)),
  });
  const typed = (measure: Measure): Typed =>
    'column' in measure
      ? aggregateOf(measure.kind, measure.column, output(rows, by.length + measured.indexOf(measure.column)))
      : { value: call('count'), as: madeUp(table, 'count', 'Int', { family: 'integer', cast: 'bigint' }) };
  const groupBy = by.map((_, position) => output(rows, position));
  const shown = [...zip(groupings, groupBy).map(([{ as }, value]) => ({ value, as })), ...measures.map(typed)];
  const groups: Select = {
    kind: 'select',
    // The count makes one group of all rows, whatever else is asked for.
    columns: [...shown.map(({ value, as }) => selected(as, value)), cast(call('count'), 'text')],
    from: [rows],
    groupBy,
    orderBy: [
      ...order.map(({ measure, isDescending }) => ({ by: typed(measure).value, isDescending })),
      ...groupBy.map((key) => ({ by: key })),
    ],
    limit: by.length > 0 ? Math.min(first ?? MOST_GROUPS + 1, budget.limit) : undefined,
  };
  const each = subselect(groups);
  const query: Select = place
    ? {
        kind: 'select',
        columns: [...shown.map((_, position) => output(each, position)), cast(place, 'text')],
        from: [...from, each],
      }
    : groups;

  const take = (found: readonly Texts[]): GroupValues[][] => {
    if (!parents && first === undefined && found.length > MOST_GROUPS)
      throw limitExceeded(
        'groups',
        `This exceeds the limit of ${MOST_GROUPS} groups. Pass first, or narrow it with where.`,
      );
    budget.spend('read', found.length);
    const decoders = shown.map(({ as }) => decoderOf(as));
    // A parent whose key no row can hold has no rows.
    const empty = { key: [], measures: measures.map(({ kind }) => (kind === 'count' ? 0 : null)) };
    const lists = (parents?.keys ?? [[]]).map((): GroupValues[] => []);
    for (const texts of found) {
      const values = decoders.map((decode, position) => {
        const text = texts[position];
        return typeof text === 'string' ? decode(text) : null;
      });
      present(lists[keys ? keys.positionAt(place ? texts.at(-1) : '1') : 0]).push({
        key: values.slice(0, by.length),
        measures: values.slice(by.length),
      });
    }
    return lists.map((list) => (list.length === 0 && by.length === 0 ? [empty] : list));
  };
  return { query: keys?.positions.length === 0 ? undefined : query, take };
}

/** `date_trunc` is always given the zone, or it would take the session's. */
function bucketOf(column: Column, value: Expression, bucket: Bucket, timeZone: string): Typed {
  const { family } = column.stored;
  if (bucket === 'value') {
    // Times that are shown alike are one group.
    const isCut = column.kind === 'DateTime' && !column.identifies;
    return { value: isCut ? call('date_trunc', literal('milliseconds'), value) : value, as: column };
  }
  if (family === 'date')
    return { value: cast(call('date_trunc', literal(bucket), cast(value, 'timestamp')), 'date'), as: column };
  const instant = family === 'timestamp' ? call('timezone', literal('UTC'), value) : value;
  return {
    value: call('date_trunc', literal(bucket), instant, bound(timeZone, 'text')),
    as: { ...column, stored: { family: 'timestamptz', cast: 'timestamptz' } },
  };
}

function aggregateOf(kind: Exclude<Measure['kind'], 'count'>, column: Column, value: Expression): Typed {
  const { family } = column.stored;
  // These have no min and max of their own.
  const ordered =
    family === 'uuid' || family === 'enum' || family === 'boolean' ? collated(cast(value, 'text'), '"C"') : value;
  if (kind === 'min' || kind === 'max') return { value: call(kind, ordered), as: column };
  if (kind === 'only') {
    const [least, most] = [call('min', ordered), call('max', ordered)];
    const when = and(binary(least, '=', most), binary(call('count', value), '=', call('count')));
    return { value: { kind: 'case', when, result: least, otherwise: null }, as: column };
  }
  const total = isFloat(family)
    ? totalOfFloats(kind, cast(value, 'float8'))
    : kind === 'avg'
      ? call('trim_scale', call(kind, value))
      : call(kind, value);
  const shownAs = column.kind === 'Float' ? 'Float' : 'Decimal';
  const result = isFloat(family) || shownAs === 'Float' ? 'float8' : 'numeric';
  return { value: cast(total, result), as: { ...column, kind: shownAs, stored: { family: result, cast: result } } };
}

/** PostgreSQL's own `avg` also sums the squares, which overflow long before the values do. */
function totalOfFloats(kind: 'sum' | 'avg', value: Expression): Expression {
  return kind === 'sum' ? call(kind, value) : binary(call('sum', value), '/', call('count', value));
}
