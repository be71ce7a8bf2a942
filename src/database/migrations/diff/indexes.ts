import { present } from '../../../../core/language/invariants.js';
import type { CatalogIndex } from '../../schema/catalog.js';
import { plainColumnsOf } from '../../schema/catalog.js';
import { mentions, quotedName } from '../../schema/identifiers.js';
import type { Column, Table } from '../../schema/table.js';
import type { FoundTable, Pair } from './changes.js';
import { type Diff, isOwned, LOCKS_ALL } from './changes.js';
import { namesIn, SEARCH_INDEX, searchIndexOf } from './definitions.js';

/** An index that the model asks for. */
interface Wanted extends Pick<CatalogIndex, 'keys' | 'where' | 'isUnique' | 'isPrimary' | 'isDeferrable'> {
  /** The index of a foreign key ends with the table's key. One without that serves too. */
  readonly rest?: readonly string[];
  /** Whether it is a list of members, which any index serves that begins with them. */
  readonly isPlain?: boolean;
}

const keysOf = (names: readonly string[]): Wanted['keys'] =>
  names.map((column) => ({ column, isDescending: false, ignoreCase: false }));
const columnsOf = ({ keys }: Pick<Wanted, 'keys'>): string[] => keys.flatMap(({ column }) => column ?? []);
const hasKey = (indexes: readonly Pick<Wanted, 'isPrimary'>[]): boolean => indexes.some(({ isPrimary }) => isPrimary);
const widened = (wanted: Wanted): Wanted => ({ ...wanted, keys: [...wanted.keys, ...keysOf(wanted.rest ?? [])] });

export function areSameNames(one: readonly string[], other: readonly string[]): boolean {
  return one.length === other.length && one.every((name) => other.includes(name));
}

/** @param referred The lists of its columns that foreign keys refer to. */
function wantedOf(table: Table, referred: readonly (readonly string[])[]): Wanted[] {
  const { model, softDelete } = table;
  const namesOf = (members: readonly string[]): string[] => table.all(members).map(({ name }) => name);
  const plain = (members: readonly string[], isUnique: boolean): Wanted => ({
    keys: keysOf(namesOf(members)),
    where: null,
    isUnique,
    isPrimary: false,
    isDeferrable: false,
    isPlain: true,
  });
  const rich = (model.indexes ?? []).map(
    ({ keys, where = null, isUnique = false, isDeferrable = false }): Wanted => ({
      keys: keys.map(({ member, isDescending = false, ignoreCase = false }) => ({
        column: namesOf([member])[0],
        isDescending,
        ignoreCase,
      })),
      where,
      isUnique,
      isDeferrable,
      isPrimary: false,
    }),
  );
  const unique = model.unique
    .map((members) => plain(members, true))
    .filter((each) => !rich.some((other) => other.isUnique && serves(other, each)));
  // A deleted row's values are free again, unless a foreign key needs them to be unique among all rows.
  const amongLive = (each: Wanted): Wanted =>
    softDelete && each.isUnique && !referred.some((names) => areSameNames(names, plainColumnsOf(each) ?? []))
      ? {
          ...each,
          isPlain: false,
          where: `${each.where === null ? '' : `(${each.where}) and `}${softDelete.quoted} is null`,
        }
      : each;
  const others = model.index
    .toSorted((a, b) => b.length - a.length)
    .map((members): Wanted => {
      // With the key after a foreign key, a page of one parent's rows is read in order, and the rest are not read at all.
      const isForeignKey = model.relations.some(({ onDelete, from }) => onDelete && from.join() === members.join());
      return {
        ...plain(members, false),
        rest: isForeignKey ? namesOf(model.key.filter((member) => !members.includes(member))) : undefined,
      };
    });
  const key = model.key.length > 0 ? [{ ...plain(model.key, true), isPrimary: true }] : [];
  return [...key, ...[...unique, ...rich].map(amongLive), ...others];
}

/** Whether an index does what a list of members asks for. */
function serves(index: Pick<Wanted, 'keys' | 'where' | 'isUnique'>, wanted: Wanted): boolean {
  const [has, names] = [plainColumnsOf(index), columnsOf(wanted)];
  if (!has || !wanted.isPlain) return false;
  return wanted.isUnique
    ? index.isUnique && areSameNames(has, names)
    : names.every((name, place) => has[place] === name);
}

async function isExactly(diff: Diff, found: FoundTable, index: CatalogIndex, wanted: Wanted): Promise<boolean> {
  const spelled = ({ keys, isUnique, isPrimary, isDeferrable }: Wanted): string =>
    JSON.stringify([
      keys.map(({ column, isDescending, ignoreCase }) => [column, isDescending, ignoreCase]),
      isUnique,
      isPrimary,
      isDeferrable,
    ]);
  if (index.method !== 'btree' || ![wanted, widened(wanted)].map(spelled).includes(spelled(index))) return false;
  if (index.where === null || wanted.where === null) return index.where === wanted.where;
  return diff.spelling.isSame(wanted.where, index.where, 'boolean', found.columns);
}

/**
 * Claims the indexes that the model asks for, and drops those that it has made and no longer does.
 *
 * @param gone The columns that are dropped and added again.
 * @returns What adds those that are missing, once the columns are there.
 */
export async function planIndexes(
  diff: Diff,
  pair: Pair,
  referred: readonly (readonly string[])[],
  gone: readonly Column[],
): Promise<() => void> {
  const { table, found, claimed } = pair;
  const all = wantedOf(table, referred);
  const needed: Wanted[] = [];
  for (const wanted of all) if (!needed.some((other) => serves(widened(other), wanted))) needed.push(wanted);
  const isLost = (index: CatalogIndex): boolean =>
    gone.some(({ name }) => columnsOf(index).includes(name) || mentions(index.where, name));

  const met = new Set<Wanted>();
  for (const wanted of needed) {
    for (const index of found?.allIndexes ?? []) {
      if (met.has(wanted) || isLost(index) || !(await isExactly(diff, present(found), index, wanted))) continue;
      met.add(wanted);
      claimed.add(index.name);
    }
  }
  const search = table.model.search && searchIndexOf(table);
  for (const index of found?.allIndexes ?? []) {
    const { name } = index;
    if (name === search?.name && !gone.some(({ member }) => table.model.search?.members.includes(member)))
      claimed.add(name);
    // It would keep the values of deleted rows taken.
    const isSuperseded =
      table.softDelete &&
      index.isUnique &&
      index.isConstraint &&
      !index.isPrimary &&
      needed.some(
        (each) =>
          each.isUnique &&
          each.where === `${table.softDelete?.quoted} is null` &&
          areSameNames(columnsOf(each), columnsOf(index)),
      );
    const isOurs = isOwned(pair, name) || SEARCH_INDEX.test(name);
    const isAsked = needed.some((each) =>
      [each, widened(each)].some((form) => areSameNames(columnsOf(form), columnsOf(index))),
    );
    if (isLost(index) && !isOurs && !isAsked)
      (diff.manifest ? diff.losses : diff.mismatches).push(
        `${table.label} computes a column anew, which takes the index ${quotedName(name)} with it. Declare that index in the class, or drop it and make it again`,
      );
    if (!claimed.has(name) && (isOurs || isSuperseded || isLost(index))) diff.drop(pair, name);
  }

  return () => {
    const there: Pick<Wanted, 'keys' | 'where' | 'isUnique' | 'isPrimary'>[] = [
      ...(pair.found?.allIndexes ?? all.filter(({ isPrimary }) => isPrimary)),
    ];
    for (const wanted of all) {
      if (met.has(wanted) || there.some((index) => serves(index, wanted))) continue;
      // A join table that is there may have any key, or none. Only one that was dropped just now is made again.
      if (wanted.isPrimary && !table.type && (hasKey(there) || !hasKey(found?.allIndexes ?? []))) continue;
      if (wanted.isPrimary && hasKey(there))
        diff.mismatches.push(`${table.label} has the key (${namesIn(table.key)}), but ${table.quoted} has another`);
      else addIndex(diff, pair, widened(wanted));
      there.push(widened(wanted));
    }
    if (search && !claimed.has(search.name)) diff.add('tables', search.statement, found && BLOCKS_WRITES);
  };
}

const BLOCKS_WRITES =
  'Blocks writes to the table while it is built. For a large one, move it to a file that begins "-- no transaction", and add "concurrently".';

function addIndex(diff: Diff, pair: Pair, wanted: Wanted): void {
  const { table } = pair;
  const { keys, where, isUnique, isPrimary, isDeferrable, isPlain } = wanted;
  const list = keys
    .map(
      ({ column, ignoreCase, isDescending }) =>
        `${ignoreCase ? `lower(${quotedName(column)})` : quotedName(column)}${isDescending ? ' desc' : ''}`,
    )
    .join(', ');
  if (isUnique && (isPlain || isDeferrable)) {
    const name = diff.nameFor('constraint ', table, isPrimary ? [] : columnsOf(wanted), isPrimary ? 'pkey' : 'key');
    diff.alter(
      pair,
      `add ${name}${isPrimary ? 'primary key' : 'unique'} (${list})${isDeferrable ? ' deferrable initially deferred' : ''}`,
      LOCKS_ALL,
    );
    return;
  }
  const name = diff.nameFor('', table, columnsOf(wanted), 'idx');
  diff.add(
    'tables',
    `create ${isUnique ? 'unique ' : ''}index ${name}on ${table.quoted} (${list})${where === null ? '' : ` where ${where}`}`,
    pair.found && BLOCKS_WRITES,
  );
}
