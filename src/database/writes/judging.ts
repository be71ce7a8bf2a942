import { mapAll } from '../../../core/language/maybe-async.js';
import { forbidden, notFound } from '../../../core/request/request-errors.js';
import { not } from '../../../restrict/conditions.js';
import type { Moment } from '../../../restrict/rule-book.js';
import { truthOf } from '../../../restrict/truth.js';
import type { Caller } from '../policy/caller.js';
import { decideInMemory } from '../policy/in-memory.js';
import type { Predicate } from '../policy/predicate.js';
import { tablesIn } from '../policy/predicate.js';
import { findVisible, meetRule } from '../reads/read.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, copyOf, setCell } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import { requireVerified } from '../schema/verify.js';
import type { RowDraft } from './drafts.js';

/** The rules that a row must meet once it is written. */
export const AFTERWARDS = { create: ['read', 'create'], update: ['read', 'updated'] } as const;

/** Throws `FORBIDDEN` unless the rules of these moments allow every row. All are asked at once, so their statements are batched. */
export async function requireAllowed(
  caller: Caller,
  table: Table,
  rows: readonly Row[],
  moments: readonly Moment[],
): Promise<void> {
  for (const moment of moments) {
    if ((await mapAll(rows, (row) => caller.allows(table, row, moment))).includes(false)) throw forbidden();
  }
}

/**
 * Throws for rows that could not be stored. A caller whom the rules refuse must not learn that a value is taken, so the rows
 * are judged as they would have been.
 *
 * @param isWhole No hook and no nested write would have followed. If one would, only what no later step can mend counts.
 */
export async function refuseConflict(
  caller: Caller,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
  isWhole: boolean,
  error: Error,
): Promise<never> {
  const moments = AFTERWARDS[operation];
  if (!isWhole && (await isRefusedAsSent(caller, table, rows, moments))) throw forbidden();
  for (const row of rows) for (const { member } of table.columns) row[member] ??= null;
  await requireAllowed(caller, table, rows, isWhole ? moments : moments.slice(1));
  throw error;
}

/**
 * Throws for a `@Before` hook that failed. Its error may tell of what the values refer to, so a refusal of those comes first.
 * Only what was sent counts, since the hook has not filled in the rest.
 */
export async function refuseFailure(
  caller: Caller,
  table: Table,
  drafts: readonly RowDraft[],
  operation: 'create' | 'update',
  error: unknown,
): Promise<never> {
  const sent = drafts.map(({ row, given, previous }) => {
    const values = previous ? copyOf(table, previous) : {};
    for (const column of given.columns.keys()) setCell(values, column, cellOf(row, column.member));
    return { given, row: values };
  });
  const isRefused = async (): Promise<boolean> => {
    await requireReferred(caller, table, sent);
    return isRefusedAsSent(
      caller,
      table,
      sent.map(({ row }) => row),
      AFTERWARDS[operation].slice(1),
      () => true,
    );
  };
  // The hook may have failed the transaction, and nothing can be asked then.
  throw await isRefused().then(
    (refused) => (refused ? forbidden() : error),
    (other) => (other?.extensions?.code === 'NOT_FOUND' ? other : error),
  );
}

/** Whether any of the rows has a value that another row may have taken. */
export function mayConflict({ columns }: Table, rows: readonly Row[]): boolean {
  return columns.some(
    ({ member, stored, generated }) => stored.isUnique && !generated && rows.some((row) => row[member] !== undefined),
  );
}

/** Whether a condition refuses one of the rows by its own values, whatever it relates to and the database fills in. */
export async function isRefusedAsSent(
  caller: Caller,
  table: Table,
  rows: readonly Row[],
  moments: readonly Moment[],
  isFilled = ({ stored }: Column): boolean => Boolean(stored.isFilled),
): Promise<boolean> {
  const rules = await mapAll(moments, (moment) => caller.rulesOf(table, moment));
  return rows.some((row) =>
    rules.some(({ predicate }) => {
      const truth = truthOf(predicate, (test) => {
        if ('relation' in test) return undefined;
        const { member } = test.column;
        if (row[member] === undefined && isFilled(test.column)) return undefined;
        return decideInMemory(table, { kind: 'test', test }, { [member]: row[member] ?? null });
      });
      return truth === false || truth === null;
    }),
  );
}

/** Throws `NOT_FOUND` unless the caller may see each row that the given values refer to. */
export async function requireReferred(caller: Caller, table: Table, drafts: readonly RowDraft[]): Promise<void> {
  for (const { onDelete, from, to, target } of table.relations.values()) {
    if (!onDelete) continue;
    const keys = drafts
      .filter(({ given }) => from.some((column) => given.columns.has(column)))
      .map(({ row }) => cellsOf(from, row))
      .filter((key) => key.every((value) => value !== null && value !== undefined));
    const distinct = [...new Map(keys.map((key) => [identityOf(key), key])).values()];
    if (
      distinct.length > 0 &&
      (await findVisible(caller, { table: target, by: to, keys: distinct })).includes(undefined)
    )
      throw notFound();
  }
}

/**
 * A row must not vouch for itself, as a new admin's membership would where only admins may write memberships. So the write
 * rules are made before the statement, and those that lead back to the table are asked before it too.
 */
export async function requireAllowedAhead(
  caller: Caller,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
): Promise<void> {
  const { predicate } = await caller.rulesOf(table, AFTERWARDS[operation][1]);
  if (tablesIn(predicate).includes(table)) await requireInDatabase(caller, table, predicate, rows);
}

/**
 * Nor may an `@After` hook vouch for its row, as that of a promotion would where only admins may promote. So what the write
 * rules ask through the row's foreign keys must already hold. Rows that refer to it, and generated values, may still come.
 */
export async function requireGroundsAhead(
  caller: Caller,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
): Promise<void> {
  const isToCome = ({ member, stored }: Column): boolean =>
    Boolean(stored.isFilled) && rows.some((row) => row[member] === undefined);
  const atBest = (predicate: Predicate, best: boolean): Predicate => {
    if (typeof predicate === 'boolean') return predicate;
    if (predicate.kind === 'not') return not(atBest(predicate.of, !best));
    if (predicate.kind !== 'test')
      return { kind: predicate.kind, parts: predicate.parts.map((part) => atBest(part, best)) };
    const { test } = predicate;
    const isOpen =
      'relation' in test ? !test.relation.onDelete || test.relation.from.some(isToCome) : isToCome(test.column);
    return isOpen ? best : predicate;
  };
  const grounds = atBest((await caller.rulesOf(table, AFTERWARDS[operation][1])).predicate, true);
  if (tablesIn(grounds).length > 0) await requireInDatabase(caller, table, grounds, rows);
}

async function requireInDatabase(
  caller: Caller,
  table: Table,
  predicate: Predicate,
  rows: readonly Row[],
): Promise<void> {
  await requireVerified(caller.session, tablesIn(predicate));
  const filled = rows.map((row) =>
    Object.fromEntries(table.columns.map(({ member }) => [member, row[member] ?? null])),
  );
  if ((await meetRule(caller.session, table, predicate, filled)).includes(false)) throw forbidden();
}
