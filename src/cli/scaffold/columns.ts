import type { CatalogColumn } from '../../database/schema/catalog.js';
import type { Family } from '../../database/schema/table.js';
import { familyOf } from '../../database/schema/verify.js';
import { pascalCase, snakeCase } from '../../read/classes/casing.js';
import type { ClassDraft } from './drafts.js';
import { decorated, spelled } from './drafts.js';
import { classNameFor, memberNameFor, Names } from './names.js';

const TYPES: Readonly<Record<Exclude<Family, 'enum'>, string>> = {
  text: 'string',
  loose: 'string',
  uuid: 'ID',
  integer: 'Int',
  numeric: 'Decimal',
  float4: 'number',
  float8: 'number',
  boolean: 'boolean',
  timestamptz: 'Date',
  timestamp: 'Date',
  date: 'LocalDate',
  json: 'Json',
};

/** Adds a property for a column. False for a type that no member can hold. */
export function addColumn(draft: ClassDraft, column: CatalogColumn, typeNames: Names): boolean {
  const { table, key } = draft;
  const family = familyOf(column);
  if (!family || column.labels?.length === 0) return false;
  const isKey = key.includes(column.name);
  const isId = isKey || table.constraints.some(({ kind, columns }) => kind === 'f' && columns.includes(column.name));
  const member = draft.names.take([memberNameFor(column.name), `${memberNameFor(column.name)}Value`]);
  draft.members.set(column.name, member);

  let type =
    column.base === 'int8'
      ? 'bigint'
      : family === 'enum'
        ? enumFor(draft, member, column.labels ?? [], typeNames)
        : TYPES[family];
  // Keys are IDs, whatever holds them, so that both ends of a foreign key have one type.
  if (isId && !column.isList && ['integer', 'text', 'loose'].includes(family)) type = 'ID';
  draft.uses.add(type);
  const isMade =
    column.isGenerated || (isKey && column.default !== null) || column.default?.startsWith('nextval(') === true;
  const isSingleKey = isKey && key.length === 1;
  const options = {
    name: snakeCase(member) === column.name ? undefined : column.name,
    type:
      /^(?:text|boolean|date|jsonb|double precision|numeric|timestamp with time zone)$/.test(column.type) ||
      (column.type === 'integer' && type === 'Int')
        ? undefined
        : column.type,
    generated: isSingleKey
      ? isMade && ['ID', 'Int', 'bigint'].includes(type)
        ? undefined
        : false
      : isMade || undefined,
    default: isMade ? undefined : (column.default ?? undefined),
  };
  const mark = column.isNullable && !isKey ? '?' : '!';
  draft.lines.push(`${decorated(draft, 'Column', options)}${member}${mark}: ${type}${column.isList ? '[]' : ''};`);
  return true;
}

function enumFor(draft: ClassDraft, member: string, labels: readonly string[], typeNames: Names): string {
  const name = typeNames.take([draft.name + pascalCase(member)], (each) => [
    each,
    `${each}Filter`,
    `${each}ListFilter`,
  ]);
  const values = new Names([]);
  draft.types.push(
    `export enum ${name} {\n${labels.map((label) => `  ${values.take([classNameFor(label)])} = ${spelled(label)},\n`).join('')}}`,
  );
  return name;
}
