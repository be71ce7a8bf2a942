import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { present } from '../../../core/language/invariants.js';
import { isSortable } from '../../../core/model/table-model.js';
import type { ColumnDraft, TableDraft } from './table-draft.js';
import { schemaOf } from './table-draft.js';

/** Settles what needs all the columns and relations: keys, the types of foreign keys, and that every name is sound. */
export function completeTables(diagnostics: Diagnostics, tables: readonly TableDraft[]): void {
  for (const table of tables) generateKey(diagnostics, table);
  const byName = new Map<string, TableDraft>();
  for (const table of tables) {
    const refuse = (fault: string, remedy: string, at = table.at): void =>
      diagnostics.report(at, problems['invalid-table'](table.label, fault, remedy));
    const twin = byName.get(`${schemaOf(table)} ${table.name}`);
    if (twin)
      refuse(
        `has the same table as ${twin.label}, whose rules it would go around`,
        'Give one another name. For a second reading of the same rows, map it to an SQL view.',
      );
    byName.set(`${schemaOf(table)} ${table.name}`, table);

    const names = new Set<string>();
    for (const column of table.columns.values()) {
      const { model, member, settings } = column;
      if (settings.type === undefined) model.type = typeOf(column, new Set());
      if (names.has(model.name))
        refuse(`has two columns called ${model.name}`, 'Rename one with @Column({ name }).', member?.at);
      names.add(model.name);
    }
    const former = [...table.columns.values()].flatMap(({ model }) => model.was ?? []);
    // One that is left from an earlier rename could not be told from a chain or a swap.
    const isRenamed = (name: string | undefined): boolean =>
      [...table.columns.values()].some(
        ({ model }) => model.name === name && model.was !== undefined && model.was !== name,
      );
    const chained =
      [...table.columns.values()].find(({ model }) => model.was !== model.name && isRenamed(model.was))?.model.was ??
      tables.find(
        (other) =>
          other !== table && other.was !== undefined && other.name === table.was && other.schema === table.schema,
      )?.name;
    if (chained)
      refuse(
        `gives up the name ${chained} by was, while another takes it by was`,
        'Rename in two migrations, and remove the first was before the second.',
      );
    if (new Set(former).size < former.length)
      refuse('has two columns with the same was', 'Give the other a fill that names the first.');
    const long = [table.name, schemaOf(table), ...names, ...Object.keys(table.checks ?? {})].find(
      (name) => Buffer.byteLength(name) > 63,
    );
    if (long) refuse(`has the SQL name ${long}, which PostgreSQL would cut at 63 bytes`, 'Give it a shorter name.');
    for (const member of new Set([table.key, table.unique, table.index].flat(2))) {
      const column = table.columns.get(member)?.model;
      if (!column)
        refuse(
          `names ${member} in a key or an index, and has no such column`,
          member === 'id'
            ? 'Declare id, or name the key: @Table({ key: [...] }).'
            : 'Name a property, or for a Ref the member that holds its key.',
        );
      else if (table.key.includes(member) && (column.nullable || !isSortable(column)))
        refuse(`has ${member} in its key, which is optional, a list or Json`, 'Make it a required scalar.');
    }
  }
}

function typeOf(column: ColumnDraft, seen: Set<ColumnDraft>): string {
  return column.refersTo && column.settings.type === undefined && !seen.has(column)
    ? typeOf(column.refersTo, seen.add(column))
    : column.model.type;
}

function generateKey(diagnostics: Diagnostics, { key, columns, info, label }: TableDraft): void {
  const single = key.length === 1 ? columns.get(present(key[0])) : undefined;
  if (
    single &&
    !single.refersTo &&
    !single.model.computed &&
    (single.settings.generated ?? info?.marks.ownOnClass('table')?.settings.generated) !== false
  )
    single.model.generated = true;
  for (const { model, settings, member } of columns.values()) {
    if (!model.generated || model.default) continue;
    if (model.kind === 'ID' && settings.type === undefined && !model.list) model.type = 'uuid';
    if (member && key.includes(model.member) && !['ID', 'String', 'Int', 'BigInt'].includes(model.kind)) {
      const remedy = 'Declare it as ID, Int or @Id number, or add @Column({ generated: false }).';
      diagnostics.report(
        member.at,
        problems['invalid-table'](`${label}.${model.member}`, 'is a key that the database cannot generate', remedy),
      );
    }
  }
}
