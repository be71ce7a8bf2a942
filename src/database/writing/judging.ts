import { mapAll } from '../../../core/language/maybe-async.js';
import { forbidden, notFound } from '../../../core/request/request-errors.js';
import { not } from '../../../restrict/conditions.js';
import type { Moment } from '../../../restrict/rule-book.js';
import { truthOf } from '../../../restrict/truth.js';
import type { Access } from '../access.js';
import type { Bound } from '../conditions/bind.js';
import { tablesIn } from '../conditions/bind.js';
import { decideInDatabase, decideInMemory } from '../conditions/decide.js';
import { findVisible } from '../reading/by-keys.js';
import type { Row } from '../rows.js';
import { identityOf, keyIn } from '../rows.js';
import type { Column, Table } from '../table.js';
import { requireVerified } from '../verify.js';
import type { RowDraft } from './drafts.js';

/** The rules that a row must meet once it is written. */
export const AFTERWARDS = { create: ['read', 'create'], update: ['read', 'updated'] } as const;

/** Throws `FORBIDDEN` unless the rules of these moments allow every row. All are asked at once, so their statements are batched. */
export async function requireAllowed(
  access: Access,
  table: Table,
  rows: readonly Row[],
  moments: readonly Moment[],
): Promise<void> {
  for (const moment of moments) {
    if ((await mapAll(rows, (row) => access.allows(table, row, moment))).includes(false)) throw forbidden();
  }
}

/**
 * Throws for rows that could not be stored. A caller whom the rules refuse must not learn that a value is taken, so the rows
 * are judged as they would have been.
 *
 * @param isWhole No hook and no nested write would have followed. If one would, only what no later step can mend counts.
 */
export async function refuseConflict(
  access: Access,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
  isWhole: boolean,
  error: Error,
): Promise<never> {
  const moments = AFTERWARDS[operation];
  if (!isWhole && (await isRefusedAsSent(access, table, rows, moments))) throw forbidden();
  for (const row of rows) for (const { member } of table.columns) row[member] ??= null;
  await requireAllowed(access, table, rows, isWhole ? moments : moments.slice(1));
  throw error;
}

/**
 * Throws for a `@Before` hook that failed. Its error may tell of what the values refer to, so a refusal of those comes first.
 * Only what was sent counts, since the hook has not filled in the rest.
 */
export async function refuseFailure(
  access: Access,
  table: Table,
  drafts: readonly RowDraft[],
  operation: 'create' | 'update',
  error: unknown,
): Promise<never> {
  const sent = drafts.map(({ row, given, previous }) => ({
    given,
    row: { ...previous, ...Object.fromEntries([...given.columns.keys()].map(({ member }) => [member, row[member]])) },
  }));
  const isRefused = async (): Promise<boolean> => {
    await requireReferred(access, table, sent);
    return isRefusedAsSent(
      access,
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
  access: Access,
  table: Table,
  rows: readonly Row[],
  moments: readonly Moment[],
  isFilled = ({ stored }: Column): boolean => Boolean(stored.isFilled),
): Promise<boolean> {
  const rules = await mapAll(moments, (moment) => access.rulesOf(table, moment));
  return rows.some((row) =>
    rules.some(({ bound }) => {
      const truth = truthOf(bound, (test) => {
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
export async function requireReferred(access: Access, table: Table, drafts: readonly RowDraft[]): Promise<void> {
  for (const { onDelete, from, to, target } of table.relations.values()) {
    if (!onDelete) continue;
    const keys = drafts
      .filter(({ given }) => from.some((column) => given.columns.has(column)))
      .map(({ row }) => keyIn(from, row))
      .filter((key) => key.every((value) => value !== null && value !== undefined));
    const distinct = [...new Map(keys.map((key) => [identityOf(key), key])).values()];
    if (distinct.length > 0 && (await findVisible(access, target, { by: to, keys: distinct })).includes(undefined))
      throw notFound();
  }
}

/**
 * A row must not vouch for itself, as a new admin's membership would where only admins may write memberships. So the write
 * rules are made before the statement, and those that lead back to the table are asked before it too.
 */
export async function requireAllowedAhead(
  access: Access,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
): Promise<void> {
  const { bound } = await access.rulesOf(table, AFTERWARDS[operation][1]);
  if (tablesIn(bound).includes(table)) await requireInDatabase(access, table, bound, rows);
}

/**
 * Nor may an `@After` hook vouch for its row, as that of a promotion would where only admins may promote. So what the write
 * rules ask through the row's foreign keys must already hold. Rows that refer to it, and generated values, may still come.
 */
export async function requireGroundsAhead(
  access: Access,
  table: Table,
  rows: readonly Row[],
  operation: 'create' | 'update',
): Promise<void> {
  const isToCome = ({ member, stored }: Column): boolean =>
    Boolean(stored.isFilled) && rows.some((row) => row[member] === undefined);
  const atBest = (bound: Bound, best: boolean): Bound => {
    if (typeof bound === 'boolean') return bound;
    if (bound.kind === 'not') return not(atBest(bound.of, !best));
    if (bound.kind !== 'test') return { kind: bound.kind, parts: bound.parts.map((part) => atBest(part, best)) };
    const { test } = bound;
    const isOpen =
      'relation' in test ? !test.relation.onDelete || test.relation.from.some(isToCome) : isToCome(test.column);
    return isOpen ? best : bound;
  };
  const grounds = atBest((await access.rulesOf(table, AFTERWARDS[operation][1])).bound, true);
  if (tablesIn(grounds).length > 0) await requireInDatabase(access, table, grounds, rows);
}

async function requireInDatabase(access: Access, table: Table, bound: Bound, rows: readonly Row[]): Promise<void> {
  await requireVerified(access.session, tablesIn(bound));
  const filled = rows.map((row) =>
    Object.fromEntries(table.columns.map(({ member }) => [member, row[member] ?? null])),
  );
  if ((await decideInDatabase(access.session, table, bound, filled)).includes(false)) throw forbidden();
}
