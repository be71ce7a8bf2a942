import { problems } from '../../../../core/diagnostics/problems.js';
import { mentions } from '../../../database/schema/identifiers.js';
import { isGuarded, isOpen } from '../../tables/table-draft.js';
import type { Draft } from '../draft.js';

/** Warns of a computed column that shows everybody what a wrapper or an override keeps from some. */
export function checkComputedColumns({ tables, warnings }: Draft): void {
  for (const { label, columns } of tables) {
    for (const { model, member, settings } of columns.values()) {
      if (!model.computed || !isOpen(member) || settings.filter || model.restricted === 'read') continue;
      const secret = [...columns.values()].find(
        (other) => isGuarded(other.member) && mentions(model.computed, other.model.name),
      );
      if (secret)
        warnings.push({
          at: member.at,
          isNewer: true,
          ...problems['unguarded-computed'](`${label}.${model.member}`, secret.model.member, secret.member?.isReplaced),
        });
    }
  }
}
