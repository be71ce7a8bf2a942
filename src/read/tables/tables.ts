import { problems } from '../../../core/diagnostics/problems.js';
import type { TableOptions } from '../../../core/marks/table-options.js';
import { snakeCase } from '../classes/casing.js';
import type { ClassInfo } from '../classes/class-info.js';
import { merged, nearest, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import { membersOf } from '../classes/members.js';
import { outputOriginsOf } from '../classes/origins.js';
import type { Mapping } from '../types/mapping.js';
import { hasTable } from '../types/table-classes.js';
import { readColumn } from './columns.js';
import { hooksOf, staticHooksOf } from './hooks.js';
import { isPlainList, uniqueListOf } from './indexes.js';
import { checkTableClass } from './table-checks.js';
import type { RelationDraft, TableDraft } from './table-draft.js';

/** A class with `@Table`: its columns, and its relations as far as it tells them itself. */
export async function readTable(
  mapping: Mapping,
  info: ClassInfo,
  settings: TableOptions & Pick<TableDraft, 'view'>,
  id: number,
): Promise<TableDraft> {
  const subject = { type: info.type, info };
  const origins = await outputOriginsOf(mapping, subject);
  const { search } = settings;
  const table: TableDraft = {
    id,
    info,
    classMarks: merged([...origins, info].map(({ marks }) => marks.onClass)),
    label: info.name,
    name: settings.name ?? snakeCase(info.name),
    schema: settings.schema,
    at: info.at,
    columns: new Map(),
    relations: new Map(),
    hooks: await staticHooksOf(mapping, info),
    softDelete: settings.softDelete,
    search: search && { language: 'simple', ...('members' in search ? search : { members: search }) },
    view: settings.view,
    key: settings.key ?? ['id'],
    unique: (settings.unique ?? []).flatMap(uniqueListOf),
    index: (settings.index ?? []).filter(isPlainList),
    indexes: [],
    checks: settings.check,
    was: settings.was,
  };
  checkTableClass(mapping, info, origins);

  for (const declared of membersOf(mapping, subject, [...origins, info], info.at)) {
    // The checker also knows of what `Readonly<T>` made so.
    const symbol = info.type.getProperty(declared.key);
    const member = { ...declared, isReadonly: symbol !== undefined && mapping.checker.isReadonlySymbol(symbol) };
    if (member.kind === 'method') table.hooks?.push(...(await hooksOf(mapping, info.name, member)));
    const column = nearest(onMember(member.marks), 'column')?.settings ?? {};
    if (member.kind !== 'property' || column === false) continue;
    const relation = await relationOf(mapping, table, member);
    if (relation) {
      table.relations.set(member.key, relation);
      continue;
    }
    const read = await readColumn(mapping, info.name, member, column);
    if (read) table.columns.set(member.key, read);
    if (column.unique) table.unique.push([member.key]);
    if (column.index) table.index.push([member.key]);
  }
  return table;
}

async function relationOf(
  { classifier, classes, diagnostics }: Mapping,
  owner: TableDraft,
  member: Member,
): Promise<RelationDraft | undefined> {
  const { shape, nullable, referred } = classifier.of(member.type);
  const isMany = shape.kind === 'connection' && shape.many === true;
  const settings = nearest(onMember(member.marks), 'relation')?.settings;
  const refuse = (fault: string, remedy: string): void =>
    diagnostics.report(member.at, problems['invalid-relation'](`${owner.label}.${member.key}`, fault, remedy));
  if (!isMany && referred.length === 0) {
    if (settings) refuse('has @Relation, but is no Ref or Many', 'Declare it as one, or remove the decorator.');
    return undefined;
  }
  if (nearest(onMember(member.marks), 'column'))
    refuse(
      'is a relation, and has @Column',
      `Declare the member that holds its key, such as ${member.key}Id, and put @Column there.`,
    );
  const type = isMany ? shape.node : shape.kind === 'class' ? shape.type : undefined;
  const targetClass = type && (await classes.ofType(type));
  const isStored = targetClass !== undefined && hasTable(targetClass);
  if (!isStored) refuse('leads to no class with a table', 'Add @Table to that class, or make this a getter.');
  return {
    owner,
    name: member.key,
    at: member.at,
    member,
    settings: settings ?? {},
    isMany,
    nullable,
    targetClass: isStored ? targetClass : undefined,
  };
}
