import { reasonOf } from '../../../core/diagnostics/problems.js';
import { DatabaseError } from '../connection/errors.js';
import type { Session } from '../connection/session.js';
import { findIn, readCatalog } from '../schema/catalog.js';
import type { Table } from '../schema/table.js';
import { verify, verifyAll } from '../schema/verify.js';
import { changesFor } from './diff.js';
import { definedViews } from './views.js';

/** What `sync` did. */
export interface SyncReport {
  readonly statements: readonly string[];
  /** Columns that no class has, as `table.column`. They were left alone. */
  readonly unknownColumns: readonly string[];
}

/** Any number would do, as long as every release takes the same. */
const LOCK = 7_413_202_611;

/** @internal */
export async function syncTables(
  session: Session,
  tables: readonly Table[],
  verifying: readonly Table[],
): Promise<SyncReport> {
  const report = await session.atomically(
    async (inside) => {
      // It ends with the transaction, so a pooler cannot hand it on.
      await inside.rows({ sql: `select pg_advisory_xact_lock(${LOCK})::text`, values: [] });
      const { statements, mismatches, unknownColumns } = await changesFor(tables, inside);
      requireFit(mismatches);
      for (const text of statements) {
        await inside.run({ sql: text, values: [], isOurs: true }).catch((cause) => {
          throw new DatabaseError(`This statement failed (${reasonOf(cause)}), and nothing was changed:\n${text}`, {
            cause,
          });
        });
      }
      // What a view's query gives is known only now.
      const views = definedViews(tables);
      const made =
        views.length > 0
          ? await readCatalog(
              inside,
              views.map(({ model }) => model.name),
            )
          : [];
      requireFit(views.flatMap((view) => verify(view, findIn(made, view.model))));
      return { statements, unknownColumns };
    },
    { isolation: 'read committed' },
  );
  for (const table of verifying) table.isVerified = false;
  await verifyAll(session, verifying);
  return report;
}

function requireFit(mismatches: readonly string[]): void {
  if (mismatches.length > 0)
    throw new DatabaseError(
      `The database does not fit the model, and nothing was changed.\n${mismatches.map((each) => `- ${each}.`).join('\n')}`,
    );
}
