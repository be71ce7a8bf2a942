import { present } from '../../../core/language/invariants.js';
import type { Truth } from '../../../restrict/truth.js';
import { testsIn } from '../../../restrict/truth.js';
import { valueIn } from '../policy/in-memory.js';
import { columnsOf } from '../policy/predicate.js';
import type { Policy } from '../policy/visible.js';
import { filterOn } from '../policy/visible.js';
import { encodeWhole } from '../schema/codecs.js';
import { identityOf } from '../schema/keys.js';
import type { Column } from '../schema/table.js';
import type { Expression } from '../sql/tree.js';
import { cast, collated, output, unnest } from '../sql/tree.js';
import { bound, operandType } from '../sql/values.js';
import type { Compiled, MatchPlan } from './plan.js';

/** Each truth is undefined for a row with a value that its column cannot hold, since that is no row of the table. */
export function compileMatch({ table, rows, predicates }: MatchPlan, policy: Policy): Compiled<Truth[][]> {
  const columns = [...new Set(predicates.flatMap(testsIn).flatMap(columnsOf))];
  // Rows that are alike in what is asked share an answer.
  const [places, distinct] = [new Map<unknown, number>(), [] as (string | null | undefined)[][]];
  const positions = rows.map((row) => {
    const texts = columns.map((column) => encodeWhole(column, valueIn(table, row, column)));
    if (texts.includes(undefined)) return undefined;
    const identity = identityOf(texts);
    if (!places.has(identity)) places.set(identity, distinct.push(texts) - 1);
    return places.get(identity);
  });
  const lists = columns.map((_, index) => distinct.map((texts) => texts[index] ?? null));
  const given = unnest(
    ...[...lists, distinct.map((_, position) => String(position))].map((list) => bound(list, 'text')),
  );
  const cell = (column: Column): Expression => {
    const index = columns.indexOf(column);
    const text = output(given, index);
    const value = cast(text, column.list ? `${column.stored.cast}[]` : operandType(column, present(lists[index])));
    return collated(value, column.stored.collation);
  };
  const truths = predicates.map((predicate) => cast(filterOn({ cell }, predicate, policy), 'text'));
  return {
    query: { kind: 'select', columns: [output(given, columns.length), ...truths], from: [given] },
    take(answers) {
      const found = new Map<number | undefined, Truth[]>(
        answers.map(([position, ...texts]) => [
          Number(position),
          texts.map((text) => (text === null ? null : text === 'true')),
        ]),
      );
      return positions.map((position) => found.get(position) ?? predicates.map(() => undefined));
    },
  };
}
