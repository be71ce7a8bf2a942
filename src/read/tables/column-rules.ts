import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { marksOf } from '../../../core/marks/marks.js';
import { nearest, ofKind, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import type { TableDraft } from './table-draft.js';
/** Reports each rule on a member that shows elsewhere too, where no rule could hide it. */
export function checkColumnRules(diagnostics: Diagnostics, table: TableDraft, tables: readonly TableDraft[]): void {
  const refuse = (member: Member, what: string, remedy: string): void =>
    diagnostics.report(
      member.at,
      problems['invalid-table'](`${table.label}.${member.key}`, `has a @Restrict, but is ${what}`, remedy),
    );
  const linking = tables
    .flatMap(({ relations }) => [...relations.values()])
    .flatMap(({ owner, target, model }) =>
      model?.onDelete ? [...(owner === table ? model.from : []), ...(target === table ? model.to : [])] : [],
    );
  const ofLinks = 'Give the other table a rule, or give the link a wrapper.';
  for (const { member, model } of table.columns.values()) {
    if (!member || !model.restricted) continue;
    // Statements ask the rules that the class itself has under the column's name.
    const asked = table.info ? marksOf(table.info.runtime).filter((mark) => mark.member === model.member) : [];
    if (ofKind(onMember(member.marks), 'restrict').some(({ mark }) => !asked.includes(mark)))
      diagnostics.report(
        member.at,
        problems['invalid-table'](
          `${table.label}.${member.key}`,
          'has a @Restrict that it neither declares nor inherits, and its statements would go around that',
          'Extend the class that has the rule, or move the rule to this property.',
        ),
      );
    else if (table.key.includes(model.member))
      refuse(member, 'part of the key, which cursors and arguments show', 'Give the table another key.');
    else if (model.version) refuse(member, 'a version, which each update must name', 'Remove the rule.');
    else if (linking.includes(model.member)) refuse(member, 'part of a link, which shows on both its sides', ofLinks);
    else if (model.member === table.softDelete)
      refuse(member, 'what a delete sets', 'Put the rule on the class, or hide the member.');
  }
  for (const { member } of table.relations.values())
    if (member && nearest(onMember(member.marks), 'restrict'))
      refuse(member, 'a link, which shows on both its sides', ofLinks);
}

export function checkSoftDelete(diagnostics: Diagnostics, { softDelete, columns, label, at }: TableDraft): void {
  const model = softDelete === undefined ? undefined : columns.get(softDelete)?.model;
  if (softDelete !== undefined && !(model?.kind === 'DateTime' && model.nullable && !model.list && !model.default))
    diagnostics.report(
      at,
      problems['invalid-table'](
        label,
        `is deleted softly by ${softDelete}, which is no optional Date column without a default`,
        `Declare it as ${softDelete}?: Date.`,
      ),
    );
}
