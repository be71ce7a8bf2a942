import { LEDGER } from '../../database/migrations/ledger.js';
import type { CatalogTable } from '../../database/schema/catalog.js';
import { familyOf } from '../../database/schema/verify.js';
import { camelCase, pascalCase, snakeCase } from '../../read/classes/casing.js';
import { pluralOf, singularOf } from '../../read/classes/plurals.js';
import { Fault } from '../status.js';
import { addColumn, Enums } from './columns.js';
import type { ClassDraft } from './drafts.js';
import { docComment, spelled } from './drafts.js';
import { classNameFor, Names } from './names.js';
import type { FindClass } from './relations.js';
import { addForeignKey, addManyToMany, foreignKeysOf, isJoinTable } from './relations.js';
import { tableOptionsOf } from './table-options.js';

/** A first model, and what to tell its owner. */
export interface Scaffold {
  readonly files: Readonly<Record<string, string>>;
  readonly notes: readonly string[];
  readonly example: string;
}

const OF_MAIN = ['Decimal', 'ID', 'Int', 'Json', 'LocalDate', 'Ref'];
const OF_DATABASE = ['Column', 'Crud', 'Many', 'Relation', 'Table', 'View'];
const SCALARS = ['String', 'Boolean', 'Float', 'BigInt', 'DateTime', 'Bytes', ...OF_MAIN];
const RESERVED_TYPES = [
  ...[...SCALARS, ...OF_DATABASE, ...SCALARS.flatMap((name) => [`${name}Filter`, `${name}ListFilter`])],
  ...[
    'Query',
    'Mutation',
    'Subscription',
    'PageInfo',
    'SortDirection',
    'RelationCountOrder',
    'Uint8Array',
    'Enums',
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
export function scaffold(all: readonly CatalogTable[]): Scaffold {
  const skipped: string[] = [];
  const skip = ({ schema }: CatalogTable, what: string, why: string): void =>
    void skipped.push(`  ${JSON.stringify(`${schema}.${what}`)}: ${why}`);
  const catalog = all.filter((table) => {
    if (table.isBorrowed) skip(table, table.name, 'it is temporary, or belongs to an extension');
    else if (table.columns.length === 0) skip(table, table.name, 'it has no column');
    else return table.name !== LEDGER;
    return false;
  });
  const typeNames = new Names(RESERVED_TYPES);
  const joins = catalog.filter((table) => isJoinTable(table, catalog));
  const drafts = catalog
    .filter((table) => !joins.includes(table))
    .map((table) => draftOf(table, keyOf(table) ?? [], typeNames));
  if (drafts.length === 0) throw new Fault(['The database has no table to write a class for.', ...skipped].join('\n'));

  const find: FindClass = ({ target }) =>
    drafts.find(({ table }) => table.schema === target?.[0] && table.name === target[1]);
  const linked = new Set(
    catalog.flatMap((table) =>
      foreignKeysOf(table).flatMap(({ columns, target, references }) => [
        ...columns.map((name) => JSON.stringify([table.schema, table.name, name])),
        ...references.map((name) => JSON.stringify([...(target ?? []), name])),
      ]),
    ),
  );
  const enums = new Enums(typeNames);
  for (const draft of drafts) {
    const { schema, name, columns } = draft.table;
    for (const column of columns)
      addColumn(draft, column, linked.has(JSON.stringify([schema, name, column.name])), enums);
  }
  for (const draft of drafts) {
    for (const key of foreignKeysOf(draft.table)) {
      const fault = addForeignKey(draft, key, find(key));
      if (fault) skip(draft.table, key.name, fault);
    }
  }
  for (const join of joins) if (!addManyToMany(join, find)) skip(join, join.name, 'it joins a table that was left out');

  const classes = drafts.map((draft) => [
    `${draft.file}.ts`,
    sourceOf(
      draft,
      tableOptionsOf(draft, (what, why) => skip(draft.table, what, why)),
    ),
  ]);
  const secured = catalog
    .filter(({ hasRowSecurity }) => hasRowSecurity)
    .map(({ schema, name }) => `  ${JSON.stringify(`${schema}.${name}`)}`);
  return {
    files: {
      'outside-production.ts': GUARD,
      ...(enums.declarations.length > 0 && { 'enums.ts': enums.declarations.join('\n') }),
      ...Object.fromEntries(classes),
    },
    notes: [
      '\nThe authorizer admits everybody, but only outside production, and each class has @Restrict(Anyone): every column can be read.',
      ...(secured.length > 0
        ? [
            "\nThese tables have row-level security, which does not bind an owner's connection. Write their policies as rules:",
            ...secured,
          ]
        : []),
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
          !['json', 'bytes'].includes(familyOf(column) ?? ''),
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
    types: new Map(),
    enums: new Set(),
    uses: new Set(['Crud', table.isView ? 'View' : 'Table']),
    related: new Set(),
  };
}

function sourceOf(draft: ClassDraft, settings: object): string {
  const { table, name, uses, enums } = draft;
  const options = spelled(settings);
  const imported = (names: readonly string[], isType: (name: string) => boolean): string[] =>
    names.filter((each) => uses.has(each)).map((each) => (isType(each) ? `type ${each}` : each));
  return [
    `import { ${['Anyone', ...imported(OF_MAIN, () => true), 'Restrict'].join(', ')} } from 'graphql-model-builder';`,
    `import { ${imported(OF_DATABASE, (each) => each === 'Many').join(', ')} } from 'graphql-model-builder/database';`,
    ...[...draft.related]
      .filter((other) => other !== draft)
      .map((other) => `import type { ${other.name} } from './${other.file}.js';`)
      .sort(),
    ...(enums.size > 0 ? [`import type { ${[...enums].sort().join(', ')} } from './enums.js';`] : []),
    '',
    ...docComment(table.comment?.startsWith('graphql-model-builder ') ? null : table.comment),
    `@${table.isView ? 'View' : 'Table'}${options && `(${options})`}`,
    '@Restrict(Anyone)',
    "@Crud({ operations: ['read'] })",
    `export class ${name} {`,
    ...draft.lines.map((line) => `  ${line}`),
    '}\n',
  ].join('\n');
}
