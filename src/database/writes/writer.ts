import { present } from '../../../core/language/invariants.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { isReadOnly } from '../../../core/model/table-model.js';
import { atIndex, blaming } from '../../../core/request/blame.js';
import { conflict, forbidden, limitExceeded, notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import type { CommitEffects } from '../connection/commit-effects.js';
import type { Transaction } from '../connection/session.js';
import { Budget } from '../policy/budget.js';
import type { Caller } from '../policy/caller.js';
import type { Row } from '../schema/rows.js';
import { cellOf, copyOf, differences, isSameValue, RowNotes } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import { announce, foldUpdates, nameOf } from './announcing.js';
import type { Draft, Item, RowAction } from './drafts.js';
import { eachOf, edit, newDraft, operationOf, rowsOf } from './drafts.js';
import { failureOf, isAbout, isAboutARow, namedBy } from './failures.js';
import { Hooks, hooksOn, looksAround } from './hooks.js';
import { Judge } from './judge.js';
import { lockRows, requireDistinct } from './locking.js';
import type { Writing } from './nested.js';
import { lockNested, writeNested } from './nested.js';
import { isSoft, markDeleted } from './soft-delete.js';
import { refresh, reread } from './states.js';
import { store } from './storing.js';

/** The most rows that one list of keys or of writes may name. */
const LARGEST_BULK = 10_000;

export function requireBulkFits({ length }: readonly unknown[]): void {
  if (length > LARGEST_BULK) throw limitExceeded('bulk', `This exceeds the limit of ${LARGEST_BULK} rows a field.`);
}

/** The rows of one table that go through a write together. */
interface Batch {
  readonly table: Table;
  readonly action: RowAction;
  readonly operation: WriteOperation;
  readonly judge: Judge;
}

/** The rows of one statement. */
interface Written extends Batch {
  readonly drafts: readonly Draft[];
  /** Copies of the rows as the statement left them, since hooks can change the objects. */
  readonly stored: readonly Row[];
  /** The write's `overwrites` after the statement. */
  readonly overwrites: number;
  readonly effect: CommitEffects;
}

/** Runs one write, all or nothing. */
export function write(outer: Caller, work: (writer: Writer) => Promise<Row[]>): Promise<Row[]> {
  return outer.session
    .atomically((session) => new Writer(outer, session).complete(work), { hasResult: true })
    .finally(() => outer.renew());
}

export class Writer implements Writing {
  private readonly hooks: Hooks;
  private readonly judges: Judge[] = [];
  private readonly written: Written[] = [];
  /** Counts the rows of this write, with those nested in it. */
  private readonly budget: Budget;
  private inserts = 0;

  constructor(
    private readonly outer: Caller,
    readonly session: Transaction,
  ) {
    this.hooks = new Hooks(this.afresh);
    this.budget = new Budget(session.pool.settings.maxRows);
  }

  /** The caller in this write's transaction, with rules that are made when they are first needed. */
  readonly afresh = (): Caller => this.outer.within(this.session);

  /** The whole order of a write. `complete` judges its rows once more, when all nested writes and hooks have run. */
  async run(table: Table, action: RowAction, items: readonly Item[], first?: () => Promise<void>): Promise<Row[]> {
    const { session, hooks } = this;
    const caller = this.afresh();
    const batch = await this.open(caller, table, action, items);
    const { judge, operation } = batch;
    this.budget.spend('written', items.length);
    this.judges.push(judge);
    const hasHooks = hooksOn(table, 'before', operation).length > 0;

    const drafts =
      operation === 'create' ? eachOf(items, (item) => newDraft(table, item)) : await this.locked(caller, batch, items);
    for (const draft of action === 'update' ? drafts : []) {
      const computing = this.edit(table, draft);
      if (computing) await computing;
    }
    if (table.softDelete) markDeleted(caller, table.softDelete, action, drafts);
    await judge.at(hasHooks ? 'sent' : 'ahead', drafts);
    if (!items[0]?.tie) await lockNested(this, caller, drafts);
    const judged = session.changes;
    await first?.();

    // Rows share each statement, unless a `@Before` hook can read the database: it must see the rows before its own.
    for (const turn of looksAround(table, operation) ? drafts.map((draft) => [draft]) : [drafts]) {
      if (hasHooks) {
        if (turn.length === 1 && session.changes > judged && !(await this.catchUp(batch, present(turn[0])))) continue;
        await hooks.before(table, operation, turn, (draft) => judge.refusalsAsSent.get(draft)?.());
        await judge.at('ahead', turn);
        // What has been written since cannot give a permission, but it can take one away.
        if (session.changes > judged) await this.judgeOf(this.afresh(), table, action).at('ahead', turn);
      }
      const written = await this.store(batch, turn);
      if (judge.isUndecided || table.hasTriggers) await judge.at('ahead', turn);
      await writeNested(this, this.afresh, turn);
      if (hooksOn(table, 'after', operation).length === 0) continue;
      if (this.overwrites > written.overwrites && operation !== 'delete')
        await refresh(session, table, turn, written.stored);
      await hooks.after(table, operation, turn);
    }
    if (operation === 'delete') this.markVisible(table, rowsOf(drafts));
    return rowsOf(drafts);
  }

  async complete(work: (writer: Writer) => Promise<Row[]>): Promise<Row[]> {
    const rows = await work(this).catch((error) => {
      // Any other error would tell a caller who is to be refused that a value is taken, or is free.
      for (const judge of this.judges) for (const doubt of judge.doubts.values()) throw judge.refusal(doubt);
      throw error;
    });
    const { session } = this;
    const caller = this.afresh();
    const overwritten = new Map<CommitEffects, string[]>();
    for (const { table, operation, judge, drafts, stored, overwrites, effect } of this.written) {
      if (operation === 'delete') continue;
      if (this.overwrites > overwrites || hooksOn(table, 'after', operation).length > 0) {
        const changed = await refresh(session, table, drafts, stored);
        if (operation === 'update')
          overwritten.set(
            effect,
            changed.map((row) => nameOf(table, row)),
          );
      }
      await judge.at('end', drafts, caller);
    }
    for (const { table, action, drafts, effect } of this.written) announce(this.outer, table, action, drafts, effect);
    if (overwritten.size > 0) foldUpdates(session.effects, overwritten);
    return rows;
  }

  async lock(caller: Caller, table: Table, operation: 'update' | 'delete', items: readonly Item[]): Promise<Draft[]> {
    return this.locked(caller, await this.open(caller, table, operation, items), items);
  }

  /** Throws unless the table may be written in this way at all. */
  async admit(caller: Caller, table: Table, operation: WriteOperation): Promise<void> {
    if (isReadOnly(table.model)) throw new TypeError(`${table.label} is a view or has no key, and so is read-only.`);
    if (!caller.mayWrite(table, operation))
      throw forbidden(`${table.label} has no rule for ${operation}, so nobody may. It needs @Restrict(Rule, { on }).`);
    await requireVerified(this.session, [table]);
  }

  /** How many statements of the transaction may have changed a stored row, which an insert without triggers cannot. */
  private get overwrites(): number {
    return this.session.changes - this.inserts;
  }

  private async open(caller: Caller, table: Table, action: RowAction, items: readonly Item[]): Promise<Batch> {
    await this.admit(caller, table, action === 'restore' ? 'delete' : action);
    if (items[0]?.tie) requireBulkFits(items);
    return { table, action, operation: operationOf(action), judge: this.judgeOf(caller, table, action) };
  }

  private judgeOf(caller: Caller, table: Table, action: RowAction): Judge {
    const created = new Map<Table, Row[]>();
    for (const each of this.written)
      if (each.operation === 'create' && each.drafts.some(({ given }) => given.nested.size > 0))
        created.set(each.table, [...(created.get(each.table) ?? []), ...each.stored]);
    return new Judge(caller, table, action, created);
  }

  private async locked(caller: Caller, { table, action, judge }: Batch, items: readonly Item[]): Promise<Draft[]> {
    const drafts = await lockRows(caller, table, action, items);
    await judge.at('before', drafts);
    requireDistinct(table.key, drafts);
    return drafts;
  }

  private edit(table: Table, draft: Draft, locked = present(draft.previous)): MaybePromise<void> {
    const { values, index } = draft.item;
    const apply = (given: unknown): void => void eachOf([draft], () => edit(table, draft, given, locked));
    if (typeof values !== 'function') return apply(values);
    return (async () => values(copyOf(table, draft.row)))().then(apply, (error) =>
      Promise.reject(atIndex(error, index)),
    );
  }

  /** Starts again from a row that an earlier one's hooks or cascade have changed. False for a delete of one that has gone. */
  private async catchUp({ table, action }: Batch, draft: Draft): Promise<boolean> {
    const locked = draft.previous;
    if (!locked) return true;
    const [found] = await reread(this.session, table, [locked]);
    const { softDelete } = table;
    const row =
      found &&
      softDelete &&
      !isSameValue(softDelete, cellOf(found, softDelete.member), cellOf(locked, softDelete.member))
        ? undefined
        : found;
    if (!row && action !== 'delete') throw atIndex(notFound(), draft.item.index);
    if (!row || differences(table, row, locked).length === 0) return row !== undefined;
    Object.assign(draft, { row, previous: copyOf(table, row) });
    const caller = this.afresh();
    await this.judgeOf(caller, table, action).at('before', [draft], caller);
    if (action === 'update') await this.edit(table, draft, locked);
    if (softDelete) markDeleted(caller, softDelete, action, [draft]);
    return true;
  }

  private async store(batch: Batch, drafts: readonly Draft[]): Promise<Written> {
    const { session } = this;
    const { table, operation } = batch;
    const stale = drafts.find(({ isStale }) => isStale);
    const versions = table.columns.flatMap(({ version, shown }) => (version && shown ? shown : []));
    if (stale) throw atIndex(blaming(conflict('The row has changed since it was read.'), versions), stale.item.index);
    const statements = await store(
      session,
      table,
      operation === 'delete' && isSoft(table, this.outer) ? 'update' : operation,
      drafts,
    );
    if (operation === 'create' && !table.hasTriggers) this.inserts += statements;
    const rows = rowsOf(drafts);
    if (table.hasTriggers && operation !== 'delete') await refresh(session, table, drafts, rows);
    const explain = (error: unknown): unknown =>
      (operation === 'delete' ? namedBy(error, table, drafts) : isAbout(error, table) && isAboutARow(error)) &&
      failureOf(error, table, operation, drafts);
    const effect: CommitEffects = { events: [], hooks: [], explain };
    session.effects.push(effect);
    const stored = hooksOn(table, 'after', operation).length > 0 ? rows.map((row) => copyOf(table, row)) : rows;
    const written = { ...batch, drafts, stored, overwrites: this.overwrites, effect };
    this.written.push(written);
    return written;
  }

  /** A deleted row cannot be judged again. What is noted of it must not outlast a rollback. */
  private markVisible(table: Table, rows: readonly Row[]): void {
    for (const row of rows) this.outer.markVisible(table, row);
    this.session.effects.push({ events: [], hooks: [], undo: () => rows.map((row) => RowNotes.set(row, undefined)) });
  }
}
