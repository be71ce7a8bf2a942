import { inspect } from 'node:util';
import { paint } from '../terminal.js';
import type { AuditedField, AuditedFolder, AuditedType, Findings } from './findings.js';
import type { AuditedTable } from './tables.js';

/** Sorted, and without line numbers or columns that align, so that one change in the model is one line of a diff. */
export function renderAudit({ folders, types, tables, takingDatabase }: Findings): string {
  const exposed = types.filter(
    (type) => type.isConcrete && type.restrictions.length === 0 && type.reachableFrom.some(({ isPublic }) => isPublic),
  );
  return [
    paint('bold', 'Folders, their authorizers and their fields'),
    ...folders.flatMap((folder) => folderLines(folder, folders)),
    '',
    paint('bold', 'Types and their restrictions'),
    ...types.flatMap(typeLines),
    '',
    paint('bold', 'Unrestricted types that a public folder reaches'),
    ...(exposed.length === 0
      ? ['  none']
      : exposed.map(
          (type) =>
            `  ${paint('yellow', type.name)}  from ${pathsOf(type.reachableFrom.filter(({ isPublic }) => isPublic))}`,
        )),
    ...(tables.length > 0 ? ['', paint('bold', 'Tables and their rules'), ...tables.flatMap(tableLines)] : []),
    ...(takingDatabase.length > 0
      ? [
          '',
          paint('bold', 'Fields that take a Database, which no rule binds'),
          ...takingDatabase.map((name) => `  ${name}`),
        ]
      : []),
  ].join('\n');
}

function tableLines({
  name,
  rules,
  members = {},
  softDelete,
  searched,
  isView,
  filterable,
  writable,
}: AuditedTable): string[] {
  const lines = (byMoment: AuditedTable['rules'], member?: string): string[] =>
    Object.entries(byMoment)
      .filter(([moment, all]) =>
        moment === 'updated'
          ? all.join() !== byMoment.update?.join()
          : member
            ? all.length > 0 && moment !== 'delete'
            : moment === 'read' || all.length > 0,
      )
      .map(
        ([moment, all]) =>
          `    ${moment === 'updated' ? 'after an update' : moment}${member ? ` of ${member}` : ''}  ${all.join(' + ') || 'unrestricted'}`,
      );
  return [
    `  ${name}${isView ? '  (a view, under its own rules alone)' : ''}`,
    ...lines(rules),
    ...(searched ? [`    clients search  ${searched.join(', ')}`] : []),
    ...Object.entries(members).flatMap(([member, own]) => lines(own, member)),
    ...(softDelete ? [`    deleted softly by  ${softDelete}`] : []),
    `    clients filter by  ${filterable.join(', ') || 'nothing'}`,
    ...(writable.length > 0 ? [`    clients write  ${writable.join(', ')}`] : []),
  ];
}

function folderLines({ folder, authorizer, isPublic, fields }: AuditedFolder, all: readonly AuditedFolder[]): string[] {
  const above = all.filter(
    (other) =>
      other.folder !== folder &&
      !folder.startsWith('..') &&
      (other.folder === '.' || folder.startsWith(`${other.folder}/`)),
  );
  const indent = '  '.repeat(above.length + 1);
  const guard = isPublic ? paint('yellow', `${authorizer}  PUBLIC`) : paint('green', authorizer);
  return [
    `${indent}${paint('cyan', pathOf(folder))}  ${guard}`,
    ...fields.map((field) => `${indent}  ${fieldLine(field)}`),
  ];
}

function typeLines({ name, restrictions, reachableFrom, members }: AuditedType): string[] {
  const rules = restrictions.length > 0 ? paint('green', restrictions.join(' + ')) : 'unrestricted';
  const reach = reachableFrom.length > 0 ? `from ${pathsOf(reachableFrom)}` : 'not reached';
  return [`  ${name}  ${rules}  ${paint('dim', reach)}`, ...members.map((field) => `    ${fieldLine(field)}`)];
}

function fieldLine({ coordinate, wrappers, arguments: guarded, overrides, note, finds }: AuditedField): string {
  const shown = (options: unknown): string =>
    options === undefined
      ? ''
      : `(${inspect(options, { breakLength: Number.POSITIVE_INFINITY, compact: true, depth: 4 })})`;
  return [
    coordinate,
    ...(finds ? [finds] : []),
    ...wrappers.map(({ name, options }) => `@${name}${shown(options)}`),
    ...guarded.map(
      ([argument, guards]) =>
        `${argument}: ${guards.map(({ name, options }) => `@${name}${shown(options)}`).join(' ')}`,
    ),
    ...(overrides ? [paint('dim', "(overrides the entity's)")] : []),
    ...(note ? [paint('dim', `(${note})`)] : []),
  ].join('  ');
}

function pathsOf(folders: readonly AuditedFolder[]): string {
  return folders.map(({ folder }) => pathOf(folder)).join(', ');
}

/** A folder's name must not be able to forge a line of the report. */
function pathOf(folder: string): string {
  return /\p{C}/u.test(folder) ? JSON.stringify(`${folder}/`) : `${folder}/`;
}
