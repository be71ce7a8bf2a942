// Makes up queries of made-up tables. It imports nothing of the product. A new way to read is one more entry in a list here.
// No model of its answer is needed, since the answers in two worlds are compared.

import { generateCondition, isSortable, KINDS, viewOf } from './generate.js';

function literalOf(value, key) {
  if (Array.isArray(value)) return `[${value.map((item) => literalOf(item, key))}]`;
  if (value instanceof Date || typeof value === 'bigint') return JSON.stringify(value.toJSON?.() ?? String(value));
  if (value === null) return 'null';
  if (typeof value !== 'object') return key === 'size' ? value : JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([name, item]) => `${name}: ${literalOf(item, name in KINDS ? name : key)}`)
    .join(', ')} }`;
}

/** Members with a rule are chosen more often. */
export function sortTerm(table, random, depth = 2) {
  const { chance, pick } = random;
  if (depth > 0 && chance(35)) {
    const { kind, name, target } = pick(table.relations);
    return `{ ${name}: ${kind === 'ref' ? sortTerm(target, random, depth - 1) : `{ count: ${pick(['ASC', 'DESC'])} }`} }`;
  }
  const sortable = table.columns.filter(isSortable);
  const restricted = sortable.filter(({ isRestricted }) => isRestricted);
  return `{ ${pick(restricted.length > 0 && chance(40) ? restricted : sortable).name}: ${pick(['ASC', 'DESC'])} }`;
}

const filter = (table, random) => `where: ${literalOf(generateCondition(table, random, 2, true))}`;

const among = (table, names) =>
  table.columns.filter(({ name, isHidden }) => !isHidden && names.includes(name)).map(({ name }) => name);

/** Floats are not summed, since the last digit depends on the order of the rows. */
function measures(table) {
  const [exact, others] = [among(table, ['count', 'huge', 'price']), among(table, ['text', 'ratio', 'moment', 'day'])];
  return `count sum { ${exact} } avg { ${exact} } min { ${exact} ${others} } max { ${exact} ${others} }`;
}

function grouped(table, random) {
  const { chance, pick, times } = random;
  const refs = table.relations.filter(({ kind }) => kind === 'ref').map(({ name }) => name);
  const members = [...table.columns.filter(isSortable).map(({ name }) => name), ...refs.map((name) => `${name}Id`)];
  const by = [...new Set(times(1, 2, () => pick(members)))].map(
    (name) => `{ ${name}: ${/moment|day/.test(name) ? pick(['VALUE', 'DAY', 'YEAR']) : 'VALUE'} }`,
  );
  const order = times(0, 2, () => pick(['{ count: DESC }', '{ sum: { count: ASC } }', '{ max: { count: DESC } }']));
  const args = `by: [${by}], orderBy: [${order}] ${chance(40) ? filter(table, random) : ''} ${chance(30) ? 'first: 2' : ''}`;
  return `{ all${table.name}Grouped(${args}) { key { ${members} ${refs.map((name) => `${name} { id }`)} } ${measures(table)} } }`;
}

const aggregate = (field, table, random) =>
  `${field}Aggregate${random.chance(50) ? `(${filter(table, random)})` : ''} { ${measures(table)} }`;

const whole = (table, random) => `{ ${aggregate(`all${table.name}`, table, random)} }`;

/** Each gives an argument of a connection, or false. */
const ARGUMENTS = [
  (table, random) => random.chance(60) && filter(table, random),
  ({ isSearched }, { chance, pick }) => isSearched && chance(40) && `search: "${pick(['a', 'a or ab', '-ab'])}"`,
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
  rootPage,
  grouped,
  whole,
  (table, random) => `{ all${table.name}ById(ids: [1, 2, 3, 4, 5, 6]) ${row(table, random, 2)} }`,
  (table, random) => `{ ${table.name.toLowerCase()}(id: ${random.pick([1, 2, 3])}) ${row(table, random, 2)} }`,
];

function row(table, random, depth) {
  const shown = table.columns.filter(({ isHidden }) => !isHidden && random.chance(40)).map(({ name }) => name);
  const related = random
    .times(depth > 0 ? 1 : 0, depth > 0 ? 2 : 0, () => random.pick(table.relations))
    .map(({ kind, name, target }, n) =>
      kind !== 'ref' && random.chance(25)
        ? `a${n}: ${aggregate(name, target, random)}`
        : `a${n}: ${name} ${(kind === 'ref' ? row : page)(target, random, depth - 1)}`,
    );
  return `{ id ${[...shown, ...related].join(' ')} }`;
}

function page(table, random, depth, cursor = '') {
  const made = (makers) => makers.flatMap((make) => make(table, random, depth) || []).join(' ');
  return `(${made(ARGUMENTS)} ${cursor}) { ${made(SELECTIONS)} }`;
}

export const generateQuery = (tables, random) =>
  random.chance(12)
    ? random.pick([rootPage, grouped, whole])(viewOf(tables), random)
    : random.pick(QUERIES)(random.pick(tables), random);
