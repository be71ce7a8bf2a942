import { map, type Observable } from 'rxjs';
import { asError } from '../../core/request/request-errors.js';
import type { Scope } from '../../core/request/scope.js';
import type { WriteOperation } from '../../core/values/where.js';
import { parseCondition } from '../../restrict/conditions.js';
import { testsIn } from '../../restrict/truth.js';
import { mayHaveGranted } from '../database/changes/grants.js';
import type { ChangeMessage, RowMessage } from '../database/changes/messages.js';
import { earlierRowIn, hasCell, rowIn } from '../database/changes/messages.js';
import type { DatabaseState } from '../database/database.js';
import type { Caller, Rules } from '../database/policy/caller.js';
import { policyOf } from '../database/policy/caller.js';
import { decideInMemory } from '../database/policy/in-memory.js';
import type { Predicate } from '../database/policy/predicate.js';
import { bind, columnsOf } from '../database/policy/predicate.js';
import { read, truthsOf } from '../database/reads/read.js';
import type { Row } from '../database/schema/rows.js';
import { copyOf, RowNotes } from '../database/schema/rows.js';
import type { Column, Table } from '../database/schema/table.js';
import { requireVerified } from '../database/schema/verify.js';
import type { Values } from '../resolve/inputs/values.js';
import { gathered } from './gathering.js';

/** What one subscription asks for. */
interface Interest {
  readonly table: Table;
  readonly where: Predicate;
  readonly isLeaving: boolean;
}

/** One subscriber's copy of a change. Most are for other tenants, so its row is made only when somebody asks. */
class Watched {
  #node: Row | undefined;

  constructor(
    readonly interest: Interest,
    readonly message: ChangeMessage,
    readonly kind: WriteOperation | 'remove' = message.kind,
    private readonly earlier?: RowMessage,
  ) {}

  get commit(): string | undefined {
    return this.message.commit;
  }

  get node(): Row {
    const { table } = this.interest;
    this.#node ??= this.earlier ? earlierRowIn(table, this.message, this.earlier) : rowIn(table, this.message);
    return this.#node;
  }
}

/** Gives the stream of one subscription to a table's changes. */
export function watch(table: Table, database: DatabaseState): (args: Values) => Observable<unknown> {
  const topic = database.topics.of(table);
  return ({ where, leaving }) => {
    const interest = { table, where: bind(table, parseCondition(where ?? true)), isLeaving: leaving === true };
    return topic.events.pipe(map((message) => new Watched(interest, message)));
  };
}

/** For each change, what its subscriber gets: an event, the error of a rule, or nothing. What memory cannot tell is asked together. */
export async function sift(changes: readonly unknown[], scope: Scope, caller: Caller): Promise<unknown[]> {
  const [first] = changes.filter((change) => change instanceof Watched);
  if (!first) return [];
  const isRuledOut = await quickTestOf(first.interest.table, caller).catch(() => () => false);
  const outcomes: Promise<unknown>[] = [];
  const judge = async (change: Watched): Promise<Watched | undefined> => {
    const { interest, message, kind } = change;
    const { step } = message;
    const isAlike = step && !(await isReadByRules(caller, interest.table, step));
    const told = isAlike ? new Watched(interest, message, kind, step) : change;
    if (await isSeen(told, scope, caller)) return told;
    const removal =
      kind === 'update' &&
      interest.isLeaving &&
      message.before &&
      new Watched(interest, message, 'remove', message.before);
    return removal && (await isSeen(removal, scope, caller)) ? removal : undefined;
  };
  for (const change of changes)
    if (change instanceof Watched && !(change.interest === first.interest && isRuledOut(change)))
      outcomes.push(judge(change).catch(asError));
  return (await Promise.all(outcomes)).filter((outcome) => outcome !== undefined);
}

/** Tells at a glance of most rows that a rule hides: those of a bulk write are alike in what it reads, so they share its answer. */
async function quickTestOf(table: Table, caller: Caller): Promise<(change: Watched) => boolean> {
  const { predicate } = await caller.rulesOf(table, 'read');
  await requireVerified(caller.session, [table]);
  const names = [...new Set(testsIn(predicate).flatMap(columnsOf))].map(({ name }) => name);
  let hidden: ChangeMessage | undefined;
  return (change) => {
    const { message, interest } = change;
    const { row, exact, before } = message;
    if (
      exact ||
      (interest.isLeaving && before && (before.exact || names.some((name) => Object.hasOwn(before.row, name))))
    )
      return false;
    if (hidden && names.every((name) => row[name] === hidden?.row[name] && Object.hasOwn(row, name))) return true;
    if (!names.every((name) => Object.hasOwn(row, name))) return false;
    try {
      const truth = decideInMemory(table, predicate, change.node);
      if (truth === false || truth === null) hidden = message;
    } catch {
      // It fails again when it is judged in full, and is then told.
    }
    return hidden === message;
  };
}

/** Notes that a row which has been sifted is not to be judged again, as it may have gone since. */
export function markSifted(event: unknown, caller: Caller): void {
  if (event instanceof Watched) caller.markVisible(event.interest.table, event.node);
}

/** Whether the subscriber's rules allow the row as it became, or as it last was, and their filter holds for it. */
async function isSeen({ interest, node, kind, message }: Watched, scope: Scope, caller: Caller): Promise<boolean> {
  const { table, where } = interest;
  // An earlier verdict must not answer for this one.
  RowNotes.set(node, undefined);
  if (!(await caller.allows(table, node, 'read'))) return false;
  const isFormer = kind === 'delete' || kind === 'remove';
  if (
    isFormer &&
    (await readRulesOf(caller, table)).some(({ predicate }) => mayHaveGranted(predicate, message.altered))
  )
    return false;
  if (where === true) return true;
  await requireVerified(caller.session, [table]);
  const shown = await masked(caller, scope, table, node, testsIn(where).flatMap(columnsOf));
  const truth = decideInMemory(table, where, shown);
  if (truth !== undefined) return truth === true;
  return gathered(scope, interest, where, shown, async (rows) =>
    (await read(caller, { kind: 'match', table, rows, predicates: [where] })).map(([each]) => each === true),
  );
}

/** Those of the row, and of each column that has any. */
function readRulesOf(caller: Caller, table: Table): Promise<Rules[]> {
  const ruled = table.columns.filter(({ restricted }) => restricted === 'read');
  return Promise.all([undefined, ...ruled].map((column) => caller.rulesOf(table, 'read', column)));
}

/** Whether a rule could tell a row that has these cells from one that has others. */
async function isReadByRules(caller: Caller, table: Table, cells: RowMessage): Promise<boolean> {
  const isAmong = ({ name }: Column): boolean => hasCell(cells, name);
  return (await readRulesOf(caller, table)).some(
    ({ predicate, other }) => other || testsIn(predicate).flatMap(columnsOf).some(isAmong),
  );
}

/** The row as a filter sees it: null in those of the columns that a rule hides from the subscriber. */
async function masked(caller: Caller, scope: Scope, table: Table, row: Row, columns: readonly Column[]): Promise<Row> {
  const ruled = [...new Set(columns)].filter(({ restricted }) => restricted === 'read');
  if (ruled.length === 0) return row;
  const [policy, copy] = [await policyOf(caller, [], [], ruled), copyOf(table, row)];
  for (const column of ruled) {
    const rule = policy.cellsOf(column);
    const known = decideInMemory(table, rule, row);
    const truth =
      known === undefined
        ? (await gathered(scope, column, rule, row, (rows) => truthsOf(caller.session, table, [rule], rows)))[0]
        : known;
    if (truth !== true) copy[column.member] = null;
  }
  return copy;
}
