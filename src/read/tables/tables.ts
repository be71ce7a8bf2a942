import { SyntaxKind } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import { hasProcess } from '../../../core/marks.js';
import { problems } from '../../../core/problems.js';
import type { TableOptions } from '../../../core/table-options.js';
import { restricts } from '../../../restrict/restrict.js';
import { typeArgumentsOf } from '../checker/heritage.js';
import { hasModifier } from '../checker/syntax.js';
import { snakeCase } from '../classes/casing.js';
import type { ClassInfo } from '../classes/class-info.js';
import { nearest, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import { membersOf } from '../classes/members.js';
import { outputOriginsOf } from '../classes/origins.js';
import type { Mapping } from '../types/mapping.js';
import { hasTable } from '../types/table-classes.js';
import { readColumn } from './columns.js';
import { hooksOf } from './hooks.js';
import type { RelationDraft, TableDraft } from './table-draft.js';

/** A class with `@Table`: its columns, and its relations as far as it tells them itself. */
export async function readTable(
  mapping: Mapping,
  info: ClassInfo,
  settings: TableOptions,
  id: number,
): Promise<TableDraft> {
  const table: TableDraft = {
    id,
    info,
    label: info.name,
    name: settings.name ?? snakeCase(info.name),
    schema: settings.schema,
    at: info.at,
    columns: new Map(),
    relations: new Map(),
    hooks: [],
    key: settings.key ?? ['id'],
    unique: [...(settings.unique ?? [])],
    index: [...(settings.index ?? [])],
  };
  const refuse = (fault: string, remedy: string): void =>
    mapping.diagnostics.report(info.at, problems['invalid-table'](info.name, fault, remedy));
  if (info.abstract || typeArgumentsOf(mapping.checker, info.type).length > 0)
    refuse('is abstract or generic, so it has no rows', 'Put @Table on each concrete subclass.');
  if (mapping.converters.from(mapping.classifier.of(info.type)))
    refuse(
      'has a @Converter, which its filters and generated fields would go around',
      'Remove that. Hide or wrap members of the table, and add getters to it.',
    );
  const isOnlyConstructed = ({ name, valueDeclaration }: TsSymbol): boolean => {
    const node = valueDeclaration?.resolve();
    return (
      node?.kind === SyntaxKind.PropertyDeclaration &&
      (/^(?:__)?#/.test(name) || hasModifier(node, SyntaxKind.AccessorKeyword))
    );
  };
  if (info.type.getProperties().some(isOnlyConstructed))
    refuse(
      'has a #private or an accessor property, which a row lacks since its constructor does not run',
      'Make it a plain property.',
    );

  const subject = { type: info.type, info };
  const origins = await outputOriginsOf(mapping, subject);
  const lender = origins.find((origin) => lendsGuards(origin, info));
  if (lender)
    refuse(
      `has restrictions or class wrappers from ${lender.name} without extending it, and its statements would go around those`,
      `Extend ${lender.name}. Or move them to a parent of both, or to each class, and implement what has none.`,
    );
  for (const member of membersOf(mapping, subject, [...origins, info], info.at)) {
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

/** Whether a class that `heir` implements, or is made from, has a guard that `heir` does not inherit. */
function lendsGuards(origin: ClassInfo, heir: ClassInfo): boolean {
  return origin.marks.onClass.some(
    ({ mark }) => (hasProcess(mark) || restricts(mark)) && !heir.marks.onClass.some((own) => own.mark === mark),
  );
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
