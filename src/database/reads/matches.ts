import { present } from '../../../core/language/invariants.js';
import { testsIn } from '../../../restrict/truth.js';
import { valueIn } from '../policy/in-memory.js';
import type { Policy } from '../policy/visible.js';
import { filterOn } from '../policy/visible.js';
import { encodeWhole } from '../schema/codecs.js';
import type { Column } from '../schema/table.js';
import type { Expression } from '../sql/tree.js';
import { cast, collated, output, unnest } from '../sql/tree.js';
import { asStored, bound, operandType } from '../sql/values.js';
import type { Compiled, MatchPlan } from './plan.js';

export function compileMatch({ table, rows, where }: MatchPlan, policy: Policy): Compiled<boolean[]> {
  const columns = [
    ...new Set(testsIn(where).flatMap((test) => ('relation' in test ? test.relation.from : test.column))),
  ];
  const texts = rows.map((row) => columns.map((column) => encodeWhole(column, valueIn(table, row, column))));
  // A value that its column cannot hold belongs to no row of the table.
  const fitting = [...texts.entries()].filter(([, values]) => !values.includes(undefined));
  const lists = columns.map((_, index) => fitting.map(([, values]) => values[index] ?? null));
  const given = unnest(...[...lists, fitting.map(([position]) => String(position))].map((list) => bound(list, 'text')));
  const cell = (column: Column): Expression => {
    const index = columns.indexOf(column);
    const text = output(given, index);
    const value = column.list ? asStored(column, text) : cast(text, operandType(column, present(lists[index])));
    return collated(value, column.stored.collation);
  };
  return {
    query: {
      kind: 'select',
      columns: [output(given, columns.length)],
      from: [given],
      where: filterOn({ cell }, where, policy),
    },
    take(matching) {
      const verdicts = rows.map(() => false);
      for (const [position] of matching) verdicts[Number(position)] = true;
      return verdicts;
    },
  };
}
