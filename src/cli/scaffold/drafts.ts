import { isObject } from '../../../core/language/classes.js';
import type { CatalogTable } from '../../database/schema/catalog.js';
import { quoted } from '../../stored/render.js';
import type { Names } from './names.js';

/** A class that is being written for a table. */
export interface ClassDraft {
  readonly table: CatalogTable;
  readonly name: string;
  readonly file: string;
  readonly names: Names;
  /** The member for each column that could be mapped. */
  readonly members: Map<string, string>;
  readonly key: readonly string[];
  readonly lines: string[];
  /** The TypeScript type of each column's member. */
  readonly types: Map<string, string>;
  readonly enums: Set<string>;
  /** The names that it uses of the main entry point and of `/database`, and the classes that it refers to. */
  readonly uses: Set<string>;
  readonly related: Set<ClassDraft>;
}

/** A value as TypeScript. The database's text appears in the code only through this. */
export function spelled(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spelled).join(', ')}]`;
  if (!isObject(value)) return typeof value === 'string' ? quoted(value) : String(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return entries.length > 0
    ? `{ ${entries.map(([key, item]) => `${/^[a-z]\w*$/i.test(key) ? key : `[${quoted(key)}]`}: ${spelled(item)}`).join(', ')} }`
    : '';
}

/** `@Name(options) `, or nothing where there is no option to give. */
export function decorated(draft: ClassDraft, name: string, options: object): string {
  const text = spelled(options);
  if (text) draft.uses.add(name);
  return text && `@${name}(${text}) `;
}

/** A comment of the database as a doc comment, which it can neither end nor give a tag. */
export function docComment(text: string | null): string[] {
  const lines =
    text
      ?.trim()
      .replaceAll('*/', '*\u200b/')
      .replace(/(?<![\p{L}\d])@/gu, '\uff20')
      .split(/\r\n?|[\n\u2028\u2029]/) ?? [];
  if (!lines[0]) return [];
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}
