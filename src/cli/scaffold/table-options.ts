import type { CatalogIndex } from '../../database/schema/catalog.js';
import { plainColumnsOf } from '../../database/schema/catalog.js';
import { snakeCase } from '../../read/classes/casing.js';
import type { ClassDraft } from './drafts.js';
import { foreignKeysOf } from './relations.js';

/** The options of a class's `@Table` or `@View`. What they cannot say is told to `skip`. */
export function tableOptionsOf(
  { table, name, key, members, types }: ClassDraft,
  skip: (what: string, why: string) => void,
): object {
  const membersOf = (columns: readonly string[]): string[] => columns.flatMap((column) => members.get(column) ?? []);
  const naming = {
    name: snakeCase(name) === table.name ? undefined : table.name,
    schema: table.isVisible ? undefined : table.schema,
    key: membersOf(key).join() === 'id' ? undefined : membersOf(key),
  };
  if (table.isView) return naming;

  const declared = ({ keys, where, method, isDeferrable, isUnique }: CatalogIndex): unknown => {
    const ignoreCase = keys.some((each) => each.ignoreCase);
    // ignoreCase holds for each string of an index, and for nothing else.
    const fits = keys.every(
      (each) => each.column !== undefined && (!ignoreCase || each.ignoreCase === (types.get(each.column) === 'string')),
    );
    if (method !== 'btree' || !fits || (isDeferrable && !isUnique)) return undefined;
    const listed = keys.flatMap(({ column = '', isDescending }) =>
      membersOf([column]).map((member) => (isDescending ? { [member]: 'desc' } : member)),
    );
    if (where === null && !ignoreCase && !isDeferrable) return listed;
    return {
      members: listed,
      where: where ?? undefined,
      ignoreCase: ignoreCase || undefined,
      deferrable: isDeferrable || undefined,
    };
  };
  const [unique, index] = [new Map<string, unknown>(), new Map<string, unknown>()];
  for (const each of table.allIndexes) {
    const columns = plainColumnsOf(each)?.join();
    const isImplied = each.isUnique
      ? columns === key.join()
      : foreignKeysOf(table).some((link) => link.columns.join() === columns);
    const options = isImplied ? undefined : declared(each);
    if (options) (each.isUnique ? unique : index).set(JSON.stringify(options), options);
    else if (!isImplied) skip(each.name, 'no class can declare this index, which stays as it is');
  }
  const checks = table.constraints.flatMap(({ kind, name: called, expression }) =>
    kind === 'c' ? [[called, expression]] : [],
  );
  return {
    ...naming,
    unique: unique.size > 0 ? [...unique.values()] : undefined,
    index: index.size > 0 ? [...index.values()] : undefined,
    check: checks.length > 0 ? Object.fromEntries(checks) : undefined,
  };
}
