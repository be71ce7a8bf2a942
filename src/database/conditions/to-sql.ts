import { sql } from 'kysely';
import { isOrdering, isPattern } from '../../../restrict/conditions.js';
import type { Sql } from '../statements.js';
import type { Column, Relation, Table } from '../table.js';
import { columnIn, pairing } from '../table.js';
import { operand, operands } from '../values.js';
import type { Bound, ColumnTest, RowsTest } from './bind.js';
import { textsOf } from './bind.js';

/** The rows of each table that the caller may see. */
export type Sight = ReadonlyMap<Table, Bound>;

const SIGNS = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

/**
 * A condition on the row called `alias`. With `sight` it is a filter, whose relations lead to visible rows only. Without,
 * it is a rule, whose relations see all rows.
 */
export function toSql(bound: Bound, alias: string, sight?: Sight): Sql {
  if (typeof bound === 'boolean') return sql.raw(String(bound));
  if (bound.kind === 'not') return sql`not ${toSql(bound.of, alias, sight)}`;
  if (bound.kind === 'test')
    return 'relation' in bound.test ? related(bound.test, alias, sight) : sql`(${compared(bound.test, alias)})`;
  if (bound.parts.length === 0) return sql.raw(String(bound.kind === 'and'));
  return sql`(${sql.join(
    bound.parts.map((part) => toSql(part, alias, sight)),
    sql.raw(` ${bound.kind} `),
  )})`;
}

/** What a table's rules ask of the row called `alias`. A table that `sight` does not know shows nothing. */
export function visibleIn(sight: Sight | undefined, table: Table, alias: string): Sql {
  return toSql(sight ? (sight.get(table) ?? false) : true, alias);
}

/** `from ... where ...` for the visible rows that a relation leads to, each called `alias`. */
export function rowsOf(
  { target, to, through }: Relation,
  alias: string,
  sight: Sight | undefined,
  isLinked: (alias: string, columns: readonly Column[]) => Sql,
): Sql {
  const rows = sql.raw(`${target.quoted} ${alias}`);
  const visible = visibleIn(sight, target, alias);
  if (!through) return sql`from ${rows} where ${isLinked(alias, to)} and ${visible}`;
  const link = `${alias}j`;
  const links = sql`select from ${sql.raw(`${through.table.quoted} ${link}`)} where ${isLinked(link, to)} and ${pairing(link, through.to, alias, target.key)} and ${visibleIn(sight, through.table, link)}`;
  return sql`from ${rows} where exists (${links}) and ${visible}`;
}

function related({ relation, quantifier, of }: RowsTest, outer: string, sight: Sight | undefined): Sql {
  // A table that is joined to itself needs another name at each depth.
  const alias = `t${Number(/\d+/.exec(outer)?.[0] ?? 0) + 1}`;
  const rows = rowsOf(relation, alias, sight, (inner, columns) => pairing(inner, columns, outer, relation.from));
  const test = toSql(of, alias, sight);
  const found = sql`exists (select ${rows} and ${quantifier === 'every' ? sql`(${test}) is not true` : test})`;
  return quantifier === 'some' ? found : sql`not ${found}`;
}

function compared(test: ColumnTest, alias: string): Sql {
  const { column, operator, ignoreCase } = test;
  const raw = columnIn(alias, column);
  if (operator === 'isNull') return sql`${raw} is null`;
  if (test.operands.length === 0) return sql`false`;
  const texts = textsOf(test);
  const [first] = texts;

  if (operator === 'has') {
    const item =
      first === undefined ? sql`item is null and null` : sql`${shown(column, sql`item`)} = ${operand(column, first)}`;
    const isPlain = first !== undefined && column.kind !== 'DateTime' && column.stored.family !== 'float4';
    if (isPlain) return sql`${operand(column, first)} = any(${raw})`;
    return sql`case when ${raw} is not null then true = any(select ${item} from unnest(${raw}) item) end`;
  }
  // False, or unknown for a null.
  if (first === undefined) return sql`${raw} is null and null`;

  const fold = (text: Sql): Sql => (ignoreCase ? sql`lower(${text})` : text);
  if (isPattern(operator)) {
    const pattern = `${operator === 'startsWith' ? '' : '%'}${first.replace(/[\\%_]/g, '\\$&')}${operator === 'endsWith' ? '' : '%'}`;
    return sql`${fold(sql`${raw}::text`)} like ${fold(sql`${pattern}::text`)}`;
  }
  if (ignoreCase) return sql`lower(${raw}::text) = any(array(select lower(item) from unnest(${texts}::text[]) item))`;
  if (texts.length > 1) return sql`${shown(column, raw)} = any(${operands(column, texts)})`;

  const value = operand(column, first);
  if (column.kind !== 'DateTime')
    return sql`${shown(column, raw)} ${sql.raw(isOrdering(operator) ? SIGNS[operator] : '=')} ${value}`;
  // A `Date` stands for a whole millisecond. As a range, that can still use an index.
  const next = sql`${value} + interval '1 millisecond'`;
  if (operator === 'in') return sql`${raw} >= ${value} and ${raw} < ${next}`;
  return sql`${raw} ${sql.raw(operator.startsWith('l') ? '<' : '>=')} ${operator === 'lte' || operator === 'gt' ? next : value}`;
}

/** A stored value as the code gets it, where that is less exact. */
function shown({ kind, stored }: Column, value: Sql): Sql {
  if (kind === 'DateTime') return sql`date_trunc('milliseconds', ${value})`;
  return stored.family === 'float4' ? sql`${value}::text::float8` : value;
}
