import { present } from '../../../../core/language/invariants.js';
import type { CatalogColumn } from '../../schema/catalog.js';
import { mentions, quotedText } from '../../schema/identifiers.js';
import type { Column, Table } from '../../schema/table.js';
import { faultOf } from '../../schema/verify.js';
import type { Diff, Pair } from './changes.js';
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
    for (const other of views) if (mentions(queryOf(view), other.model.name)) visit(other);
    sorted.push(view);
  };
  views.forEach(visit);
  return sorted;
}

/** A view holds no data, so one whose query or whose tables change is made anew, and with it those that stand on it. */
export function planViews(diff: Diff, pairs: readonly Pair[], obsolete: readonly string[]): void {
  const remade = pairs.flatMap(({ table, disturbed }) => (disturbed.size > 0 ? table : []));
  // The columns that `*` stands for are fixed when a view is made.
  const grown = pairs.flatMap(({ table, found }) =>
    table.columns.some(({ name }) => !found?.columns.some((each) => each.storedAs === name)) ? table : [],
  );
  const drops: string[] = [];
  for (const view of definedViews(pairs.map(({ table }) => table))) {
    const [found, query] = [pairs.find(({ table }) => table === view)?.found, present(queryOf(view))];
    const comment = OURS + digestOf(query);
    const changed = [...remade, ...(/(?<!\()\*/.test(query) ? grown.filter((other) => other !== view) : [])];
    if (found?.comment === comment && !changed.some(({ model }) => mentions(query, model.name))) {
      const real = (column: Column): CatalogColumn | undefined =>
        found.columns.find(({ name }) => name === column.name);
      diff.mismatches.push(...view.columns.flatMap((column) => faultOf(column, real(column)) ?? []));
      continue;
    }
    if (found && !found.comment?.startsWith(OURS)) {
      diff.mismatches.push(`${view.label} has sql, but ${view.quoted} was not made from it: drop that, or remove sql`);
      continue;
    }
    remade.push(view);
    if (found) drops.push(view.quoted);
    // The query may end in a comment.
    diff.add(
      'views',
      `create view ${view.quoted} as (\n${query}\n)`,
      found && 'Grants on the view are lost, unless default privileges give them again.',
    );
    diff.add('views', `comment on view ${view.quoted} is ${quotedText(comment)}`);
  }
  const all = [...obsolete, ...drops];
  // In one statement, they may stand on each other.
  if (all.length > 0) diff.add('drop views', `drop view ${all.join(', ')}`);
}
