import { zip } from '../../core/language/invariants.js';
import type { MaybePromise } from '../../core/language/maybe-async.js';
import { after, mapAll } from '../../core/language/maybe-async.js';
import type { Scope } from '../../core/request/scope.js';
import { firstScopeOf } from '../../core/request/scope.js';
import { allOf } from '../../restrict/conditions.js';
import { guardNameOf } from '../../restrict/denials.js';
import { madeWell, Rule } from '../../restrict/rule.js';
import { conditionOf } from '../../restrict/where.js';
import type { Session } from '../database/connection/session.js';
import { asDatabase, insideOf } from '../database/database.js';
import { Budget } from '../database/policy/budget.js';
import type { BoundRule, Caller, Rules } from '../database/policy/caller.js';
import type { Predicate } from '../database/policy/predicate.js';
import { bind } from '../database/policy/predicate.js';
import { RowNotes } from '../database/schema/rows.js';
import type { Table } from '../database/schema/table.js';
import type { StorageHost } from '../resolve/calls/storage.js';
import { Fetched } from './fetched.js';
import { hookCaller } from './hooks.js';

/** Gives each scope its way into the database: its connection, its rules, and its operation's count of rows. */
export class Callers {
  private readonly callHook: ReturnType<typeof hookCaller>;

  constructor(private readonly host: StorageHost) {
    this.callHook = hookCaller(host);
  }

  of(scope: Scope): Caller {
    // Only this method fills the slot.
    const known = scope.recall(this) as Caller | undefined;
    const session = this.sessionOf(scope);
    // The fields below a mutation's result are read outside its transaction.
    if (known?.session === session) return known;
    const { book, asking, denials } = this.host;
    const caller: Caller = {
      session,
      budget: this.budgetOf(scope),
      presence: 'live',
      rulesOf(table, moment, column) {
        if (!table.type) return NO_RULES;
        const rules = column ? book.rulesOfMember(table.type, moment, column.member) : book.rulesOf(table.type, moment);
        return rulesIn(scope, table, rules);
      },
      refused: ({ given }, { type }, operation) =>
        denials.tell(scope.root.info, { guard: guardNameOf(given), type: type?.name, operation }),
      missed:
        denials.onHidden &&
        (async ({ type }, row) => type && asking.trace(type, row, 'read', scope, scope.root.info, denials.onHidden)),
      allows: (table, row, moment) => !table.type || asking.allows(table.type, row, [moment], scope),
      mayWrite: (table, operation) => table.type !== undefined && book.permits(table.type, operation),
      markVisible: (table, row) => RowNotes.set(row, new Fetched(table, scope, undefined, true)),
      runHook: (hook, receiver, subject) => this.callHook(hook, receiver, subject, scope),
      renew: () => scope.services.renew(scope),
      within: (inner) => this.of(this.fork(scope, inner)),
    };
    scope.keep(this, caller);
    return caller;
  }

  private sessionOf(scope: Scope): Session {
    return insideOf(this.host.databaseIn(scope)).session;
  }

  /** A scope of the same caller, whose rules, hooks and loaders all use `session`, so that a pool of one suffices. */
  private fork(scope: Scope, session: Session): Scope {
    const forked = scope.root.afresh().scope;
    forked.database = asDatabase(this.host.databaseIn(scope)).within(session, forked);
    return forked;
  }

  /** An operation's root fields share that of the first. Each event of a subscription counts for itself. */
  private budgetOf(scope: Scope): Budget {
    const first = firstScopeOf(scope);
    // Only this method fills the slot.
    const budget =
      (first.recall(Budget) as Budget | undefined) ?? new Budget(this.sessionOf(scope).pool.settings.maxRows);
    first.keep(Budget, budget);
    return budget;
  }
}

export function forgetRules(scope: Scope): void {
  scope.forget(isOfRules);
}

/** Whether what a scope keeps for this owner is a rule that has been made. */
export function isOfRules(owner: object): boolean {
  return owner instanceof Rule || owner === BOUND;
}

const BOUND = {};

/** @param rules A list of the rule book's, which belongs to one class. It is bound once between writes. */
function rulesIn(scope: Scope, table: Table, rules: readonly Rule[]): MaybePromise<Rules> {
  if (rules.length === 0) return NO_RULES;
  // Only this function fills the slot.
  const known = (scope.recall(BOUND) as Map<readonly Rule[], Rules> | undefined) ?? new Map();
  scope.keep(BOUND, known);
  return (
    known.get(rules) ??
    after(
      mapAll(rules, (rule) => rule.within(scope)),
      (restrictions) => {
        const [conditions, each]: [Predicate[], BoundRule[]] = [[], []];
        let other: Rule | undefined;
        for (const [rule, restriction] of zip(rules, restrictions.map(madeWell))) {
          const condition = conditionOf(restriction);
          if (condition === undefined) {
            other ??= rule;
            each.push({ rule, logic: { kind: 'test', test: restriction } });
            continue;
          }
          const predicate = bind(table, condition);
          conditions.push(predicate);
          each.push({ rule, logic: predicate });
        }
        const made = { predicate: allOf(conditions), other, each };
        known.set(rules, made);
        return made;
      },
    )
  );
}

const NO_RULES: Rules = { predicate: true, each: [] };
