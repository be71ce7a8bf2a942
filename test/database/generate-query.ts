// Makes up queries of made-up tables. It imports nothing of the product. A new way to read is one more entry in a list here.
// No model of its answer is needed, since the answers in two worlds are compared.

import { generateCondition, KINDS } from './generate.js';

function literalOf(value, key) {
  if (Array.isArray(value)) return `[${value.map((item) => literalOf(item, key))}]`;
  if (value instanceof Date || typeof value === 'bigint') return JSON.stringify(value.toJSON?.() ?? String(value));
  if (typeof value !== 'object') return key === 'size' ? value : JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([name, item]) => `${name}: ${literalOf(item, name in KINDS ? name : key)}`)
    .join(', ')} }`;
}

/** Members with a rule are chosen more often. */
export function sortTerm(table, { chance, pick }) {
  const sortable = table.columns.filter(({ isHidden, name }) => !isHidden && name !== 'tags');
  const restricted = sortable.filter(({ isRestricted }) => isRestricted);
  return `{ ${pick(restricted.length > 0 && chance(40) ? restricted : sortable).name}: ${pick(['ASC', 'DESC'])} }`;
}

/** Each gives an argument of a connection, or false. */
const ARGUMENTS = [
  (table, random) => random.chance(60) && `where: ${literalOf(generateCondition(table, random, 2, true))}`,
  (table, random) => `orderBy: [${random.times(0, 2, () => sortTerm(table, random))}]`,
  (_, { chance, pick }) => chance(60) && `${pick(['first', 'last'])}: ${pick([0, 1, 2, 3])}`,
  (_, { chance }) => chance(20) && 'offset: 1',
];

/** Each gives a selection of a connection, or false. */
const SELECTIONS = [
  (_, { chance }) => chance(60) && 'totalCount',
  () => 'pageInfo { hasNextPage hasPreviousPage endCursor }',
  (table, random, depth) => `nodes ${row(table, random, depth)}`,
];

const rootPage = (table, random) =>
  `query ($cursor: String) { page: all${table.name} ${page(table, random, 2, `${random.pick(['after', 'before'])}: $cursor`)} }`;

/** A connection that is named `page` takes `$cursor`. */
const QUERIES = [
  rootPage,
  rootPage,
  (table, random) => `{ all${table.name}ById(ids: [1, 2, 3, 4, 5, 6]) ${row(table, random, 2)} }`,
  (table, random) => `{ ${table.name.toLowerCase()}(id: ${random.pick([1, 2, 3])}) ${row(table, random, 2)} }`,
];

function row(table, random, depth) {
  const shown = table.columns.filter(({ isHidden }) => !isHidden && random.chance(40)).map(({ name }) => name);
  const related = random
    .times(depth > 0 ? 1 : 0, depth > 0 ? 2 : 0, () => random.pick(table.relations))
    .map(({ kind, name, target }, n) => `a${n}: ${name} ${(kind === 'ref' ? row : page)(target, random, depth - 1)}`);
  return `{ id ${[...shown, ...related].join(' ')} }`;
}

function page(table, random, depth, cursor = '') {
  const made = (makers) => makers.flatMap((make) => make(table, random, depth) || []).join(' ');
  return `(${made(ARGUMENTS)} ${cursor}) { ${made(SELECTIONS)} }`;
}

export const generateQuery = (tables, random) => random.pick(QUERIES)(random.pick(tables), random);
