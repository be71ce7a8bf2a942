import type { MaybePromise } from '../../core/language/maybe-async.js';
import { mapAll } from '../../core/language/maybe-async.js';
import type { HookModel } from '../../core/model/model.js';
import { limitExceeded } from '../../core/request/request-errors.js';
import type { WriteOperation } from '../../core/values/where.js';
import { noCondition } from '../../restrict/asking.js';
import type { Rule } from '../../restrict/rule.js';
import type { Moment } from '../../restrict/rule-book.js';
import type { Bound } from './conditions/bind.js';
import { tablesIn } from './conditions/bind.js';
import type { Sight } from './conditions/to-sql.js';
import type { Change } from './repository-type.js';
import type { Row } from './rows.js';
import type { Session } from './sessions.js';
import type { Table } from './table.js';
import { requireVerified } from './verify.js';

/** Counts the rows of one operation. */
export class Budget {
  private read = 0;
  private shown = 0;
  private written = 0;

  constructor(private readonly most: number) {}

  /** The most rows that the next statement need fetch: one more than are allowed. */
  get limit(): number {
    return Math.min(this.most - this.read + 1, Number.MAX_SAFE_INTEGER);
  }

  /** Rows that were read once can be shown under many parents, so both are counted. */
  spend(kind: 'read' | 'shown' | 'written', rows: number): void {
    this[kind] += rows;
    if (this[kind] > this.most)
      throw limitExceeded('maxRows', `This exceeds the limit of ${this.most} rows an operation.`);
  }
}

/** A table's rules, for one caller and one moment. */
export interface Rules {
  /** Those that are conditions. */
  readonly bound: Bound;
  /** The first that is none, and so can only judge a row that was found. */
  readonly other?: Rule;
}

/** On whose behalf, and where, rows are read and written. */
export interface Access {
  readonly session: Session;
  readonly budget: Budget;
  rulesOf(table: Table, moment: Moment): MaybePromise<Rules>;
  /** Whether all the rules, conditions or not, allow a row. */
  allows(table: Table, row: Row, moment: Moment): MaybePromise<boolean>;
  /** Whether a table may be written in this way at all, which it may not without a rule for that. */
  mayWrite(table: Table, operation: WriteOperation): boolean;
  /** Notes that the read rules have allowed a row, which can no longer be judged once it is deleted. */
  vouch(table: Table, row: Row): void;
  runHook(hook: HookModel, row: Row, change: Change<Row>): unknown;
  /** Has the rules made again when they are next needed, since what they looked up may have changed. */
  renew(): void;
  /** The same caller in another session, with rules that are made afresh. */
  within(session: Session): Access;
}

/** No rule, and no limit but that on each statement. */
export function unrestrictedAccess(
  session: Session,
  hooksIn?: (session: Session) => Access['runHook'],
  renew: Access['renew'] = () => {},
): Access {
  return {
    session,
    get budget() {
      return new Budget(session.link.settings.maxRows);
    },
    rulesOf: () => ({ bound: true }),
    allows: () => true,
    mayWrite: () => true,
    vouch() {},
    runHook: (hook, row, change) => hooksIn?.(session)(hook, row, change),
    renew,
    within: (inner) => unrestrictedAccess(inner, hooksIn),
  };
}

/**
 * The read rules of these tables, ready for SQL.
 *
 * @param need What must have all of them there. Without it, the caller judges the rows that it finds by the others.
 */
export async function sightOf(access: Access, tables: readonly Table[], need?: string): Promise<Sight> {
  const distinct = [...new Set(tables)];
  const all = await mapAll(distinct, (table) => access.rulesOf(table, 'read'));
  const sight = new Map<Table, Bound>();
  for (const [index, table] of distinct.entries()) {
    const { bound, other } = all[index] ?? { bound: false };
    if (other && need && table.type) throw noCondition(other, table.type, need);
    sight.set(table, bound);
  }
  const verifying = requireVerified(access.session, [...distinct, ...[...sight.values()].flatMap(tablesIn)]);
  if (verifying) await verifying;
  return sight;
}
