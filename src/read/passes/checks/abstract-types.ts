import { problems } from '../../../../core/diagnostics/problems.js';
import { isErrorClass, lineageOf } from '../../../../core/language/classes.js';
import { itemAt } from '../../../../core/language/invariants.js';
import { innermost } from '../../../../core/model/field-model.js';
import { hasOutputFields } from '../../../../core/model/model.js';
import type { Mapping } from '../../types/mapping.js';
import { refuse } from '../../types/site.js';
import type { Draft } from '../draft.js';

/** An error is data only as a member of a union, where returning it is a choice. Elsewhere it fails the field. */
export function checkErrorClasses({
  diagnostics,
  classes,
  types,
}: Pick<Mapping, 'diagnostics' | 'classes' | 'types'>): void {
  const all = types.list();
  const inUnions = all.flatMap((type) => (type.kind === 'union' ? type.members : [])).map((name) => types.get(name));
  const shown = inUnions.flatMap((type) => (type?.kind === 'object' ? (itemAt(classes.all, type.class) ?? []) : []));
  for (const type of all.filter(hasOutputFields)) {
    const runtime = itemAt(classes.all, type.class)?.runtime;
    if (!runtime || !isErrorClass(runtime) || shown.some((member) => lineageOf(member.runtime).includes(runtime)))
      continue;
    const remedy = 'An Error is shown as data only as a member of a union. Return it in one, or do not extend Error.';
    refuse(diagnostics, { label: type.name, at: type.at, hint: type.name }, 'an Error', remedy);
  }
}

/** Warns of an interface that a field returns and no object type implements. */
export function checkImplemented({ types, warnings, roots }: Pick<Draft, 'types' | 'warnings' | 'roots'>): void {
  const objects = types.list().filter(hasOutputFields);
  const implemented = new Set(objects.flatMap((type) => (type.kind === 'object' ? type.interfaces : [])));
  const fields = [...Object.values(roots).flat(), ...objects.flatMap((type) => type.fields)];
  for (const name of new Set(fields.map(({ type }) => innermost(type.kind === 'connection' ? type.node : type).name))) {
    const type = types.get(name);
    if (type?.kind !== 'interface' || implemented.has(name)) continue;
    const remedy =
      'Export an entity that extends it. A generic one counts once a field returns it with these type arguments.';
    warnings.push({ at: type.at, ...problems['unresolvable-type'](name, 'no type implements it', remedy) });
  }
}
