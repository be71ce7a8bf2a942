import { present } from '../../../core/language/invariants.js';
import { type CatalogTable, findIn } from '../schema/catalog.js';
import { quotedText } from '../schema/identifiers.js';
import type { Table } from '../schema/table.js';
import { digestOf } from './definitions.js';

/** A view that was made from a class says so in its comment, with a digest of its query. */
const OURS = 'graphql-model-builder ';

function queryOf({ model }: Table): string | undefined {
  return model.view?.sql?.replace(/[\s;]+$/, '').replaceAll('\r\n', '\n');
}

/** The views that the model defines, each after those that its query names. */
export function definedViews(tables: readonly Table[]): Table[] {
  const views = tables.filter((table) => queryOf(table) !== undefined);
  const [seen, sorted] = [new Set<Table>(), [] as Table[]];
  const visit = (view: Table): void => {
    if (seen.has(view)) return;
    seen.add(view);
    for (const other of views) if (names(view, other)) visit(other);
    sorted.push(view);
  };
  views.forEach(visit);
  return sorted;
}

function names(view: Table, other: Table): boolean {
  const name = other.model.name.replace(/[^\p{L}\d_]/gu, '.+');
  return new RegExp(`(?<![\\p{L}\\d_])${name}(?![\\p{L}\\d_])`, 'iu').test(present(queryOf(view)));
}

/** A view holds no data, so one whose query has changed is made anew, and with it those that stand on it. */
export function changesOfViews(
  tables: readonly Table[],
  catalog: readonly CatalogTable[],
): { drops: string[]; creates: string[]; mismatches: string[] } {
  const changes = { drops: [] as string[], creates: [] as string[], mismatches: [] as string[] };
  const remade: Table[] = [];
  for (const view of definedViews(tables)) {
    const [found, query] = [findIn(catalog, view.model), present(queryOf(view))];
    const comment = OURS + digestOf(query);
    if (found?.comment === comment && !remade.some((other) => names(view, other))) continue;
    if (found && !found.comment?.startsWith(OURS)) {
      changes.mismatches.push(
        `${view.label} has sql, but ${view.quoted} was not made from it: drop that, or remove sql`,
      );
      continue;
    }
    remade.push(view);
    if (found) changes.drops.unshift(`drop view ${view.quoted}`);
    // The query may end in a comment.
    changes.creates.push(
      `create view ${view.quoted} as (\n${query}\n)`,
      `comment on view ${view.quoted} is ${quotedText(comment)}`,
    );
  }
  return changes;
}
