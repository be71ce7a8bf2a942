import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { RelationDraft } from './table-draft.js';

/** Finds the other side of each relation. Where there could be two, the class must say which. */
export function pairRelations(diagnostics: Diagnostics, relations: readonly RelationDraft[]): void {
  const facing = (relation: RelationDraft): RelationDraft[] =>
    [...(relation.target?.relations.values() ?? [])].filter(
      (other) => other !== relation && other.target === relation.owner,
    );
  const pair = (a: RelationDraft, b: RelationDraft): void => {
    a.inverse = b;
    b.inverse = a;
  };

  for (const relation of relations) {
    const { inverse } = relation.settings;
    if (inverse === undefined || !relation.target) continue;
    const other = facing(relation).find(({ name }) => name === inverse);
    if (other && (other.inverse ?? relation) === relation && (relation.inverse ?? other) === other)
      pair(relation, other);
    else
      refuseRelation(
        diagnostics,
        relation,
        `names the inverse ${inverse}, which is no free relation of ${relation.target.label} to ${relation.owner.label}`,
        'Name the Ref or Many that leads back.',
      );
  }

  const isOpenMany = (relation: RelationDraft): boolean =>
    relation.isMany && !relation.inverse && relation.settings.inverse === undefined && !relation.settings.through;
  const choices = relations.filter(isOpenMany).map((relation) => {
    const free = facing(relation).filter((other) => !other.inverse);
    // A Many that names its join table is whole without this one, so a Ref comes first.
    const needy = free.filter((other) => !other.settings.through);
    return { relation, candidates: needy.length > 0 ? needy : free };
  });
  for (const { relation, candidates } of choices) {
    const [only, ...others] = candidates;
    const { target, owner } = relation;
    if (!target) continue;
    if (only && others.length === 0 && (only.inverse ?? relation) === relation) pair(relation, only);
    else if (!only)
      refuseRelation(
        diagnostics,
        relation,
        `has no other side in ${target.label}${facing(relation).length > 0 ? ', since each relation that leads back already has one' : ''}`,
        `Give ${target.label} a Ref<${owner.label}> or a Many<${owner.label}>, or name a join table with @Relation({ through }).`,
      );
    else
      refuseRelation(
        diagnostics,
        relation,
        `is ambiguous: its other side could be ${candidates.map(({ name }) => `${target.label}.${name}`).join(' or ')}${others.length === 0 ? ', which another Many claims too' : ''}`,
        'Say which, with @Relation({ inverse }).',
      );
  }
}

/** Whether a `Ref` holds the foreign key. Of the two in a one-to-one, that is the one with a key member, or which the other names. */
export function holdsKey(relation: RelationDraft): boolean | undefined {
  const { inverse } = relation;
  if (relation.isMany || !inverse || inverse.isMany) return !relation.isMany;
  const signs = [
    ({ settings, owner, name }: RelationDraft) =>
      settings.by !== undefined || owner.columns.get(`${name}Id`)?.member !== undefined,
    ({ settings }: RelationDraft) => settings.onDelete !== undefined,
    ({ nullable }: RelationDraft) => !nullable,
    ({ settings }: RelationDraft) => settings.inverse === undefined,
  ];
  return signs.find((sign) => sign(relation) !== sign(inverse))?.(relation);
}

export function refuseRelation(
  diagnostics: Diagnostics,
  { owner, name, at }: RelationDraft,
  fault: string,
  remedy: string,
): undefined {
  diagnostics.report(at, problems['invalid-relation'](`${owner.label}.${name}`, fault, remedy));
}
