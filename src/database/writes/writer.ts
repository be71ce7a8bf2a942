import { badUserInput, conflict, forbidden, limitExceeded, notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { taken } from '../connection/errors.js';
import type { CommitEffects, Transaction } from '../connection/transaction.js';
import { Budget } from '../policy/budget.js';
import type { Caller } from '../policy/caller.js';
import { findVisible } from '../reads/read.js';
import { encodeWhole } from '../schema/codecs.js';
import { identityOf, keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, copyOf, RowNotes } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import type { Written } from './commit-effects.js';
import { foldUpdates, nameOf, planEffects } from './commit-effects.js';
import type { RowDraft } from './drafts.js';
import { assign, givenIn } from './drafts.js';
import { Hooks, hooksOn, looksAround } from './hooks.js';
import {
  AFTERWARDS,
  isRefusedAsSent,
  mayConflict,
  refuseConflict,
  refuseFailure,
  requireAllowed,
  requireAllowedAhead,
  requireGroundsAhead,
  requireReferred,
} from './judging.js';
import type { Item, Writing } from './nested.js';
import { writeNested } from './nested.js';
import { differ, reread, statesOf } from './states.js';
import { deleteRows, insertRows, updateRows } from './storing.js';

/** The most rows that one list of keys or of writes may name. */
const LARGEST_BULK = 10_000;

export function requireBulkFits({ length }: readonly unknown[]): void {
  if (length > LARGEST_BULK) throw limitExceeded('bulk', `This exceeds the limit of ${LARGEST_BULK} rows a field.`);
}

/** One row of an update or a delete. */
interface Step {
  readonly item: Item;
  /** As it was when it was locked. */
  readonly locked: Row;
  readonly row: Row;
}

/** Runs one write, all or nothing. Its results are judged last, when all its nested writes and hooks have run. */
export function write(outer: Caller, work: (writer: Writer) => Promise<Row[]>): Promise<Row[]> {
  return outer.session
    .atomically(async (session) => {
      const writer = new Writer(outer, session);
      const rows = await work(writer).catch((error) => {
        throw writer.isDoomed ? forbidden() : error;
      });
      await writer.finish();
      return rows;
    })
    .finally(() => outer.renew());
}

/** The order of each write: lock and judge the row, `@Before`, the statement, nested writes, `@After`, judge the result. */
export class Writer implements Writing {
  /** It is never renewed, so its rules stay as they were first made. */
  readonly caller: Caller;
  /** Whether the rules refuse a row as it was sent. Any other error would then tell of its unique values, or of what its hooks read. */
  isDoomed = false;
  private readonly hooks: Hooks;
  private readonly written: Written[] = [];
  /** Counts the rows of this write, with those nested in it. */
  private readonly budget: Budget;
  /** Whether anything but the first statement may have changed a row. */
  private isMixed = false;

  constructor(
    private readonly outer: Caller,
    private readonly session: Transaction,
  ) {
    this.caller = outer.within(session);
    this.hooks = new Hooks(() => outer.within(session));
    this.budget = new Budget(session.pool.settings.maxRows);
  }

  async create(table: Table, items: readonly Item[]): Promise<Row[]> {
    await this.admit(table, 'create', items);
    if (!this.takesTurns(table, 'create', items)) return this.insert(table, items);
    const rows: Row[] = [];
    for (const item of items) rows.push(...(await this.insert(table, [item])));
    return rows;
  }

  update(table: Table, items: readonly Item[]): Promise<Row[]> {
    return this.change(table, 'update', items, (steps) => this.edit(table, steps));
  }

  delete(table: Table, items: readonly Item[]): Promise<Row[]> {
    return this.change(table, 'delete', items, (steps) => this.remove(table, steps));
  }

  async finish(): Promise<void> {
    // What a rule looked up before the write may no longer be so.
    const caller = this.outer.within(this.session);
    const overwritten = new Map<CommitEffects, string[]>();
    for (const { table, operation, drafts, stored, effect } of this.written) {
      if (operation === 'delete') continue;
      const { last, passing } = this.isMixed
        ? await statesOf(this.session, table, rowsOf(drafts), stored)
        : { last: stored, passing: [] };
      await requireAllowed(caller, table, last, AFTERWARDS[operation]);
      // The write rules as they were made before the write, which owe nothing to it.
      await requireAllowed(this.caller, table, [...last, ...passing], AFTERWARDS[operation].slice(1));
      if (operation === 'update' && passing.length > 0)
        overwritten.set(
          effect,
          passing.map((row) => nameOf(table, row)),
        );
    }
    for (const written of this.written) planEffects(caller, written);
    if (overwritten.size > 0) foldUpdates(this.session.effects, overwritten);
  }

  private async admit(table: Table, operation: WriteOperation, items: readonly Item[]): Promise<void> {
    if (!this.caller.mayWrite(table, operation))
      throw forbidden(`${table.label} has no rule for ${operation}, so nobody may. It needs @Restrict(Rule, { on }).`);
    requireBulkFits(items);
    this.budget.spend('written', items.length);
    this.isMixed ||= this.written.length > 0;
    await requireVerified(this.session, [table]);
  }

  private async lock(table: Table, operation: 'update' | 'delete', items: readonly Item[]): Promise<Step[]> {
    await this.admit(table, operation, items);
    const keys = items.map(({ key }) => keyValuesOf(table, key));
    const found = await findVisible(this.caller, {
      table,
      by: table.key,
      keys,
      lock: operation === 'delete' ? 'update' : 'no key update',
    });
    const steps = items.map((item, index) => {
      const row = found[index];
      const isTied = [...(item.tie?.was ?? [])].every(
        ([column, value]) => row && encodeWhole(column, value) === encodeWhole(column, row[column.member]),
      );
      if (!row || !isTied) throw notFound();
      return { item, locked: row, row };
    });
    const rows = rowsOf(steps);
    await requireAllowed(this.caller, table, rows, [operation]);
    // The parent's statement may have changed what the rules looked up.
    if (this.isMixed) await requireAllowed(this.outer.within(this.session), table, rows, [operation]);
    if (new Set(rows.map((row) => identityOf(cellsOf(table.key, row)))).size < rows.length)
      throw badUserInput('The same row is named twice.');
    return steps;
  }

  /** Rows share each statement, unless a `@Before` hook can read the database: it must see the rows before its own. */
  private takesTurns(table: Table, operation: WriteOperation, items: readonly Item[]): boolean {
    const takesTurns = items.length > 1 && looksAround(table, operation);
    this.isMixed ||= takesTurns;
    return takesTurns;
  }

  private async change(
    table: Table,
    operation: 'update' | 'delete',
    items: readonly Item[],
    run: (steps: readonly Step[]) => Promise<Row[]>,
  ): Promise<Row[]> {
    const steps = await this.lock(table, operation, items);
    if (!this.takesTurns(table, operation, items)) return run(steps);
    const rows: Row[] = [];
    for (const step of steps) {
      // An earlier row's hooks or cascade may have changed it.
      const [row] = rows.length === 0 ? [step.row] : await reread(this.session, table, [step.row]);
      if (!row) {
        if (operation === 'update') throw notFound();
        this.markVisible(table, [step.row]);
        rows.push(step.row);
        continue;
      }
      if (differ(table, row, step.locked))
        await requireAllowed(this.outer.within(this.session), table, [row], ['read', operation]);
      rows.push(...(await run([{ ...step, row }])));
    }
    return rows;
  }

  private async insert(table: Table, items: readonly Item[]): Promise<Row[]> {
    const drafts = items.map(({ values, tie }): RowDraft => {
      const given = givenIn(table, values);
      const row: Row = Reflect.construct(table.type ?? Object, []);
      for (const column of tie?.set?.keys() ?? []) given.columns.delete(column);
      assign(table, row, tie?.set ? new Map([...given.columns, ...tie.set]) : given.columns);
      return { row, given };
    });
    await this.before(table, 'create', drafts);
    await this.judgeAhead(table, 'create', drafts, items);
    if (!(await insertRows(this.session, table, rowsOf(drafts)))) await this.refuse(table, 'create', drafts, taken());
    return this.after({ table, operation: 'create', drafts });
  }

  private async edit(table: Table, steps: readonly Step[]): Promise<Row[]> {
    let isStale = false;
    const drafts = steps.map(({ item, locked, row }): Required<RowDraft> => {
      const given = givenIn(table, item.values);
      const previous = copyOf(table, row);
      for (const [column, value] of given.columns) {
        if (!column.version) continue;
        isStale ||= value !== locked[column.member];
        given.columns.delete(column);
      }
      assign(table, row, new Map([...given.columns, ...(item.tie?.set ?? [])]));
      return { row, given, previous };
    });
    await this.before(table, 'update', drafts);
    const edits = drafts.map(({ row, previous }) => ({
      row,
      changed: table.columns.filter(
        (column) =>
          !column.version &&
          encodeWhole(column, cellOf(row, column.member)) !== encodeWhole(column, cellOf(previous, column.member)),
      ),
    }));
    if (edits.some(({ changed }) => changed.some((column) => table.key.includes(column))))
      throw badUserInput('A key cannot change.');
    await this.judgeAhead(
      table,
      'update',
      drafts,
      steps.map(({ item }) => item),
    );
    if (isStale) await this.refuse(table, 'update', drafts, conflict('The row has changed since it was read.'));

    const clash = await updateRows(this.session, table, edits);
    if (clash) await this.refuse(table, 'update', drafts, clash);
    return this.after({ table, operation: 'update', drafts });
  }

  private async remove(table: Table, steps: readonly Step[]): Promise<Row[]> {
    const drafts = steps.map(({ row }) => ({ row, given: givenIn(table, {}), previous: copyOf(table, row) }));
    await this.hooks.before(table, 'delete', drafts);
    await deleteRows(
      this.session,
      table,
      table.key,
      drafts.map(({ previous }) => cellsOf(table.key, previous)),
    );
    this.markVisible(table, rowsOf(drafts));
    return this.after({ table, operation: 'delete', drafts });
  }

  /** A deleted row cannot be judged again. What is noted of it must not outlast a rollback. */
  private markVisible(table: Table, rows: readonly Row[]): void {
    for (const row of rows) this.outer.markVisible(table, row);
    this.session.effects.push({ events: [], hooks: [], undo: () => rows.map((row) => RowNotes.set(row, undefined)) });
  }

  private async before(table: Table, operation: 'create' | 'update', drafts: readonly RowDraft[]): Promise<void> {
    await this.hooks
      .before(table, operation, drafts)
      .catch((error) => refuseFailure(this.caller, table, drafts, operation, error));
    await requireReferred(this.caller, table, drafts);
  }

  private async after({ table, operation, drafts }: Omit<Written, 'stored' | 'effect'>): Promise<Row[]> {
    const rows = rowsOf(drafts);
    const effect: CommitEffects = { events: [], hooks: [] };
    this.session.effects.push(effect);
    const stored = this.isWhole(table, operation, drafts) ? rows : rows.map((row) => copyOf(table, row));
    const count = this.written.push({ table, operation, drafts, stored, effect });
    await writeNested(this, drafts);
    if (hooksOn(table, 'after', operation).length === 0) return rows;
    this.isMixed = true;
    // The hooks of nested rows may have changed these.
    if (this.written.length > count) await statesOf(this.session, table, rows, stored);
    await this.hooks.after(table, operation, drafts);
    return rows;
  }

  private async judgeAhead(
    table: Table,
    operation: 'create' | 'update',
    drafts: readonly RowDraft[],
    items: readonly Item[],
  ): Promise<void> {
    const rows = rowsOf(drafts);
    await requireAllowedAhead(this.caller, table, rows, operation);
    // A new parent's own hooks may yet give its rows their grounds.
    if (hooksOn(table, 'after', operation).length > 0 && !items.some(({ tie }) => tie?.isNew))
      await requireGroundsAhead(this.caller, table, rows, operation);
    const [isWhole, moments] = [this.isWhole(table, operation, drafts), AFTERWARDS[operation]];
    if ((drafts.length > 1 || !isWhole) && mayConflict(table, rows))
      this.isDoomed ||= await isRefusedAsSent(this.outer.within(this.session), table, rows, moments);
    // A hook may yet make the row visible, but nothing mends a write rule's refusal.
    else if (!isWhole) this.isDoomed ||= await isRefusedAsSent(this.caller, table, rows, moments.slice(1));
  }

  private refuse(
    table: Table,
    operation: 'create' | 'update',
    drafts: readonly RowDraft[],
    error: Error,
  ): Promise<never> {
    return refuseConflict(this.caller, table, rowsOf(drafts), operation, this.isWhole(table, operation, drafts), error);
  }

  /** Whether the statement of these rows is all that this write does. */
  private isWhole(table: Table, operation: WriteOperation, drafts: readonly RowDraft[]): boolean {
    return (
      !this.isMixed &&
      hooksOn(table, 'after', operation).length === 0 &&
      drafts.every(({ given }) => given.nested.size === 0)
    );
  }
}

function rowsOf(drafts: readonly { readonly row: Row }[]): Row[] {
  return drafts.map(({ row }) => row);
}
