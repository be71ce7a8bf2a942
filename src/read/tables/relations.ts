import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { present } from '../../../core/language/invariants.js';
import { hasProcess } from '../../../core/marks/marks.js';
import { snakeCase } from '../classes/casing.js';
import { linkThrough } from './join-tables.js';
import { holdsKey, pairRelations, refuseRelation } from './pairing.js';
import type { RelationDraft, TableDraft } from './table-draft.js';
import { graphqlNameOf, isOpen, marksBehind, referring } from './table-draft.js';

/** Gives each relation its columns. Join tables are added to `tables`. */
export function linkRelations(diagnostics: Diagnostics, tables: TableDraft[]): void {
  const relations = tables.flatMap((table) => [...table.relations.values()]);
  const byClass = new Map(tables.map((table) => [table.info, table]));
  for (const relation of relations) relation.target = relation.targetClass && byClass.get(relation.targetClass);
  pairRelations(diagnostics, relations);

  // A key may itself be an implied foreign key, which must then come first.
  const owning = relations.filter(holdsKey);
  const isInKey = ({ owner, name }: RelationDraft): boolean => owner.key.includes(`${name}Id`);
  for (const relation of [...owning.filter(isInKey), ...owning.filter((each) => !isInKey(each))])
    linkForeignKey(diagnostics, relation);

  for (const relation of relations.filter((each) => !owning.includes(each))) {
    const { inverse, target, settings, isMany, nullable } = relation;
    if (!target) continue;
    if (holdsKey(relation) === undefined)
      refuseRelation(
        diagnostics,
        relation,
        'is one-to-one, and either side could hold the key',
        `Declare ${relation.name}Id on the side that does.`,
      );
    else if (settings.by ?? settings.references ?? settings.onDelete)
      refuseRelation(
        diagnostics,
        relation,
        'holds no foreign key',
        'Put by, references and onDelete on the Ref that does.',
      );
    else if (isMany && (settings.through || inverse?.isMany)) linkThrough(diagnostics, tables, relation, target);
    else if (inverse?.model)
      relation.model = {
        member: relation.name,
        target: target.id,
        many: isMany || undefined,
        from: inverse.model.to,
        to: inverse.model.from,
        nullable,
      };
  }
  for (const relation of relations) {
    const { model, member } = relation;
    const isWrapped = marksBehind(relation).some(({ mark }) => hasProcess(mark));
    if (model && isOpen(member) && !isWrapped) model.filter = graphqlNameOf(member);
  }
}

function linkForeignKey(diagnostics: Diagnostics, relation: RelationDraft): undefined {
  const { owner, target, settings, name, nullable, inverse } = relation;
  if (!target) return;
  const refuse = (fault: string, remedy: string): undefined => refuseRelation(diagnostics, relation, fault, remedy);
  const [from, to] = [[settings.by ?? `${name}Id`].flat(), [settings.references ?? target.key].flat()];
  if (settings.through) return refuse('is a Ref, and has a join table', 'Make it a Many.');
  if (to.length === 0)
    return refuse(
      `leads to ${target.label}, which has no key`,
      'Give that a key, or name a unique member with @Relation({ references }).',
    );
  if (from.length !== to.length)
    return refuse(
      `has ${from.length} key members for the ${to.length} of ${target.label}`,
      'Declare one for each, and list them in @Relation({ by }).',
    );
  if (
    ![target.key, ...target.unique].some(
      (list) => list.length === to.length && to.every((member) => list.includes(member)),
    )
  )
    return refuse(
      `refers to ${to.join(', ')}, which is neither the key of ${target.label} nor unique`,
      'Make it unique.',
    );

  for (const [index, member] of from.entries()) {
    const referred = target.columns.get(present(to[index]));
    // The target's own check reports a key that is no column.
    if (!referred) return;
    const column =
      owner.columns.get(member) ??
      (settings.by === undefined ? referring(member, snakeCase(member), referred, nullable) : undefined);
    if (!column)
      return refuse(`is held by ${member}, which is no column of ${owner.label}`, 'Declare it as a property.');
    const kinds = [column.model.kind, referred.model.kind];
    if (
      column.model.list ||
      (kinds[0] !== kinds[1] &&
        !kinds.every((kind) => kind === 'ID' || kind === 'String') &&
        !kinds.every((kind) => kind === 'Int' || kind === 'BigInt'))
    )
      return refuse(
        `is held by ${member}, which is ${kinds[0]} while ${target.label}.${referred.model.member} is ${kinds[1]}`,
        'Give both the same type.',
      );
    column.refersTo ??= referred;
    owner.columns.set(member, column);
  }
  const { onDelete = 'restrict' } = settings;
  if (onDelete === 'set null' && !from.some((member) => owner.columns.get(member)?.model.nullable))
    return refuse('is cleared on delete, but is required', 'Make it optional.');
  if (inverse && !inverse.isMany) owner.unique.push(from);
  else if (settings.index !== false) owner.index.push(from);
  relation.model = { member: name, target: target.id, from, to, onDelete, nullable };
}
