import { present } from '../../../../core/language/invariants.js';
import type { CatalogConstraint } from '../../schema/catalog.js';
import { quotedName } from '../../schema/identifiers.js';
import { familyOf } from '../../schema/verify.js';
import type { Pair } from './changes.js';
import { type Diff, isOwned, LOCKS_ALL } from './changes.js';
import { checkNameOf, enumTest, needsCheck } from './definitions.js';
import { areSameNames } from './indexes.js';

/**
 * Claims the checks that the model asks for, and drops those that it has made and no longer does.
 *
 * @returns What adds those that are missing, once the columns are there.
 */
export async function planChecks(diff: Diff, pair: Pair): Promise<() => void> {
  const { table, found, disturbed, claimed } = pair;
  const checks = found?.constraints.filter(({ kind }) => kind === 'c') ?? [];
  const isAs = async ({ expression, columns }: CatalogConstraint, sql: string): Promise<boolean> =>
    !columns.some((name) => disturbed.has(name)) &&
    diff.spelling.isSame(sql, present(expression), 'boolean', found?.columns);
  const wanted = new Map<string, string>();
  for (const column of table.columns.filter(needsCheck)) {
    const real = found?.columns.find(({ name }) => name === column.name);
    if (real && !disturbed.has(real.name) && familyOf(real) !== 'text') continue;
    const check = checks.find(({ name }) => name === checkNameOf(column));
    const [listed, values] = [textsIn(check?.expression), (column.values ?? []).map(String)];
    const isOurs = check !== undefined && listed.length > 0 && (await isAs(check, enumTest(column, listed)));
    // Without a file to review, a value that the enum has lost stays allowed, since rows may hold it.
    const allowed = diff.manifest ? values : [...new Set([...listed, ...values])];
    if (isOurs && areSameNames(listed, allowed)) claimed.add(check.name);
    else wanted.set(checkNameOf(column), enumTest(column, allowed));
  }
  for (const [name, sql] of Object.entries(table.model.checks ?? {})) {
    const check = checks.find((each) => each.name === name);
    if (check && (await isAs(check, sql))) claimed.add(name);
    else wanted.set(name, sql);
  }
  const ofEnums = [...disturbed].map((name) => checkNameOf({ name }));
  for (const { name } of checks)
    if (!claimed.has(name) && (wanted.has(name) || isOwned(pair, name) || ofEnums.includes(name)))
      diff.drop(pair, name);
  return () => {
    for (const [name, sql] of wanted)
      diff.alter(
        pair,
        `add constraint ${quotedName(name)} check (${sql})`,
        `${LOCKS_ALL} Fails if one does not meet it.`,
      );
  };
}

/** The quoted texts in an expression, as the catalog spells it. */
export function textsIn(expression: string | null | undefined): string[] {
  return [...(expression ?? '').matchAll(/"(?:[^"]|"")*"|'((?:[^']|'')*)'/g)].flatMap(
    ([, text]) => text?.replaceAll("''", "'") ?? [],
  );
}
