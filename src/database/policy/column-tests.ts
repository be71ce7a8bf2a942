// A test of one column as SQL. None can fail on a stored value, since it may run on a hidden row before the rule does.

import { present } from '../../../core/language/invariants.js';
import { isAboutJson, isOrdering, isPattern, type JsonOperator } from '../../../restrict/conditions.js';
import type { Column } from '../schema/table.js';
import type { Expression, Select } from '../sql/tree.js';
import { and, binary, call, cast, collated, is, isAmong, literal, negated, or, output, unnest } from '../sql/tree.js';
import { bound, operand, operands } from '../sql/values.js';
import { comparisonOf } from './comparison.js';
import type { ColumnTest } from './predicate.js';

const SIGNS = { in: '=', has: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' } as const;

/** @param takeRanges Whether the statement can afford to plan that many more ranges of an index. */
export function columnTest(test: ColumnTest, value: Expression, takeRanges: (count: number) => boolean): Expression {
  const { column, ignoreCase } = test;
  if (test.operator === 'isNull') return isNull(column, value);
  if (test.operands.length === 0) return false;
  const { operator, texts, domain } = comparisonOf(test);
  if (operator === 'isNull') return isNull(column, value);
  if (isAboutJson(operator)) return or(jsonTest(operator, texts, value), and(isNull(column, value), null));
  if (isPattern(operator) || ignoreCase) return textTest(test, texts, value);

  const compared = (item: Expression): Expression => {
    const [first] = texts;
    if (first === undefined) return never(item);
    if (column.kind === 'DateTime' && !column.identifies) return timeTest(column, operator, texts, item, takeRanges);
    return texts.length > 1
      ? isAmong(item, operands(column, texts))
      : binary(item, SIGNS[operator], operand(column, first));
  };
  if (domain) return or(compared(value), and(negated(isAmong(value, operands(column, domain))), null));
  if (operator !== 'has') return compared(value);
  if (texts[0] !== undefined && column.kind !== 'DateTime') return isAmong(operand(column, texts[0]), value);
  const items = unnest(value);
  const query: Select = { kind: 'select', columns: [compared(output(items, 0))], from: [items] };
  return {
    kind: 'case',
    when: is(value, 'null'),
    result: null,
    otherwise: binary(true, '=', { kind: 'subquery', as: 'any', query }),
  };
}

/** JSON's own null reaches the code as null too. */
function isNull({ kind, list, stored }: Column, value: Expression): Expression {
  if (kind !== 'JSON' || list) return is(value, 'null');
  return or(is(value, 'null'), binary(call(`${stored.cast}_typeof`, value), '=', literal('null')));
}

function jsonTest(operator: JsonOperator, [text]: readonly string[], value: Expression): Expression {
  if (text === undefined) return false;
  if (operator === 'containsJson') return binary(value, '@>', bound(text, 'jsonb'));
  // The operator also finds text among the items of a list.
  return and(binary(value, '?', bound(text, 'text')), binary(call('jsonb_typeof', value), '=', literal('object')));
}

/** False, or unknown for a null. */
function never(value: Expression): Expression {
  return and(is(value, 'null'), null);
}

/** Both sides change case by the column's collation. A pattern then matches bytes, which any collation allows. */
function textTest(
  { column, operator, ignoreCase }: ColumnTest,
  texts: readonly string[],
  value: Expression,
): Expression {
  const { collation } = column.stored;
  const [first] = texts;
  if (first === undefined) return never(value);
  const folded = (text: Expression): Expression => (ignoreCase ? call('lower', collated(text, collation)) : text);
  const stored = folded(cast(value, 'text'));
  if (isPattern(operator)) {
    const pattern = `${operator === 'startsWith' ? '' : '%'}${first.replace(/[\\%_]/g, '\\$&')}${operator === 'endsWith' ? '' : '%'}`;
    const bytes = collation && '"C"';
    return binary(collated(stored, bytes), 'like', collated(folded(bound(pattern, 'text')), bytes));
  }
  const items = unnest(bound(texts, 'text'));
  return isAmong(stored, {
    kind: 'subquery',
    as: 'array',
    query: { kind: 'select', columns: [folded(output(items, 0))], from: [items] },
  });
}

/** Unless it identifies a row, a `Date` stands for a whole millisecond. As a range, that can still use an index. */
function timeTest(
  column: Column,
  operator: keyof typeof SIGNS,
  texts: readonly string[],
  value: Expression,
  takeRanges: (count: number) => boolean,
): Expression {
  const start = (text: string): Expression => operand(column, text);
  const end = (text: string): Expression => operand(column, text.replace('Z', '999Z'));
  const between = (from: string, to: string): Expression =>
    and(binary(value, '>=', start(from)), binary(value, '<=', end(to)));
  if (isOrdering(operator))
    return binary(value, SIGNS[operator], (operator === 'lte' || operator === 'gt' ? end : start)(present(texts[0])));
  if (texts.length === 1 || takeRanges(texts.length)) return or(...texts.map((text) => between(text, text)));
  const sorted = texts.toSorted();
  return and(
    between(present(sorted[0]), present(sorted.at(-1))),
    isAmong(call('date_trunc', literal('milliseconds'), value), operands(column, texts)),
  );
}
