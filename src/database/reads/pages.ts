import { present } from '../../../core/language/invariants.js';
import { NodePage } from '../../../core/values/connections.js';
import type { Texts } from '../connection/driver.js';
import type { Budget } from '../policy/budget.js';
import type { Policy } from '../policy/visible.js';
import type { Row } from '../schema/rows.js';
import { KeyList } from '../sql/key-list.js';
import type { Select } from '../sql/tree.js';
import { cast, literal, output, subselect } from '../sql/tree.js';
import { bound } from '../sql/values.js';
import { Order } from './order.js';
import type { Paging } from './page-query.js';
import { countQuery, pageQuery, pinnedIn } from './page-query.js';
import type { Compiled, PagePlan } from './plan.js';
import { readerOf } from './projection.js';

export const USUAL_PAGE = 100;

const NO_CURSORS: readonly string[] = [];

export type Page = NodePage<Row>;

/** One statement for all the pages, and their counts. The rules are in it, so pages are full and counts true. */
export function compilePages(plan: PagePlan, policy: Policy, budget: Budget): Compiled<Page[]> {
  const { table, needs, parents, first, last, after, before, offset = 0 } = plan;
  const keys = parents && new KeyList(parents.relation.to, parents.keys);
  const { from = [], values: parent = [], place } = keys?.rows ?? {};
  const order = new Order(table, plan.order);
  const paging: Paging = { plan, policy, order, parent, isRepeated: place !== undefined };
  const isReversed = last !== undefined && first === undefined;
  const size = first ?? last ?? USUAL_PAGE;
  const page = pageQuery(paging, needs.rows ? Math.min(size + 1, budget.limit) : 0, isReversed);

  // A row starts with its parent's place, if there are several; and with a count, that and whether there is a row at all.
  const count = needs.count && subselect(countQuery(paging));
  const rows = count ? { ...page, columns: [literal('row'), ...page.columns] } : page;
  const source = subselect(rows, count ? true : undefined);
  const leading = [...(place ? [cast(place, 'text')] : []), ...(count ? [output(count, 0)] : [])];
  const start = leading.length + (count ? 1 : 0);
  // A lateral join keeps the order of its rows.
  const whole: Select = {
    kind: 'select',
    columns: [...leading, ...rows.columns.map((_, position) => output(source, position))],
    from: [...from, ...(count ? [count] : []), source],
    limit:
      keys && place
        ? bound(String(Math.min(budget.limit + keys.positions.length, Number.MAX_SAFE_INTEGER)), 'bigint')
        : undefined,
  };

  const take = (found: readonly Texts[]): Page[] => {
    const groups = (parents?.keys ?? [[]]).map((): { total: number; rows: Texts[] } => ({ total: 0, rows: [] }));
    for (const texts of found) {
      const group = present(groups[keys ? keys.positionAt(place ? texts[0] : '1') : 0]);
      if (count) group.total = Number(texts[start - 2]);
      if (!count || texts[start - 1] !== null) group.rows.push(texts);
    }
    // A statement that was cut short has more rows than are allowed, even without each parent's one too many.
    const within = groups.reduce((sum, group) => sum + Math.min(group.rows.length, size), 0);
    budget.spend('read', Math.max(within, found.length - groups.length));

    const { read, end } = readerOf(plan, start, budget);
    return groups.map((group) => {
      const hasMore = group.rows.length > size;
      const all = hasMore ? group.rows.slice(0, size) : group.rows;
      const cut = isReversed ? all.reverse() : last === undefined ? all : all.slice(Math.max(all.length - last, 0));
      return new NodePage(
        cut.map(read),
        needs.cursors ? cut.map((texts) => order.cursorOf(texts.slice(end))) : NO_CURSORS,
        before !== undefined || (isReversed ? offset > 0 : hasMore),
        after !== undefined || (isReversed ? hasMore : offset > 0 || cut.length < all.length),
        count ? group.total : undefined,
      );
    });
  };
  return {
    query: keys?.positions.length === 0 ? undefined : start === 0 ? page : whole,
    hasOnePlan: paging.isRepeated && plan.where === true && plan.search === undefined && pinnedIn(paging) !== undefined,
    take,
  };
}
