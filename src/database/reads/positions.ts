import { NodePage } from '../../../core/values/connections.js';
import type { Budget } from '../policy/budget.js';
import type { Policy } from '../policy/visible.js';
import { Order } from './order.js';
import type { Page } from './pages.js';
import { compilePages, USUAL_PAGE } from './pages.js';
import type { Compiled, PagePlan } from './plan.js';

/** The pages of a table without a key, whose cursors are the positions of rows. */
export function compileByPosition(plan: PagePlan, policy: Policy, budget: Budget): Compiled<Page[]> {
  const { first, last, after, before, offset = 0, needs } = plan;
  const order = new Order(plan.table, plan.order);
  const lowest = after === undefined ? 0 : order.positionIn(after, 'after') + 1;
  const end = before === undefined ? undefined : order.positionIn(before, 'before');
  const isReversed = last !== undefined && first === undefined;
  // Only the count can tell the positions of the last rows.
  const isFromTheEnd = isReversed && end === undefined;
  const start = isReversed && end !== undefined ? Math.max(lowest, end - offset - last) : lowest + offset;
  const room = (end ?? Number.POSITIVE_INFINITY) - (isReversed ? offset : 0) - start;
  const window = isFromTheEnd
    ? {}
    : { first: Math.max(Math.min(first ?? last ?? USUAL_PAGE, room), 0), last: undefined, offset: start };
  const inner = {
    ...plan,
    after: undefined,
    before: undefined,
    needs: { ...needs, cursors: false, count: needs.count || isFromTheEnd },
    ...window,
  };
  const { query, take } = compilePages(inner, policy, budget);

  const numbered = ({ nodes, pageInfo, totalCount }: Page): Page => {
    const from = isFromTheEnd ? (totalCount ?? 0) - offset - nodes.length : start;
    const skipped = Math.max(lowest - from, nodes.length - (last ?? nodes.length), 0);
    const kept = nodes.slice(skipped);
    const cursors = kept.map((_, index) => order.cursorAt(from + skipped + index));
    return new NodePage(kept, cursors, end !== undefined || pageInfo.hasNextPage, from + skipped > 0, totalCount);
  };
  return { query, take: (rows) => take(rows).map(numbered) };
}
