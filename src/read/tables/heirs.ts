import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { RelationModel } from '../../../core/model/table-model.js';
import { waysInto } from '../classes/class-info.js';
import type { TableDraft } from './table-draft.js';

/**
 * The row of a table that extends another can be shown, and is judged, as its parent. Whatever the parent finds by its key
 * would then belong to the parent's row of the same key, which may be another tenant's.
 */
export function checkHeirs(diagnostics: Diagnostics, tables: readonly TableDraft[]): void {
  const byClass = new Map(tables.map((table) => [table.info, table]));
  for (const heir of tables) {
    for (const info of heir.info?.parents ?? []) {
      const parent = byClass.get(info);
      const relation = [...(parent?.relations.values() ?? [])].find(
        ({ name, model }) => model && !isSameForeignKey(model, heir.relations.get(name)?.model),
      );
      const isEntered = parent && waysInto(info, 'relayNode').length + waysInto(info, 'key').length > 0;
      if (!relation && !isEntered) continue;
      diagnostics.report(
        heir.at,
        problems['invalid-table'](
          heir.label,
          `extends the table ${info.name}, whose ${relation ? `relation ${relation.name}` : '@RelayNode or @Key'} would take its key for one of that table's`,
          'Move what they share to an abstract class, and extend that in both.',
        ),
      );
    }
  }
}

function isSameForeignKey(ours: RelationModel, theirs: RelationModel | undefined): boolean {
  const shape = ({ target, from, to }: RelationModel): string => JSON.stringify([target, from, to]);
  return ours.onDelete !== undefined && theirs?.onDelete !== undefined && shape(ours) === shape(theirs);
}
