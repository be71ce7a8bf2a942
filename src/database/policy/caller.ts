import { present, zip } from '../../../core/language/invariants.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, mapAll } from '../../../core/language/maybe-async.js';
import type { HookModel } from '../../../core/model/model.js';
import type { Change } from '../../../core/values/change.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { noCondition } from '../../../restrict/asking.js';
import type { Logic } from '../../../restrict/conditions.js';
import type { Rule } from '../../../restrict/rule.js';
import type { Moment } from '../../../restrict/rule-book.js';
import type { Session } from '../connection/session.js';
import type { Row } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import { Budget } from './budget.js';
import type { ColumnTest, Predicate, RowsTest } from './predicate.js';
import { tablesIn } from './predicate.js';
import type { Policy } from './visible.js';

/** A table's rules, for one caller and one moment. */
export interface Rules {
  /** Those that are conditions. */
  readonly predicate: Predicate;
  /** The first that is none, and so can only judge a row that was found. */
  readonly other?: Rule;
  readonly each: readonly BoundRule[];
}

/** A rule that is no condition. Only `true` allows. */
export interface CodeTest {
  allow(row: Row): unknown;
}

/** One rule, as it was made for a caller and a table. */
export interface BoundRule {
  readonly rule: Rule;
  readonly logic: Logic<ColumnTest | RowsTest | CodeTest>;
  /** The column that it stands on, if it is not the row's. */
  readonly column?: Column;
}

/** On whose behalf, and where, rows are read and written. */
export interface Caller {
  readonly session: Session;
  readonly budget: Budget;
  /** Which rows of a table that is deleted softly it means, unless it says otherwise. */
  readonly presence: 'live' | 'any';
  /** Whether it has no rules at all. */
  readonly isUnrestricted?: boolean;
  /** The rules of a table's rows, or of one of its columns. */
  rulesOf(table: Table, moment: Moment, column?: Column): MaybePromise<Rules>;
  /** Says that a rule has caused a `FORBIDDEN`. */
  refused(rule: Rule, table: Table, operation: WriteOperation): void;
  /** Only under `query --explain`: is given each stored row that a lookup by key has not found. */
  readonly missed?: (table: Table, row: Row) => Promise<void>;
  /** Whether all the rules, conditions or not, allow a row. */
  allows(table: Table, row: Row, moment: Moment): MaybePromise<boolean>;
  /** Whether a table may be written in this way at all, which it may not without a rule for that. */
  mayWrite(table: Table, operation: WriteOperation): boolean;
  /** Notes that the read rules have allowed a row, which can no longer be judged once it is deleted. */
  markVisible(table: Table, row: Row): void;
  /** @param subject The change of an instance's hook, or the rows of a static one. */
  runHook(hook: HookModel, receiver: object, subject: Change<Row> | readonly Row[]): unknown;
  /** Has the rules made again when they are next needed, since what they looked up may have changed. */
  renew(): void;
  /** The same caller in another session, with rules that are made afresh. */
  within(session: Session): Caller;
}

/** No rule, and no limit but that on each statement. */
export function unrestrictedCaller(
  session: Session,
  hooksIn?: (session: Session) => Caller['runHook'],
  renew: Caller['renew'] = () => {},
  presence: Caller['presence'] = 'live',
): Caller {
  return {
    session,
    get budget() {
      return new Budget(session.pool.settings.maxRows);
    },
    rulesOf: () => ({ predicate: true, each: [] }),
    presence,
    isUnrestricted: true,
    refused() {},
    allows: () => true,
    mayWrite: () => true,
    markVisible() {},
    runHook: (...given) => hooksIn?.(session)(...given),
    renew,
    within: (inner) => unrestrictedCaller(inner, hooksIn, undefined, presence),
  };
}

/**
 * The caller's policy for these tables, which are then verified. It shows nothing of any other.
 *
 * @param listed Tables whose rules must all be conditions.
 * @param found Tables whose rows are found by key, and so can be judged by any rule afterwards.
 * @param columns Those that are filtered, sorted or summed by. Any other with a rule is null.
 */
export function policyOf(
  caller: Caller,
  listed: readonly Table[],
  found: readonly Table[],
  columns: readonly Column[] = [],
): MaybePromise<Policy> {
  const tables = [...listed, ...found];
  const masked = columns.filter(({ restricted }) => restricted === 'read');
  const asked = [
    ...tables.map((table) => ({ table, column: undefined })),
    ...masked.map((column) => ({ table: column.owner, column })),
  ];
  return after(
    mapAll(asked, ({ table, column }) => caller.rulesOf(table, 'read', column)),
    (all) => {
      const reached = [...tables];
      for (const [{ table, column }, { predicate, other }] of zip(asked, all)) {
        if (other && (column || listed.includes(table)))
          throw noCondition(other, present(table.type), column ? 'a column rule' : 'a list, a count or a filter');
        reached.push(...tablesIn(predicate));
      }
      const policy: Policy = {
        rowsOf: (table) => all[tables.indexOf(table)]?.predicate ?? false,
        cellsOf: (column) => masked.includes(column) && present(all[tables.length + masked.indexOf(column)]).predicate,
      };
      return after(requireVerified(caller.session.forReading, reached), () => policy);
    },
  );
}
