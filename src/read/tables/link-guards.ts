import type { Diagnostics } from '../../../core/diagnostics.js';
import { hasProcess } from '../../../core/marks.js';
import type { MarkRef } from '../../../core/model.js';
import { problems } from '../../../core/problems.js';
import type { NestedWrite } from '../../../core/table-options.js';
import type { FoundMark } from '../classes/class-marks.js';
import { merged, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import type { MarkUses } from '../types/mark-uses.js';
import type { ColumnDraft, RelationDraft, TableDraft } from './table-draft.js';
import { isOpen, marksBehind } from './table-draft.js';

// A link between two rows shows in several members: a `Ref`, those that hold its key, and the other side. A wrapper on one
// of them must not be a lock beside an open door.

/** Reports a member that shows a link which another member's wrapper guards. */
export function checkLinkGuards(diagnostics: Diagnostics, relation: RelationDraft): void {
  const { owner, model, member, inverse } = relation;
  if (!model?.onDelete && !model?.through) return;
  const keys = model.through ? [] : model.from.flatMap((each) => owner.columns.get(each) ?? []);
  // What clients may filter by is no secret.
  if (keys.length > 0 && keys.every(({ settings }) => settings.filter)) return;
  const held = keys.map((key) => key.member);
  const guarded = [member, ...held].find(isGuarded);
  if (!guarded) return;
  const shown = [
    { table: owner, face: member },
    // A composite key tells nothing until it is whole.
    { table: owner, face: held.every(isOpen) ? held.at(-1) : undefined },
    { table: inverse?.owner, face: inverse?.member },
  ];
  for (const { table, face } of shown) {
    if (!isOpen(face)) continue;
    const fault = `shows the link that the wrapper of ${owner.label}.${guarded.key} guards`;
    const remedy = `Give it a wrapper too, or hide it.${keys.length > 0 ? ` If the link is no secret, declare ${model.from.join(' and ')} with @Column({ filter: true }).` : ''}`;
    diagnostics.report(face.at, problems['invalid-relation'](`${table?.label}.${face.key}`, fault, remedy));
  }
}

/** The wrappers that an input asks when it names a column: its own, and those of each link that it holds. */
export function guardsOfColumn(
  uses: MarkUses,
  table: TableDraft,
  column: ColumnDraft,
  operation: 'create' | 'update',
): MarkRef[] | undefined {
  const isNullable = (member: string): boolean => table.columns.get(member)?.model.nullable !== undefined;
  // A new row's tenant links it to nothing while the rest of that key is null.
  const makesLink = (key: readonly string[]): boolean =>
    key.includes(column.model.member) &&
    (operation === 'update' || isNullable(column.model.member) || !key.some(isNullable));
  const held = [...table.relations.values()].filter(({ model }) => model?.onDelete && makesLink(model.from));
  return refsTo(uses, table, held.flatMap(marksBehind), [column.member, ...held.map(({ member }) => member)]);
}

/** The same for one nested write of a `Many`. To link a row is to write the members that hold its key. */
export function guardsOfNested(uses: MarkUses, relation: RelationDraft, write: NestedWrite): MarkRef[] | undefined {
  const { owner, target, model, member, inverse } = relation;
  const keys = model?.through ? [] : (model?.to ?? []).map((each) => target?.columns.get(each)?.member);
  const links = model?.through ? write !== 'update' : write !== 'update' && write !== 'delete';
  return refsTo(uses, owner, marksBehind(relation), [member, ...(links ? [inverse?.member, ...keys] : [])]);
}

/** The wrappers of the input's own table are around its field already. */
function refsTo(
  uses: MarkUses,
  { info }: TableDraft,
  onClasses: readonly FoundMark[],
  members: readonly (Member | undefined)[],
): MarkRef[] | undefined {
  const isNew = ({ mark }: FoundMark): boolean => !info?.marks.onClass.some((own) => own.mark === mark);
  return uses.wrappersOf(merged([onClasses.filter(isNew)]), merged(members.map((each) => onMember(each?.marks ?? []))));
}

function isGuarded(member: Member | undefined): boolean {
  return member?.readable === true && !member.hidden && onMember(member.marks).some(({ mark }) => hasProcess(mark));
}
