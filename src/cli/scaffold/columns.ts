import type { CatalogColumn } from '../../database/schema/catalog.js';
import type { Family } from '../../database/schema/table.js';
import { familyOf } from '../../database/schema/verify.js';
import { snakeCase } from '../../read/classes/casing.js';
import type { ClassDraft } from './drafts.js';
import { decorated, docComment, spelled } from './drafts.js';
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
  bytes: 'Uint8Array',
};

/** The enums of a database, each declared once. */
export class Enums {
  readonly declarations: string[] = [];
  private readonly byType = new Map<string, string>();

  constructor(private readonly typeNames: Names) {}

  nameOf({ cast, base }: CatalogColumn, labels: readonly string[]): string {
    const known = this.byType.get(cast);
    if (known) return known;
    const name = this.typeNames.take([classNameFor(base), `${classNameFor(base)}Value`], (each) => [
      each,
      `${each}Filter`,
      `${each}ListFilter`,
    ]);
    const values = new Names([]);
    this.declarations.push(
      `export enum ${name} {\n${labels.map((label) => `  ${values.take([classNameFor(label)])} = ${spelled(label)},\n`).join('')}}\n`,
    );
    this.byType.set(cast, name);
    return name;
  }
}

/**
 * Adds a property for a column. A type that no other member holds is read as its text.
 *
 * @param isLinked Whether it is at either end of a foreign key.
 */
export function addColumn(draft: ClassDraft, column: CatalogColumn, isLinked: boolean, enums: Enums): void {
  const { key, table } = draft;
  const family = column.labels?.length === 0 ? undefined : familyOf(column);
  const isKey = key.includes(column.name);
  const member = draft.names.take([memberNameFor(column.name), `${memberNameFor(column.name)}Value`]);
  draft.members.set(column.name, member);

  let type =
    family === 'enum'
      ? enums.nameOf(column, column.labels ?? [])
      : column.base === 'int8'
        ? 'bigint'
        : TYPES[family ?? 'text'];
  // Keys are IDs, whatever holds them, so that both ends of a foreign key have one type.
  if ((isKey || isLinked) && !column.isList && (family === 'integer' || family === 'text' || family === 'loose'))
    type = 'ID';
  (family === 'enum' ? draft.enums : draft.uses).add(type);
  draft.types.set(column.name, type);
  const computed = column.isComputed && !table.isView ? (column.default ?? undefined) : undefined;
  const isMade =
    !computed &&
    (column.isGenerated || (isKey && column.default !== null) || column.default?.startsWith('nextval(') === true);
  const isUsual =
    /^(?:text|boolean|date|jsonb|bytea|double precision|numeric|timestamp with time zone)$/.test(column.type) ||
    (column.type === 'integer' && type === 'Int');
  const isKeyMade = isMade && ['ID', 'Int', 'bigint'].includes(type);
  const options = {
    name: snakeCase(member) === column.name ? undefined : column.name,
    type: isUsual ? undefined : column.type,
    generated:
      table.isView || computed
        ? undefined
        : isKey && key.length === 1
          ? isKeyMade
            ? undefined
            : false
          : isMade || undefined,
    default: isMade || computed || table.isView ? undefined : (column.default ?? undefined),
    computed,
  };
  const mark = column.isNullable && !isKey ? '?' : '!';
  draft.lines.push(
    ...docComment(column.comment),
    `${decorated(draft, 'Column', options)}${member}${mark}: ${type}${column.isList ? '[]' : ''};`,
  );
}
