import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError } from '../connection/errors.js';
import type { Session, Transaction } from '../connection/session.js';
import type { CatalogColumn, CatalogTable } from '../schema/catalog.js';
import { findIn, readCatalog } from '../schema/catalog.js';
import { quotedText } from '../schema/identifiers.js';
import type { Column, Table } from '../schema/table.js';
import { familyOf, faultOf, verifyAll } from '../schema/verify.js';
import type { Change } from './diff/changes.js';
import { textsIn } from './diff/checks.js';
import { checkNameOf } from './diff/definitions.js';
import { changesFor, listed } from './diff/diff.js';
import { exclusively, LOCKS, limitWaits, persistently, stateBehind } from './locks.js';

/** What `sync` did. */
export interface SyncReport {
  readonly statements: readonly string[];
  /** Columns that no class has, as `table.column`. They were left alone. */
  readonly unknownColumns: readonly string[];
  /** Only if there are any: how the database still differs from the model, and rows that hold a value which an enum has lost. */
  readonly warnings?: readonly string[];
}

/** @internal */
export async function syncTables(
  session: Session,
  tables: readonly Table[],
  verifying: readonly Table[],
): Promise<SyncReport> {
  const report = await persistently(() => exclusively(session, LOCKS.sync, (inside) => bringUp(inside, tables)));
  for (const table of verifying) table.isVerified = false;
  await verifyAll(session, verifying);
  return report;
}

async function bringUp(inside: Transaction, tables: readonly Table[]): Promise<SyncReport> {
  await limitWaits(inside);
  const { statements, mismatches, drifts, unknownColumns } = await changesFor(tables, inside);
  requireFit(mismatches);
  const [done, faults, warnings] = [[] as string[], [] as string[], [...drifts]];
  for (const change of statements) {
    const refusal = await run(inside, change);
    if (refusal === undefined) done.push(change.sql);
    else warnings.push(refusal);
  }
  const catalog = await readCatalog(
    inside,
    tables.map(({ model }) => model.name),
  );
  for (const table of tables) {
    const found = findIn(catalog, table.model);
    for (const column of table.columns) {
      const real = found?.columns.find(({ name }) => name === column.name);
      // What a view's query gives is known only now.
      faults.push(...[faultOf(column, real) ?? []].flat());
      if (!found || !real || found.isView) continue;
      if (column.generated && real.sequence && familyOf(real) === 'integer')
        await moveSequence(inside, column, real.sequence);
      warnings.push(...(await lostValuesOf(inside, column, real, found)));
    }
  }
  requireFit(faults);
  return { statements: done, unknownColumns, ...(warnings.length > 0 && { warnings }) };
}

/** The classes of SQLSTATE for what stays refused however often it is tried: a view in the way, say, or a table of another owner. */
const LASTING = /^(?:0A|2B|42|55000)/;

/** Gives a warning if PostgreSQL refuses a change that the model works without. */
async function run(inside: Transaction, { sql, drift }: Change): Promise<string | undefined> {
  const statement = { sql, values: [], isOurs: true, isUnlimited: true };
  try {
    await (drift === undefined ? inside.run(statement) : inside.atomically((nested) => nested.run(statement)));
    return undefined;
  } catch (cause) {
    if (drift !== undefined && LASTING.test(stateBehind(cause) ?? ''))
      return `${drift}, and PostgreSQL refused to change that (${reasonOf(cause)})`;
    throw new DatabaseError(`This statement failed (${reasonOf(cause)}), and nothing was changed:\n${sql}`, { cause });
  }
}

/** A seed may have given its rows their keys. */
async function moveSequence(inside: Session, { owner, quoted }: Column, sequence: string): Promise<void> {
  const last = `select last_value - (not is_called)::integer from ${sequence}`;
  const limit = `select seqmax from pg_sequence where seqrelid = ${quotedText(sequence)}::regclass`;
  const sql = `select setval(${quotedText(sequence)}, max(${quoted}))::text from ${owner.quoted} where ${quoted} <= (${limit}) having max(${quoted}) > (${last})`;
  await inside.rows({ sql, values: [] });
}

/** The rows are looked at only for a value that the column's check or type still allows. */
async function lostValuesOf(
  inside: Session,
  column: Column,
  real: CatalogColumn,
  { constraints }: CatalogTable,
): Promise<string[]> {
  const { values, owner, quoted, label, list } = column;
  const allowed = real.labels ?? textsIn(constraints.find(({ name }) => name === checkNameOf(column))?.expression);
  const lost = values ? allowed.filter((text) => !values.some((value) => String(value) === text)) : [];
  if (lost.length === 0) return [];
  const sql = `select lost from unnest($1::text[]) lost where exists(select from ${owner.quoted} t where lost = ${list ? `any(t.${quoted}::text[])` : `t.${quoted}::text`})`;
  const held = await inside.rows({ sql, values: [lost], isRead: true });
  return held.map(
    ([text]) =>
      `Rows of ${owner.quoted} hold ${JSON.stringify(text)}, which ${label} has lost, so that field fails for them: update them`,
  );
}

function requireFit(mismatches: readonly string[]): void {
  if (mismatches.length > 0)
    throw new DatabaseError(listed('The database does not fit the model, and nothing was changed.', mismatches));
}
