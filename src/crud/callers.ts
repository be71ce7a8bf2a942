import { after, mapAll } from '../../core/language/maybe-async.js';
import type { Scope } from '../../core/request/scope.js';
import { allOf } from '../../restrict/conditions.js';
import { madeWell, Rule } from '../../restrict/rule.js';
import { conditionOf } from '../../restrict/where.js';
import type { Session } from '../database/connection/transaction.js';
import { insideOf } from '../database/database.js';
import { Budget } from '../database/policy/budget.js';
import type { Caller, Rules } from '../database/policy/caller.js';
import { bind } from '../database/policy/predicate.js';
import { RowNotes } from '../database/schema/rows.js';
import type { Table } from '../database/schema/table.js';
import type { StorageHost } from '../resolve/calls/storage.js';
import { Fetched } from './fetched.js';
import { hookCaller } from './hooks.js';

/** Gives each scope its way into the database: its connection, its rules, and its operation's count of rows. */
export class Callers {
  private readonly callHook: ReturnType<typeof hookCaller>;

  /** @param database That of the build. */
  constructor(
    private readonly host: StorageHost,
    private readonly database: unknown,
  ) {
    this.callHook = hookCaller(host);
  }

  of(scope: Scope): Caller {
    // Only this method fills the slot.
    const known = scope.recall(this) as Caller | undefined;
    if (known) return known;
    const { book, asking } = this.host;
    const caller: Caller = {
      session: this.sessionOf(scope),
      budget: this.budgetOf(scope),
      rulesOf(table, moment) {
        const ofReading = readRulesIn(scope);
        const made = moment === 'read' && ofReading.get(table);
        if (made) return made;
        const rules = table.type ? book.rulesOf(table.type, moment) : [];
        return after(
          mapAll(rules, (rule) => rule.within(scope)),
          (restrictions) => {
            const conditions = restrictions.map(madeWell).map(conditionOf);
            const predicate = bind(table, allOf(conditions.filter((condition) => condition !== undefined)));
            const found = { predicate, other: rules[conditions.indexOf(undefined)] };
            if (moment === 'read') ofReading.set(table, found);
            return found;
          },
        );
      },
      allows: (table, row, moment) => !table.type || asking.allows(table.type, row, [moment], scope),
      mayWrite: (table, operation) => table.type !== undefined && book.writtenOn(table.type, operation).length > 0,
      markVisible: (table, row) => RowNotes.set(row, new Fetched(table, scope)),
      runHook: (hook, row, change) => this.callHook(hook, row, change, scope),
      renew: () => scope.services.renew(scope),
      within: (session) => this.of(this.fork(scope, session)),
    };
    scope.keep(this, caller);
    return caller;
  }

  private sessionOf(scope: Scope): Session {
    return insideOf(scope.database ?? this.database).session;
  }

  /** A scope of the same caller, whose rules, hooks and loaders all use `session`, so that a pool of one suffices. */
  private fork(scope: Scope, session: Session): Scope {
    const forked = scope.root.afresh().scope;
    forked.database = insideOf(scope.database ?? this.database).within(session, forked);
    return forked;
  }

  /** An operation's root fields share that of the first. Each event of a subscription counts for itself. */
  private budgetOf(scope: Scope): Budget {
    let first = scope.wider ?? scope;
    while (first.previous) first = first.previous;
    // Only this method fills the slot.
    const budget =
      (first.recall(Budget) as Budget | undefined) ?? new Budget(this.sessionOf(scope).pool.settings.maxRows);
    first.keep(Budget, budget);
    return budget;
  }
}

export function forgetRules(scope: Scope): void {
  scope.forget((owner) => owner instanceof Rule || owner === READ_RULES);
}

const READ_RULES = {};

function readRulesIn(scope: Scope): Map<Table, Rules> {
  // Only this function fills the slot.
  const known = (scope.recall(READ_RULES) as Map<Table, Rules> | undefined) ?? new Map();
  scope.keep(READ_RULES, known);
  return known;
}
