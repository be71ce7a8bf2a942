import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { present } from '../../../core/language/invariants.js';
import { refuseRelation } from './pairing.js';
import type { RelationDraft, TableDraft } from './table-draft.js';
import { howGuarded, isGuarded, isOpen } from './table-draft.js';
import { isWritten } from './write-inputs.js';

/** Reports each guarded member that clients could still read, or find a row by, as part of a key. */
export function checkKeyGuards(diagnostics: Diagnostics, table: TableDraft): void {
  const secret = table.key.filter((each) => !table.columns.get(each)?.settings.filter);
  const refs = [...table.relations.values()].filter(({ model }) => model?.onDelete);
  const inKey = refs.filter(
    ({ model }) =>
      model?.from.every((each) => table.key.includes(each)) && model.from.some((each) => secret.includes(each)),
  );
  for (const member of [...secret.map((each) => table.columns.get(each)), ...inKey].map((each) => each?.member)) {
    if (!member || !isGuarded(member)) continue;
    const fault = `${howGuarded(member)}, but is part of the key, which cursors and arguments show`;
    const remedy =
      'Give the table another key, and make this unique. If it is no secret, declare its column with @Column({ filter: true }).';
    diagnostics.report(member.at, problems['invalid-table'](`${table.label}.${member.key}`, fault, remedy));
  }
  for (const relation of refs) checkReferred(diagnostics, relation);
}

/** A foreign key is a copy of the columns that it refers to, and to send one is to look a row up by them. */
function checkReferred(diagnostics: Diagnostics, relation: RelationDraft): void {
  const { owner, target, model } = relation;
  // Beside the row's key, a further column such as its tenant finds nothing more.
  if (!target || !model || (target.key.length > 0 && target.key.every((each) => model.to.includes(each)))) return;
  for (const [index, member] of model.to.entries()) {
    const [holder, referred] = [owner.columns.get(present(model.from[index])), target.columns.get(member)];
    if (!holder || !referred || referred.model.filter || referred.settings.filter || target.key.includes(member))
      continue;
    if (isOpen(holder.member) || isWritten(owner, holder))
      refuseRelation(
        diagnostics,
        relation,
        `refers to ${target.label}.${member}, which clients may not look up, by a member that they can read or send`,
        `Refer to the key, or hide ${holder.model.member}. If ${member} is no secret, give it @Column({ filter: true }).`,
      );
  }
}
