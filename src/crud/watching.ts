import { map, type Observable } from 'rxjs';
import type { WriteOperation } from '../../core/values/where.js';
import { parseCondition } from '../../restrict/conditions.js';
import { testsIn } from '../../restrict/truth.js';
import { rowIn } from '../database/changes/messages.js';
import type { DatabaseState } from '../database/database.js';
import type { Caller } from '../database/policy/caller.js';
import { policyOf } from '../database/policy/caller.js';
import { decideInMemory } from '../database/policy/in-memory.js';
import type { Predicate } from '../database/policy/predicate.js';
import { bind, columnsOf } from '../database/policy/predicate.js';
import { read, truthsOf } from '../database/reads/read.js';
import type { Row } from '../database/schema/rows.js';
import { copyOf } from '../database/schema/rows.js';
import type { Column, Table } from '../database/schema/table.js';
import { requireVerified } from '../database/schema/verify.js';

/** One subscriber's copy of a change. */
class Watched {
  constructor(
    readonly kind: WriteOperation,
    readonly node: Row,
    readonly table: Table,
    readonly where: Predicate,
  ) {}
}

/** Gives the stream of one subscription to a table's changes. */
export function watch(table: Table, database: DatabaseState): (filter: unknown) => Observable<unknown> {
  const topic = database.topics.of(table);
  return (filter) => {
    const where = bind(table, parseCondition(filter ?? true));
    return topic.events.pipe(map((event) => new Watched(event.kind, rowIn(table, event), table, where)));
  };
}

/** Whether the subscriber's rules allow the row as it became, or as it last was, and their filter holds for it. */
export async function isSeen(event: unknown, caller: Caller): Promise<boolean> {
  if (!(event instanceof Watched)) return false;
  const { table, node, where } = event;
  if (!(await caller.allows(table, node, 'read'))) return false;
  caller.markVisible(table, node);
  if (where === true) return true;
  await requireVerified(caller.session, [table]);
  const shown = await masked(caller, table, node, testsIn(where).flatMap(columnsOf));
  const truth = decideInMemory(table, where, shown);
  if (truth !== undefined) return truth === true;
  return (await read(caller, { kind: 'match', table, rows: [shown], predicates: [where] }))[0]?.[0] === true;
}

/** The row as a filter sees it: null in those of the columns that a rule hides from the subscriber. */
async function masked(caller: Caller, table: Table, row: Row, columns: readonly Column[]): Promise<Row> {
  const ruled = [...new Set(columns)].filter(({ restricted }) => restricted === 'read');
  if (ruled.length === 0) return row;
  const [policy, copy] = [await policyOf(caller, [], [], ruled), copyOf(table, row)];
  for (const column of ruled) {
    const rule = policy.cellsOf(column);
    const known = decideInMemory(table, rule, row);
    const truth = known === undefined ? (await truthsOf(caller.session, table, [rule], [row]))[0]?.[0] : known;
    if (truth !== true) copy[column.member] = null;
  }
  return copy;
}
