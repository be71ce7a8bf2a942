import { present, zip } from '../../../core/language/invariants.js';
import type { CatalogConstraint, CatalogTable } from '../../database/schema/catalog.js';
import { deleteActionOf } from '../../database/schema/catalog.js';
import { camelCase, pascalCase } from '../../read/classes/casing.js';
import { pluralOf } from '../../read/classes/plurals.js';
import type { ClassDraft } from './drafts.js';
import { decorated } from './drafts.js';
import { classNameFor, memberNameFor } from './names.js';

export type FindClass = (key: CatalogConstraint) => ClassDraft | undefined;

export function foreignKeysOf({ constraints }: CatalogTable): CatalogConstraint[] {
  return constraints.filter(({ kind }) => kind === 'f');
}

/** Whether a table holds nothing but two foreign keys, each to the key of a table of its own schema. */
export function isJoinTable(table: CatalogTable, catalog: readonly CatalogTable[]): boolean {
  const keys = foreignKeysOf(table);
  const primaryOf = (name: string | undefined): string | undefined =>
    catalog
      .find((each) => each.schema === table.schema && each.name === name)
      ?.constraints.find(({ kind }) => kind === 'p')
      ?.columns.join();
  const isReferredTo = catalog
    .flatMap(foreignKeysOf)
    .some(({ target }) => target?.join() === `${table.schema},${table.name}`);
  return (
    keys.length === 2 &&
    !table.hasRowSecurity &&
    !isReferredTo &&
    keys.every(
      ({ target, references }) => target?.[0] === table.schema && primaryOf(target[1]) === references.join(),
    ) &&
    keys
      .flatMap(({ columns }) => columns)
      .sort()
      .join() ===
      table.columns
        .map(({ name }) => name)
        .sort()
        .join()
  );
}

/** Adds both sides of a foreign key. It gives the reason if it cannot. */
export function addForeignKey(
  owner: ClassDraft,
  key: CatalogConstraint,
  target: ClassDraft | undefined,
): string | undefined {
  const by = key.columns.flatMap((name) => owner.members.get(name) ?? []);
  const references = key.references.flatMap((name) => target?.members.get(name) ?? []);
  if (!target) return 'this foreign key leads to a table that has no class';
  const isAlike = ([own, theirs]: readonly [string, string]): boolean =>
    owner.types.get(own) === target.types.get(theirs) &&
    !owner.table.columns.some(({ name, isList }) => name === own && isList);
  if (!zip(key.columns, key.references).every(isAlike)) return 'the ends of this foreign key have different types';
  const stem = by.length === 1 ? /^(.+)Id$/.exec(present(by[0]))?.[1] : undefined;
  const isOwnKey = key.columns.join() === owner.key.join();
  const name = owner.names.take([
    ...(stem && !isOwnKey ? [stem] : []),
    ...(by.length === 1 && !stem && !isOwnKey ? [] : [camelCase(target.name)]),
    `${stem ?? by[0]}${target.name}`,
  ]);
  const isOneToOne = owner.table.indexes.some(
    ({ isUnique, columns }) => isUnique && columns.toSorted().join() === key.columns.toSorted().join(),
  );
  const back = isOneToOne ? camelCase(owner.name) : pluralOf(camelCase(owner.name));
  const isOneOfSeveral =
    foreignKeysOf(owner.table).filter((other) => other.target?.join() === key.target?.join()).length > 1;
  const inverse = target.names.take([...(isOneOfSeveral ? [] : [back]), `${back}By${pascalCase(name)}`]);

  // To clear what is required fails, and so restricts.
  const canClear = owner.table.columns.some((column) => key.columns.includes(column.name) && column.isNullable);
  const onDelete = key.onDelete === 'n' && !canClear ? 'restrict' : deleteActionOf(key);
  const options = {
    by: by.length === 1 ? by[0] : by,
    references: key.references.join() === target.key.join() ? undefined : references,
    onDelete: onDelete === 'restrict' ? undefined : onDelete,
    index: isOneToOne || isIndexed(owner.table, key.columns) ? undefined : false,
  };
  // Optional whatever the column is, so that a rule on the target gives null and no error.
  owner.lines.push(`${decorated(owner, 'Relation', options)}${name}?: Ref<${target.name}>;`);
  target.lines.push(
    `${decorated(target, 'Relation', { inverse: name })}${inverse}${isOneToOne ? '?: Ref' : '!: Many'}<${owner.name}>;`,
  );
  owner.uses.add('Ref');
  target.uses.add(isOneToOne ? 'Ref' : 'Many');
  owner.related.add(target);
  target.related.add(owner);
  return undefined;
}

/** Adds a `Many` to each side of a join table. False if a side has no class. */
export function addManyToMany(join: CatalogTable, find: FindClass): boolean {
  const sides = foreignKeysOf(join).flatMap((key) => {
    const draft = find(key);
    return draft ? { draft, columns: key.columns } : [];
  });
  const [a, b] = sides;
  if (!a || !b) return false;
  for (const [from, to] of [
    [a, b],
    [b, a],
  ] as const) {
    const plural = pluralOf(camelCase(to.draft.name));
    const byColumn = pluralOf(memberNameFor(to.columns.join('_')).replace(/(?<=.)Id$/, ''));
    const name = from.draft.names.take([
      ...(a.draft === b.draft ? [byColumn] : [plural]),
      `${plural}By${classNameFor(join.name)}`,
    ]);
    const through = {
      schema: join.isVisible ? undefined : join.schema,
      table: join.name,
      from: from.columns.length === 1 ? from.columns[0] : from.columns,
      to: to.columns.length === 1 ? to.columns[0] : to.columns,
    };
    from.draft.lines.push(
      `${decorated(from.draft, 'Relation', { through, index: isIndexed(join, from.columns) ? undefined : false })}${name}!: Many<${to.draft.name}>;`,
    );
    from.draft.uses.add('Many');
    from.draft.related.add(to.draft);
  }
  return true;
}

function isIndexed({ indexes }: CatalogTable, columns: readonly string[]): boolean {
  return indexes.some((index) => columns.every((name, place) => index.columns[place] === name));
}
