import { compare } from '../../../core/language/compare.js';
import { MOMENTS } from '../../../restrict/rule-book.js';
import type { Runtime } from '../../resolve/runtime.js';
import type { GuardNames } from './names.js';

export interface AuditedTable {
  readonly name: string;
  readonly table: string;
  /** By moment. A write that has none listed has no rule at all, and `Anyone` says so on purpose. */
  readonly rules: Readonly<Record<string, readonly string[]>>;
  readonly filterable: readonly string[];
  readonly writable: readonly string[];
}

export function auditTables({ linked, book }: Runtime, names: GuardNames): AuditedTable[] {
  return (linked.model.tables ?? [])
    .flatMap(({ class: id, name, schema, columns, relations }) => {
      if (id === undefined) return [];
      const rules = MOMENTS.map((moment) => [moment, names.rules(book.writtenOn(linked.class(id), moment))]);
      return {
        name: linked.model.classes[id]?.name ?? name,
        table: schema === undefined ? name : `${schema}.${name}`,
        rules: Object.fromEntries(rules),
        writable: columns.flatMap(({ write }) => write ?? []).sort(compare),
        filterable: [...columns, ...relations].flatMap(({ filter }) => filter ?? []).sort(compare),
      };
    })
    .sort((a, b) => compare(a.name, b.name));
}
