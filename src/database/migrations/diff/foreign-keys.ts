import { zip } from '../../../../core/language/invariants.js';
import type { CatalogConstraint } from '../../schema/catalog.js';
import { deleteActionOf } from '../../schema/catalog.js';
import { quotedName } from '../../schema/identifiers.js';
import type { Column, Relation, Table } from '../../schema/table.js';
import type { Pair } from './changes.js';
import { type Diff, isOwned } from './changes.js';
import { foreignKeyDefinition, namesIn } from './definitions.js';
import { areSameNames } from './indexes.js';

/**
 * Claims a table's foreign keys, drops those that the model has made and no longer has, and adds those that are missing.
 *
 * @param pairOf Undefined for a view, which can have no foreign key at either end.
 * @param converted Whether a column's values change their kind. Its keys are then made anew.
 */
export function planForeignKeys(
  diff: Diff,
  pair: Pair,
  pairOf: (table: Table) => Pair | undefined,
  converted: (column: Column) => boolean,
): void {
  const { table, claimed } = pair;
  const missing = new Map<string, Relation>();
  for (const relation of table.relations.values()) {
    const { onDelete, from, to, member } = relation;
    const target = onDelete && pairOf(relation.target);
    if (!target) continue;
    const alike = (pair.found?.constraints ?? []).filter(
      (each) =>
        each.kind === 'f' &&
        areSameNames(
          each.columns,
          from.map(({ name }) => name),
        ) &&
        each.target?.join() === `${target.found?.schema},${target.found?.name}`,
    );
    const refersAlike = ({ columns, references }: CatalogConstraint): boolean =>
      zip(from, to).every(([own, theirs]) => references[columns.indexOf(own.name)] === theirs.name);
    const known = alike.find(refersAlike) ?? alike[0];
    if (!known) {
      const former = pair.found?.constraints.find(
        ({ kind, name, columns }) =>
          kind === 'f' &&
          isOwned(pair, name) &&
          areSameNames(
            columns,
            from.map((each) => each.name),
          ),
      );
      const isElsewhere =
        former &&
        ![...table.relations.values()].some(
          (other) =>
            other.onDelete &&
            other.target.model.name === former.target?.[1] &&
            other.from.every((each) => from.includes(each)),
        );
      if (isElsewhere && !from.some(converted))
        diff.losses.push(
          `${table.label}.${member} now leads to ${relation.target.label}, but its rows hold keys of ${former.target?.[1]}. Give the relation another name, or its key a fill`,
        );
      missing.set(foreignKeyDefinition(relation), relation);
      continue;
    }
    // To clear what is required fails, and so restricts.
    const real =
      known.onDelete === 'n' && !from.some(({ nullable }) => nullable)
        ? 'restrict'
        : (deleteActionOf(known) ?? onDelete);
    const actsAlike = real === onDelete || !table.type;
    const isUprooted =
      [...from, ...to].some(converted) || !target.found?.allIndexes.some(({ name }) => name === known.index);
    const remedy = `drop the constraint ${quotedName(known.name)}, and it is made anew`;
    if (!known.isBorrowed && (isUprooted || (isOwned(pair, known.name) && !(actsAlike && refersAlike(known))))) {
      diff.drop(pair, known.name);
      missing.set(foreignKeyDefinition(relation), relation);
    } else if (!actsAlike)
      diff.mismatches.push(
        `${table.label}.${member} has onDelete '${onDelete}', but its foreign key has '${real}': ${remedy}`,
      );
    else if (!refersAlike(known))
      diff.drifts.push(
        `${table.label}.${member} refers to (${namesIn(to)}), but its foreign key to other columns: ${remedy}`,
      );
    else if (!known.isBorrowed) claimed.add(known.name);
  }
  for (const { kind, name } of pair.found?.constraints ?? [])
    if (kind === 'f' && !claimed.has(name) && isOwned(pair, name)) diff.drop(pair, name);
  for (const [definition, { from }] of missing) {
    const name = diff.nameFor(
      'constraint ',
      table,
      from.map((column) => column.name),
      'fkey',
    );
    diff.alter(
      pair,
      `add ${name}${definition}`,
      'Blocks writes to both tables while it goes through every row.',
      'links',
    );
  }
}
