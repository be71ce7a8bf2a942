import { problems } from '../../../../core/diagnostics/problems.js';
import { argumentsOf, innermost } from '../../../../core/model/field-model.js';
import { hasOutputFields } from '../../../../core/model/model.js';
import { whereNameOf } from '../../types/table-classes.js';
import type { Draft } from '../draft.js';

/** Warns of a client's filter for a parent's table that can reach a subclass's, where a repository takes any column. */
export function checkWiderFilters({ tables, roots, types, warnings }: Draft): void {
  const heirs = tables.filter(({ info }) => tables.some((other) => other.info && info?.parents.includes(other.info)));
  const fields =
    heirs.length > 0
      ? [...Object.values(roots).flat(), ...types.list().flatMap((type) => (hasOutputFields(type) ? type.fields : []))]
      : [];
  for (const field of fields) {
    const parameters = 'parameters' in field.source ? (field.source.parameters ?? []) : [];
    const named = argumentsOf(field).map(({ type }) => innermost(type).name);
    for (const heir of heirs.filter(({ info }) =>
      parameters.some((each) => each.kind === 'repository' && each.class === info?.id),
    )) {
      const parent = tables.find(
        ({ info }) => info && heir.info?.parents.includes(info) && named.includes(whereNameOf(info)),
      );
      const open = [...(parent?.columns ?? [])].find(
        ([member, { model }]) => model.filter && !heir.columns.get(member)?.model.filter,
      );
      if (parent && open)
        warnings.push({
          at: field.at,
          isNewer: true,
          ...problems['wider-filter'](field.name, parent.label, heir.label, open[0]),
        });
    }
  }
}
