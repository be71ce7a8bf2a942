import { present, zip } from '../../../core/language/invariants.js';
import type { Budget } from '../policy/budget.js';
import type { Policy } from '../policy/visible.js';
import { filterOn, visible } from '../policy/visible.js';
import type { Row } from '../schema/rows.js';
import { KeyList } from '../sql/key-list.js';
import type { Expression, Select, Source } from '../sql/tree.js';
import { allEqual, and, cast, isAmong } from '../sql/tree.js';
import { operands, selected } from '../sql/values.js';
import type { Compiled, KeysPlan } from './plan.js';
import { policyVia, projected, readerOf } from './projection.js';

export function compileKeys(plan: KeysPlan, policy: Policy, budget: Budget): Compiled<(Row | undefined)[]> {
  const { table, by, keys, lock, each } = plan;
  const list = new KeyList(by, keys);
  const found: (Row | undefined)[] = keys.map(() => undefined);
  if (list.positions.length === 0) return { query: undefined, take: () => found };
  budget.spend('read', list.positions.length);

  const hasOnePlan = table.isUniqueBy(by) && !plan.where;
  const row = visible(table, policyVia(policy, plan.via), plan.presence);
  const put = each ?? ((position: number, value: Row): unknown => (found[position] = value));
  const { columns, from } = projected(plan, row.stored, policy);
  const select = (first: readonly Expression[], sources: readonly Source[], where: Expression): Select => ({
    kind: 'select',
    columns: [...first, ...columns],
    from: [...sources, row.source, ...from],
    where: and(where, filterOn(row, plan.where ?? true, policy)),
    // In the order of the key, so that two bulk writes cannot each hold what the other waits for.
    orderBy: lock && keys.length > 1 ? table.key.map((column) => ({ by: row.cell(column) })) : undefined,
    lock: lock && { strength: lock, of: row.source.alias },
    // A view may have its key twice.
    limit: keys.length === 1 && !hasOnePlan && !each ? 1 : undefined,
  });

  const echoed = each ? undefined : list.echoed;
  if (echoed) {
    const column = present(by[0]);
    return {
      query: select([selected(column, row.cell(column))], [], isAmong(row.cell(column), operands(column, echoed))),
      hasOnePlan,
      take(rows) {
        const [byKey, { read }] = [new Map(rows.map((texts) => [texts[0], texts])), readerOf(plan, 1, budget)];
        for (const [text, position] of zip(echoed, list.positions)) {
          const texts = byKey.get(text);
          if (texts) found[position] = read(texts);
        }
        return found;
      },
    };
  }
  const { from: sources, values, place } = list.rows;
  return {
    query: select(place ? [cast(place, 'text')] : [], sources, allEqual(by.map(row.cell), values)),
    hasOnePlan,
    take(rows) {
      const { read } = readerOf(plan, place ? 1 : 0, budget);
      for (const texts of rows) put(list.positionAt(place ? texts[0] : '1'), read(texts));
      return found;
    },
  };
}
