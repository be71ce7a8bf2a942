import type { CatalogTable } from '../../database/schema/catalog.js';
import { familyOf } from '../../database/schema/verify.js';
import { camelCase, pascalCase, snakeCase } from '../../read/classes/casing.js';
import { pluralOf, singularOf } from '../../read/classes/plurals.js';
import { Fault } from '../status.js';
import { addColumn } from './columns.js';
import type { ClassDraft } from './drafts.js';
import { spelled } from './drafts.js';
import { classNameFor, Names } from './names.js';
import type { FindClass } from './relations.js';
import { addForeignKey, addManyToMany, foreignKeysOf, isJoinTable } from './relations.js';

/** A first model, and what to tell its owner. */
export interface Scaffold {
  readonly files: Readonly<Record<string, string>>;
  readonly notes: readonly string[];
  readonly example: string;
}

const OF_MAIN = ['Decimal', 'ID', 'Int', 'Json', 'LocalDate', 'Ref'];
const OF_DATABASE = ['Column', 'Crud', 'Many', 'Relation', 'Table'];
const SCALARS = ['String', 'Boolean', 'Float', 'BigInt', 'DateTime', ...OF_MAIN];
const RESERVED_TYPES = [
  ...[...SCALARS, ...OF_DATABASE, ...SCALARS.flatMap((name) => [`${name}Filter`, `${name}ListFilter`])],
  ...[
    'Query',
    'Mutation',
    'Subscription',
    'PageInfo',
    'SortDirection',
    'Anyone',
    'Restrict',
    'Date',
    'Object',
    'Symbol',
    'Array',
    'Promise',
    'TypeError',
    'OutsideProduction',
  ],
];
const GENERATED = ['', 'Where', 'ListWhere', 'Order', 'Connection', 'Edge', 'Key'];

const GUARD = `import type { Authorizer } from 'graphql-model-builder';

// So that this compiles without Node's types.
declare const process: { env: Record<string, string | undefined> };

/** Admits everybody, but only outside production. Replace it with your own check before you deploy. */
export class OutsideProduction implements Authorizer {
  allow() {
    return process.env.NODE_ENV !== 'production';
  }
}
`;

/** A class for each table and view, with its relations and a read-only `@Crud`. */
export function scaffold(catalog: readonly CatalogTable[]): Scaffold {
  const skipped: string[] = [];
  const skip = (what: string, why: string): number => skipped.push(`  ${JSON.stringify(what)}: ${why}`);
  const typeNames = new Names(RESERVED_TYPES);
  const joins = catalog.filter((table) => isJoinTable(table, catalog));
  const drafts = catalog
    .filter((table) => !joins.includes(table))
    .flatMap((table) => {
      const key = keyOf(table);
      if (!key) skip(table.name, 'it has no primary key, and no required unique column or id to serve as one');
      return key ? draftOf(table, key, typeNames) : [];
    });
  if (drafts.length === 0) throw new Fault(['The database has no table to write a class for.', ...skipped].join('\n'));

  for (const draft of drafts) {
    for (const column of draft.table.columns)
      if (!addColumn(draft, column, typeNames))
        skip(`${draft.table.name}.${column.name}`, `no member can hold the type ${JSON.stringify(column.type)}`);
  }
  const find: FindClass = ({ target }) =>
    drafts.find(({ table }) => table.schema === target?.[0] && table.name === target[1]);
  for (const draft of drafts) {
    for (const key of foreignKeysOf(draft.table))
      if (!addForeignKey(draft, key, find(key))) skip(key.name, 'this foreign key has an end that was left out');
  }
  for (const join of joins) if (!addManyToMany(join, find)) skip(join.name, 'it joins a table that was left out');

  return {
    files: {
      'outside-production.ts': GUARD,
      ...Object.fromEntries(drafts.map((draft) => [`${draft.file}.ts`, sourceOf(draft)])),
    },
    notes: [
      '\nThe authorizer admits everybody, but only outside production, and each class has @Restrict(Anyone): every column can be read.',
      ...(skipped.length > 0 ? ['\nLeft out:', ...skipped] : []),
    ],
    example: `{ ${pluralOf(camelCase(drafts[0]?.name ?? ''))} { totalCount } }`,
  };
}

function keyOf({ constraints, indexes, columns, isView }: CatalogTable): readonly string[] | undefined {
  const fits = (names: readonly string[]): boolean =>
    names.every((name) =>
      columns.some(
        (column) =>
          column.name === name &&
          (isView || !column.isNullable) &&
          !column.isList &&
          !['json', undefined].includes(familyOf(column)),
      ),
    );
  const candidates = [
    ...constraints.filter(({ kind }) => kind === 'p'),
    ...indexes.filter(({ isUnique }) => isUnique),
    ...(isView ? [{ columns: ['id'] }] : []),
  ];
  return candidates.map((each) => each.columns).find(fits);
}

function draftOf(table: CatalogTable, key: readonly string[], typeNames: Names): ClassDraft {
  const plain = singularOf(classNameFor(table.name));
  const name = typeNames.take(
    [plain, ...(table.isVisible ? [] : [classNameFor(table.schema) + plain]), `${plain}Row`],
    (each) => [...GENERATED.map((suffix) => each + suffix), pascalCase(pluralOf(each))],
  );
  const names = new Names(['constructor', 'then', 'isNull', 'AND', 'OR', 'NOT']);
  return {
    table,
    name,
    file: snakeCase(name).replaceAll('_', '-'),
    names,
    members: new Map(),
    key,
    lines: [],
    types: [],
    uses: new Set(['Crud', 'Table']),
    related: new Set(),
  };
}

function sourceOf(draft: ClassDraft): string {
  const { table, name, key, members, uses } = draft;
  const membersOf = (columns: readonly string[]): string[] => columns.flatMap((column) => members.get(column) ?? []);
  const unique = table.indexes.filter(
    ({ isUnique, columns }) =>
      isUnique && columns.join() !== key.join() && columns.every((column) => members.has(column)),
  );
  const options = spelled({
    name: snakeCase(name) === table.name ? undefined : table.name,
    schema: table.isVisible ? undefined : table.schema,
    key: membersOf(key).join() === 'id' ? undefined : membersOf(key),
    unique: unique.length > 0 ? unique.map(({ columns }) => membersOf(columns)) : undefined,
  });
  const imported = (names: readonly string[], isType: (name: string) => boolean): string[] =>
    names.filter((each) => uses.has(each)).map((each) => (isType(each) ? `type ${each}` : each));
  return [
    `import { ${['Anyone', ...imported(OF_MAIN, () => true), 'Restrict'].join(', ')} } from 'graphql-model-builder';`,
    `import { ${imported(OF_DATABASE, (each) => each === 'Many').join(', ')} } from 'graphql-model-builder/database';`,
    ...[...draft.related]
      .filter((other) => other !== draft)
      .map((other) => `import type { ${other.name} } from './${other.file}.js';`)
      .sort(),
    ...draft.types.map((type) => `\n${type}`),
    `\n@Table${options && `(${options})`}`,
    '@Restrict(Anyone)',
    "@Crud({ operations: ['read'] })",
    `export class ${name} {`,
    ...draft.lines.map((line) => `  ${line}`),
    '}\n',
  ].join('\n');
}
