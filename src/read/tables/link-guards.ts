import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { itemAt } from '../../../core/language/invariants.js';
import { hasProcess } from '../../../core/marks/marks.js';
import type { NestedWrite } from '../../../core/marks/table-options.js';
import type { MarkRef } from '../../../core/model/field-model.js';
import type { FoundMark } from '../classes/class-marks.js';
import { merged, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import type { MarkUses } from '../types/mark-uses.js';
import type { ColumnDraft, RelationDraft, TableDraft } from './table-draft.js';
import { isGuarded, isOpen, marksBehind } from './table-draft.js';

// A link between two rows shows in several members: a `Ref`, those that hold its key, and the other side. A wrapper on one
// of them must not be a lock beside an open door.

interface LinkMember {
  readonly table: TableDraft;
  readonly member: Member | undefined;
}

/** Reports each member that shows a link which another member's wrapper guards. */
export function checkLinkGuards(diagnostics: Diagnostics, tables: readonly TableDraft[]): void {
  const relations = tables.flatMap((table) => [...table.relations.values()]);
  const joining = new Map<string, LinkMember[]>();
  for (const each of relations.filter(({ model }) => model?.through))
    joining.set(columnsOf(each), [...(joining.get(columnsOf(each)) ?? []), linkMemberOf(each)]);
  const report = (guards: readonly LinkMember[], shown: readonly LinkMember[]): void => {
    const guard = guards.find(({ member }) => isGuarded(member));
    for (const { table, member } of guard ? shown : []) {
      if (!isOpen(member)) continue;
      const kind = guard?.member?.isReplaced ? 'override' : 'wrapper';
      const fault = `shows the link that the ${kind} of ${guard?.table.label}.${guard?.member?.key} guards`;
      const remedy = `${kind === 'override' ? 'Override it' : 'Give it a wrapper'} too, or hide it. If a foreign key is no secret, declare it with @Column({ filter: true }).`;
      diagnostics.report(member.at, problems['invalid-relation'](`${table.label}.${member.key}`, fault, remedy));
    }
  };
  for (const relation of relations) {
    const { owner, model, inverse } = relation;
    const join = itemAt(tables, model?.through?.table);
    if (model?.onDelete) {
      const holders = holdersOf(owner, model.from);
      // The `Many` of a one-to-many is a list of rows, and guarding that says nothing of each row's own parent.
      const oneToOne = inverse && !inverse.isMany && holders.length > 0 ? [linkMemberOf(inverse)] : [];
      report([...holders, ...oneToOne], membersShowing(owner, model.from));
    } else if (model?.through && join) {
      const alike = joining.get(columnsOf(relation)) ?? [];
      const ends = [model.to, model.through.to];
      report([...ends.flatMap((key) => holdersOf(join, key)), ...alike], [linkMemberOf(relation)]);
      if (showsLinks(join, ends)) report(alike, membersShowing(join, model.through.to));
    }
  }
}

/** Whether a join table's class tells anybody both ends of its rows, though they are not declared to be no secret. */
function showsLinks(join: TableDraft, ends: readonly (readonly string[])[]): boolean {
  return (
    !join.info?.marks.onClass.some(({ mark }) => hasProcess(mark)) &&
    ends.some((key) => holdersOf(join, key).length > 0) &&
    ends.every((key) => membersShowing(join, key).some(({ member }) => isOpen(member)))
  );
}

/** Where a foreign key shows: in its `Ref`, in its members, and on the other side. */
function membersShowing(table: TableDraft, key: readonly string[]): LinkMember[] {
  const refs = refsBy(table, key);
  const members = key.map((each) => ({ table, member: table.columns.get(each)?.member }));
  // A composite key tells nothing until it is whole.
  const whole = members.every(({ member }) => isOpen(member)) ? members.slice(-1) : [];
  return [
    ...refs.map(linkMemberOf),
    ...whole,
    ...refs.flatMap(({ inverse }) => (inverse ? linkMemberOf(inverse) : [])),
  ];
}

function refsBy({ relations }: TableDraft, key: readonly string[]): RelationDraft[] {
  return [...relations.values()].filter(({ model }) => model?.onDelete && model.from.join() === key.join());
}

function linkMemberOf({ owner, member }: RelationDraft): LinkMember {
  return { table: owner, member };
}

/** The members of a foreign key, and its `Ref`. There are none if clients may filter by it, since it is then no secret. */
function holdersOf(table: TableDraft, key: readonly string[]): LinkMember[] {
  const columns = key.flatMap((each) => table.columns.get(each) ?? []);
  if (columns.every(({ settings }) => settings.filter)) return [];
  return [...refsBy(table, key), ...columns].map(({ member }) => ({ table, member }));
}

/** The same for the relations that show one many-to-many link, from either side. */
function columnsOf({ model }: RelationDraft): string {
  return `${model?.through?.table} ${[model?.to, model?.through?.to].flat().sort()}`;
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
  const sides = held.flatMap((relation) => [
    relation,
    ...(relation.inverse?.isMany === false ? [relation.inverse] : []),
  ]);
  return refsTo(uses, table, held.flatMap(marksBehind), [column.member, ...sides.map(({ member }) => member)]);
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
  return uses.wrappersOf(
    merged([onClasses.filter(isNew)]),
    merged(members.map((each) => onMember(each?.marks ?? []).filter(({ mark }) => mark.kind !== 'restrict'))),
  );
}
