import { compare } from '../../../core/language/compare.js';
import { MOMENTS } from '../../../restrict/rule-book.js';
import type { Runtime } from '../../resolve/runtime.js';
import type { GuardNames } from './names.js';

export interface AuditedTable {
  readonly name: string;
  readonly table: string;
  /** By moment. A write that has none listed has no rule at all, and `Anyone` says so on purpose. */
  readonly rules: Readonly<Record<string, readonly string[]>>;
  /** The same for each member that has rules of its own, if any has. */
  readonly members?: Readonly<Record<string, AuditedTable['rules']>>;
  readonly softDelete?: string;
  readonly searched?: readonly string[];
  /** Whether it is a view, to whose rows no rule of the tables behind it applies. */
  readonly isView?: true;
  readonly filterable: readonly string[];
  readonly writable: readonly string[];
}

export function auditTables({ linked, book }: Runtime, names: GuardNames): AuditedTable[] {
  return (linked.model.tables ?? [])
    .flatMap(({ class: id, name, schema, columns, relations, softDelete, search, view }) => {
      if (id === undefined) return [];
      const rulesOf = (member?: string): AuditedTable['rules'] =>
        Object.fromEntries(
          MOMENTS.map((moment) => [moment, names.rules(book.writtenOn(linked.class(id), moment, member))]),
        );
      const members = columns.filter(({ restricted }) => restricted).map(({ member }) => [member, rulesOf(member)]);
      return {
        name: linked.model.classes[id]?.name ?? name,
        table: schema === undefined ? name : `${schema}.${name}`,
        rules: rulesOf(),
        ...(members.length > 0 && { members: Object.fromEntries(members) }),
        ...(softDelete && { softDelete }),
        ...(search && { searched: search.members }),
        ...(view && { isView: true as const }),
        writable: columns.flatMap(({ write }) => write ?? []).sort(compare),
        filterable: [...columns, ...relations].flatMap(({ filter }) => filter ?? []).sort(compare),
      };
    })
    .sort((a, b) => compare(a.name, b.name));
}
