import { present } from '../../core/language/invariants.js';
import type { MaybePromise } from '../../core/language/maybe-async.js';
import { after, isPromise } from '../../core/language/maybe-async.js';
import type { Scope } from '../../core/request/scope.js';
import { noCondition } from '../../restrict/asking.js';
import type { Judging, Restriction, Rule } from '../../restrict/rule.js';
import { madeWell } from '../../restrict/rule.js';
import { conditionOf } from '../../restrict/where.js';
import type { Session } from '../database/connection/session.js';
import { decideInMemory } from '../database/policy/in-memory.js';
import type { Predicate } from '../database/policy/predicate.js';
import { bind, tablesIn } from '../database/policy/predicate.js';
import { truthsOf } from '../database/reads/read.js';
import type { Table } from '../database/schema/table.js';
import { requireVerified } from '../database/schema/verify.js';
import { Fetched } from './fetched.js';
import { gathered } from './gathering.js';

/** A rule for the rows of one table. Where it is a condition, it judges a row as the table's own statements would. */
export class TableRule implements Judging {
  readonly given: object;

  constructor(
    private readonly rule: Rule,
    private readonly table: Table,
    /** Whether the `statements` of generated fields hold it, or it stands on a `member`, and so must be a condition. */
    private readonly place: 'statements' | 'member' | undefined,
    private readonly sessionOf: (scope: Scope) => Session,
  ) {
    this.given = rule.given;
  }

  within(scope: Scope): MaybePromise<Restriction> {
    const made = this.rule.within(scope);
    return isPromise(made) ? after(made, (late) => this.adapted(late, scope)) : this.adapted(made, scope);
  }

  /** A write has the rule made again, so what is kept counts only for the restriction that it came from. */
  private adapted(restriction: Restriction, scope: Scope): Restriction {
    // Only this method fills the slot.
    const kept = scope.recall(this) as { readonly of: unknown; readonly adapted: Restriction } | undefined;
    if (kept?.of === restriction) return kept.adapted;
    const adapted = this.adapt(restriction, scope);
    scope.keep(this, { of: restriction, adapted });
    return adapted;
  }

  private adapt(restriction: Restriction, scope: Scope): Restriction {
    const { table, place } = this;
    const condition = conditionOf(restriction);
    if (condition === undefined && place === 'member' && madeWell(restriction))
      throw noCondition(this.rule, present(table.type), 'a column rule');
    let judge: ((row: unknown) => MaybePromise<boolean>) | undefined;
    const allow = (row: unknown): MaybePromise<boolean> => {
      if (place === 'statements' && Fetched.of(row, table, scope)) return true;
      judge ??= this.judgeBy(bind(table, condition ?? false), scope);
      return judge(row);
    };
    if (condition !== undefined) return { allow };
    if (place !== 'statements') return restriction;
    const isJudged = (row: unknown): boolean => Fetched.of(row, table, scope)?.isJudged === true;
    const filter = (rows: unknown[]): MaybePromise<readonly unknown[]> => {
      const [judged, others] = [rows.filter(isJudged), rows.filter((row) => !isJudged(row))];
      return others.length === 0
        ? judged
        : after(present(restriction.filter).call(restriction, others), (kept) =>
            Array.isArray(kept) ? [...judged, ...kept] : kept,
          );
    };
    return { allow: (row) => isJudged(row) || restriction.allow(row), filter: restriction.filter && filter };
  }

  private judgeBy(predicate: Predicate, scope: Scope): (row: unknown) => MaybePromise<boolean> {
    const { table } = this;
    const tables = [table, ...tablesIn(predicate)];
    return (row) =>
      after(requireVerified(this.sessionOf(scope), tables), () => {
        const truth = decideInMemory(table, predicate, row);
        if (truth !== undefined) return truth === true;
        return gathered(scope, table.model, predicate, row, async (rows) =>
          (await truthsOf(this.sessionOf(scope), table, [predicate], rows)).map(([each]) => each === true),
        );
      });
  }
}
