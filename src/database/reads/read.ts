import { present } from '../../../core/language/invariants.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, isPromise, mapAll } from '../../../core/language/maybe-async.js';
import { noCondition } from '../../../restrict/asking.js';
import type { Truth } from '../../../restrict/truth.js';
import type { Texts } from '../connection/driver.js';
import type { Session } from '../connection/session.js';
import type { Budget } from '../policy/budget.js';
import type { Caller } from '../policy/caller.js';
import { policyOf, unrestrictedCaller } from '../policy/caller.js';
import type { Predicate } from '../policy/predicate.js';
import { columnsIn, tablesIn } from '../policy/predicate.js';
import type { Policy } from '../policy/visible.js';
import { UNRESTRICTED } from '../policy/visible.js';
import type { Row } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import { statementOf } from '../sql/printer.js';
import type { Query } from '../sql/tree.js';
import { compileKeys } from './by-keys.js';
import { reachedBy, tieBreakersOf } from './derived.js';
import type { GroupValues } from './groups.js';
import { compileGroups } from './groups.js';
import { compileMatch } from './matches.js';
import type { Page } from './pages.js';
import { compilePages } from './pages.js';
import type { Compiled, GroupsPlan, KeysPlan, MatchPlan, PagePlan, ReadPlan } from './plan.js';
import { compileByPosition } from './positions.js';
import { joinedIn } from './projection.js';

/** Runs a plan in one statement, under the caller's rules that are conditions. A lookup by key may have others left to ask. */
export function read(caller: Caller, plan: KeysPlan): Promise<(Row | undefined)[]>;
export function read(caller: Caller, plan: PagePlan): Promise<Page[]>;
export function read(caller: Caller, plan: MatchPlan): Promise<Truth[][]>;
export function read(caller: Caller, plan: GroupsPlan): Promise<GroupValues[][]>;
export async function read(caller: Caller, given: ReadPlan): Promise<unknown[]> {
  const plan = caller.presence === 'live' || given.kind === 'match' ? given : { presence: caller.presence, ...given };
  const making = policyFor(caller, plan);
  const { query, hasOnePlan, take } = compile(plan, isPromise(making) ? await making : making, caller.budget);
  return take(query ? await run(sessionFor(caller, plan), query, hasOnePlan) : []);
}

function sessionFor({ session }: Caller, plan: ReadPlan): Session {
  return 'lock' in plan && plan.lock ? session : session.forReading;
}

/** The size from which a statement is run without JIT. */
const LARGE = 160;

function run(session: Session, query: Query, hasOnePlan?: boolean): Promise<Texts[]> {
  const { sql, values, size } = statementOf(query);
  const statement = { sql, values, hasOnePlan, isRead: true };
  return size < LARGE ? session.rows(statement) : session.rowsWithoutJit(statement);
}

/** From a plan to its statement. */
function compile(plan: ReadPlan, policy: Policy, budget: Budget): Compiled<unknown[]> {
  switch (plan.kind) {
    case 'keys':
      return compileKeys(plan, policy, budget);
    case 'page':
      return (plan.table.key.length > 0 ? compilePages : compileByPosition)(plan, policy, budget);
    case 'groups':
      return compileGroups(plan, policy, budget);
    case 'match':
      return compileMatch(plan, policy);
  }
}

function policyFor(caller: Caller, plan: ReadPlan): MaybePromise<Policy> {
  switch (plan.kind) {
    case 'keys':
      return policyOf(
        caller,
        tablesIn(plan.where ?? true),
        [plan.table, ...joinedIn(plan)],
        [...plan.by, ...columnsIn(plan.where ?? true)],
      );
    case 'page': {
      const policy = policyForListing(
        caller,
        plan,
        plan.order.map(({ column }) => column),
        joinedIn(plan),
      );
      return plan.presence === 'deleted' ? after(policy, (made) => forRestoring(caller, plan.table, made)) : policy;
    }
    case 'groups': {
      const used = [...plan.by, ...plan.measures, ...plan.order.map(({ measure }) => measure)];
      return policyForListing(
        caller,
        plan,
        used.flatMap((each) => ('column' in each ? each.column : [])),
        [],
      );
    }
    case 'match': {
      const { table, predicates, isRule } = plan;
      const tables = predicates.flatMap(tablesIn);
      return after(requireVerified(caller.session.forReading, [table, ...tables]), () =>
        isRule ? UNRESTRICTED : policyOf(caller, tables, [], predicates.flatMap(columnsIn)),
      );
    }
  }
}

/** @param used The columns that are sorted, grouped or aggregated by. */
function policyForListing(
  caller: Caller,
  { table, parents, where }: PagePlan | GroupsPlan,
  used: readonly Column[],
  joined: readonly Table[],
): MaybePromise<Policy> {
  const join = parents?.relation.through?.table;
  const { tables, columns } = reachedBy([
    ...columnsIn(where),
    ...used,
    ...(table.key.length > 0 ? [] : tieBreakersOf(table)),
  ]);
  return policyOf(caller, [table, ...(join ? [join] : []), ...tablesIn(where), ...tables], joined, columns);
}

/** The same policy, in which the rows that a page lists must meet the delete rules too. */
async function forRestoring(caller: Caller, table: Table, policy: Policy): Promise<Policy> {
  const { predicate, other } = await caller.rulesOf(table, 'delete');
  if (other) throw noCondition(other, present(table.type), 'a list of deleted rows');
  await requireVerified(caller.session.forReading, tablesIn(predicate));
  return { ...policy, listed: caller.mayWrite(table, 'delete') && predicate };
}

/** The row for each key, judged by the rules in code too. */
export async function findVisible(caller: Caller, plan: Omit<KeysPlan, 'kind'>): Promise<(Row | undefined)[]> {
  const rows = await judgedInPlace(caller, plan.table, await read(caller, { ...plan, kind: 'keys' }));
  if (caller.missed && rows.includes(undefined)) {
    const { table, by, presence } = plan;
    const keys = plan.keys.filter((_, place) => !rows[place]);
    for (const row of await read(unrestrictedCaller(caller.session), { kind: 'keys', table, by, keys, presence }))
      if (row) await caller.missed(table, row);
  }
  return rows;
}

/** Undefined in place of each row that a rule in code denies. */
export async function judgedInPlace(
  caller: Caller,
  table: Table,
  rows: (Row | undefined)[],
): Promise<(Row | undefined)[]> {
  if (!(await caller.rulesOf(table, 'read')).other) return rows;
  return mapAll(
    rows,
    (row) => row && after(caller.allows(table, row, 'read'), (isAllowed) => (isAllowed ? row : undefined)),
  );
}

/** For each row, the truth of each part of a rule, whose relations see all rows. */
export function truthsOf(
  session: Session,
  table: Table,
  predicates: readonly Predicate[],
  rows: readonly unknown[],
): Promise<Truth[][]> {
  return read(unrestrictedCaller(session), { kind: 'match', table, rows, predicates, isRule: true });
}
