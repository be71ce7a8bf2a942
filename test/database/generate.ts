// Makes up tables, rows, conditions and rules, and says what a condition means. It imports nothing of the product.

export const KINDS = {
  text: { type: 'string', values: ['', 'a', 'ab', 'AB', 'a%', 'a_', 'b\\', "it's", 'Ü', 'ü'], isText: true },
  count: { type: 'Int', values: [-1, 0, 2, 10] },
  ratio: { type: 'number', values: [-0.5, 0.1, 2, 1e21] },
  huge: { type: 'bigint', values: [0n, 9007199254740992n, 9007199254740993n] },
  price: { type: 'Decimal', values: ['-1.5', '9.99', '10.00', '10.000000000000000001'] },
  flag: { type: 'boolean', values: [true, false], isUnordered: true },
  moment: { type: 'Date', values: [new Date(0), new Date(1), new Date(2e12)] },
  day: { type: 'LocalDate', values: ['2029-12-31', '2030-01-01'] },
  size: { type: 'Size', values: ['small', 'large'], isUnordered: true },
  tags: { type: 'string[]', values: [[], ['a'], ['a', 'b']] },
  data: {
    type: 'Json',
    values: [{}, { a: 1 }, { a: 1, b: { c: [1, 2] } }, { a: null, b: {} }, [], ['a', [1]], [{ a: 1, b: 2 }], 1],
    parts: [
      {},
      { a: 1 },
      { a: null },
      { b: {} },
      { b: { c: [2, 2] } },
      { b: { c: 2 } },
      [],
      ['a'],
      [1],
      [[1]],
      [{ a: 1 }],
    ],
  },
};

export const isSortable = ({ name, isHidden }) => !isHidden && name !== 'tags' && name !== 'data';

export function generateTables({ chance, pick, times }) {
  const tables = times(3, 4, (n) => ({ name: `T${n}`, relations: [], isSoft: chance(60) }));
  for (const table of tables) {
    table.columns = Object.keys(KINDS)
      .filter((kind) => kind === 'count' || chance(60))
      .map((name) => ({
        name,
        isNullable: chance(50),
        isHidden: name !== 'count' && chance(25),
        isIndexed: chance(50),
      }))
      .map((column) => ({ ...column, isRestricted: !column.isHidden && chance(35) }));
    const text = table.columns.find(({ name }) => name === 'text');
    if (text && chance(50)) Object.assign(text, { isHidden: false, isRestricted: false });
    table.isSearched = text !== undefined && !text.isHidden && !text.isRestricted;
    times(1, 2, (n) => {
      const target = pick(tables);
      const [name, inverse] = [`ref${n}`, `of${table.name}x${n}`];
      table.relations.push({ kind: 'ref', name, target });
      target.relations.push({ kind: 'back', name: inverse, target: table, inverse: name });
    });
  }
  tables[0].relations.push({ kind: 'link', name: 'links', target: tables[1], side: 0 });
  tables[1].relations.push({ kind: 'link', name: 'links', target: tables[0], side: 1 });
  return tables;
}

/** A view of the first table, whose rules follow that table's. It has no key if that table is deleted softly. */
export const viewOf = ([first]) => ({
  name: 'V0',
  hasKey: !first.isSoft,
  columns: [{ name: 'count', isRestricted: true }],
  relations: [{ kind: 'ref', name: 'row', target: first }],
});

export function sourceOf(tables, schema) {
  const member = ({ kind, name, target, inverse }) =>
    kind === 'ref'
      ? `${name}?: Ref<${target.name}>;`
      : `@Relation({ inverse: '${inverse ?? 'links'}', aggregate: true }) ${name}!: Many<${target.name}>;`;
  const ruleOn = (name) => `@Restrict({ create: (env) => where(env.context.rules['${name}']) })`;
  const property = (table, { name, isHidden, isIndexed, isNullable, isRestricted }) =>
    [
      isHidden && '@GraphQLIgnore',
      isIndexed && '@Column({ index: true })',
      isRestricted && ruleOn(`${table}.${name}`),
      `${name}${isNullable ? '?' : '!'}: ${KINDS[name].type};`,
    ]
      .filter(Boolean)
      .join(' ');
  const classes = tables.map(
    ({
      name,
      columns,
      relations,
      isSoft,
      isSearched,
    }) => `@Table({ schema: '${schema}'${isSoft ? ", softDelete: 'deletedAt'" : ''}${isSearched ? ", search: ['text']" : ''} })
@Crud({ operations: ['read', 'aggregate'], plural: 'all${name}' })
${ruleOn(name)}
export class ${name} {
  id!: Int;
  ${isSoft ? 'deletedAt?: Date;' : ''}
  ${columns.map((column) => property(name, column)).join('\n  ')}
  ${relations.map(member).join('\n  ')}
  @Query static given${name}(context: Context<{ rows: unknown }>): ${name}[] { return context.rows.${name}; }
}`,
  );
  return `import { AllowAll, GraphQLIgnore, Query, Restrict, where } from 'graphql-model-builder';
import type { Context, Decimal, Int, Json, LocalDate, Ref } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table, View } from 'graphql-model-builder/database';
export class Open extends AllowAll {}
type Size = 'small' | 'large';
${classes.join('\n')}
const asInT0 = (name) => ({ create: (env) => where({ row: { AND: [env.context.rules[name] ?? true] } }) });
@View({ schema: '${schema}', key: [${viewOf(tables).hasKey ? "'id'" : ''}], sql: 'select id, count, id as row_id from ${schema}.t0' })
@Crud({ operations: ['read', 'aggregate'], plural: 'allV0' }) @Restrict(asInT0('T0'))
export class V0 { id!: Int; @Restrict(asInT0('T0.count')) count?: Int; row?: Ref<T0>; }`;
}

export const valueFor = ({ name, isNullable }, { chance, pick }) =>
  isNullable && chance(25) ? null : pick(KINDS[name].values);

/** Rows by table, which hold their related rows too, and `links` between the first two tables. */
export function generateRows(tables, random, percentDeleted = 25) {
  const rows = Object.fromEntries(
    tables.map(({ name, columns, isSoft }) => [
      name,
      random.times(6, 9, (n) => ({
        id: n + 1,
        ...(isSoft && { deletedAt: random.chance(percentDeleted) ? new Date(0) : null }),
        ...Object.fromEntries(columns.map((column) => [column.name, valueFor(column, random)])),
      })),
    ]),
  );
  const links = rows.T0.flatMap((a) => rows.T1.flatMap((b) => (random.chance(20) ? [[a, b]] : [])));
  for (const kinds of [['ref'], ['back', 'link']]) {
    for (const table of tables) {
      for (const { kind, name, target, inverse, side } of table.relations.filter((each) => kinds.includes(each.kind))) {
        for (const row of rows[table.name]) {
          if (kind === 'ref') {
            row[name] = random.chance(20) ? null : random.pick(rows[target.name]);
            row[`${name}Id`] = row[name]?.id ?? null;
          } else
            row[name] =
              kind === 'back'
                ? rows[target.name].filter((other) => other[inverse] === row)
                : links.filter((link) => link[side] === row).map((link) => link[1 - side]);
        }
      }
    }
  }
  return { rows, links };
}

/** With `forClient`, over visible members only, and with each operator spelled out. */
export function generateCondition(table, random, depth, forClient = false) {
  const { chance, pick, times } = random;
  const inner = (on) => generateCondition(on, random, depth - 1, forClient);
  const choice = depth > 0 ? pick(['column', 'column', 'AND', 'OR', 'OR', 'NOT', 'relation', 'relation']) : 'column';
  if (choice === 'AND' || choice === 'OR') return { [choice]: times(chance(10) ? 0 : 2, 3, () => inner(table)) };
  if (choice === 'NOT') return { NOT: inner(table) };
  if (choice === 'relation') {
    const { kind, name, target } = pick(table.relations);
    if (kind !== 'ref') return { [name]: { [pick(['some', 'every', 'none'])]: inner(target) } };
    return { [name]: chance(30) ? { isNull: chance(50) } : inner(target) };
  }
  const { name } = pick(table.columns.filter(({ isHidden }) => !(forClient && isHidden)));
  const { values, isText, isUnordered } = KINDS[name];
  if (chance(12)) return { [name]: { isNull: chance(50) } };
  if (name === 'tags') return { tags: { has: pick(['a', 'b']) } };
  if (name === 'data')
    return {
      data: chance(30) ? { hasKey: pick(['a', 'b', 'length', 'toString']) } : { contains: pick(KINDS.data.parts) },
    };
  if (!forClient && chance(15)) return { [name]: pick(values) };
  const operator = pick([
    'equals',
    'not',
    'in',
    'notIn',
    ...(isUnordered ? [] : ['lt', 'lte', 'gt', 'gte']),
    ...(isText ? ['contains', 'startsWith', 'endsWith'] : []),
  ]);
  const operand = /^(?:in|notIn)$/.test(operator) ? times(0, 3, () => pick(values)) : pick(values);
  return {
    [name]: { [operator]: operand, ...(isText && !/^[lg]t/.test(operator) && chance(40) && { ignoreCase: true }) },
  };
}

/** A rule for each table, and as `T0.text` for each restricted member. Some delegate to a related table's rule, or to one that is nearly the same. */
export function generateRules(tables, random) {
  const rules = {};
  for (const table of tables) {
    const own = { OR: [generateCondition(table, random, 2), generateCondition(table, random, 1)] };
    const related = table.relations.filter(({ kind, target }) => kind !== 'link' && rules[target.name]);
    rules[table.name] = own;
    if (related.length === 0 || random.chance(50)) continue;
    const { kind, name, target } = random.pick(related);
    const theirs = random.pick([
      rules[target.name],
      rules[target.name],
      { OR: [generateCondition(target, random, 0), generateCondition(target, random, 0)] },
    ]);
    const delegated = { [name]: kind === 'ref' ? theirs : { some: theirs } };
    rules[table.name] = random.chance(50) ? delegated : { AND: [delegated, own] };
  }
  for (const table of tables)
    for (const { name } of table.columns.filter(({ isRestricted }) => isRestricted))
      rules[`${table.name}.${name}`] = {
        OR: [generateCondition(table, random, 2), generateCondition(table, random, 0)],
      };
  return rules;
}

const and = (truths) => (truths.includes(false) ? false : truths.includes(null) ? null : true);
export const isLive = (row) => !row?.deletedAt;
const not = (truth) => (truth === null ? null : !truth);

function holds(value, part) {
  if (Array.isArray(part)) return Array.isArray(value) && part.every((each) => value.some((item) => holds(item, each)));
  if (part?.constructor !== Object) return value === part;
  return value?.constructor === Object && Object.keys(part).every((key) => holds(value[key], part[key]));
}

/** True, false, or null for unknown. As to a rule, a deleted row is absent from each relation. */
export function truthOf(table, condition, row) {
  return and(
    Object.entries(condition).map(([key, given]) => {
      if (key === 'AND') return and(given.map((part) => truthOf(table, part, row)));
      if (key === 'OR') return not(and(given.map((part) => not(truthOf(table, part, row)))));
      if (key === 'NOT') return not(truthOf(table, given, row));
      const value = Array.isArray(row[key]) ? row[key].filter(isLive) : isLive(row[key]) ? row[key] : null;
      if (given.isNull !== undefined) return (value === null) === given.isNull;
      const relation = table.relations.find(({ name }) => name === key);
      if (relation?.kind === 'ref') return value !== null && truthOf(relation.target, given, value) === true;
      const [[operator, operand]] =
        Object.getPrototypeOf(given) === Object.prototype ? Object.entries(given) : [['equals', given]];
      if (relation) {
        const count = value.filter((other) => truthOf(relation.target, operand, other) === true).length;
        return { some: count > 0, none: count === 0, every: count === value.length }[operator];
      }
      if (key === 'data') {
        if (value === null) return null;
        if (operator === 'hasKey') return value.constructor === Object && Object.hasOwn(value, operand);
        return holds(value, operand);
      }
      if (Array.isArray(operand) && operand.length === 0) return operator === 'notIn';
      if (value === null) return null;
      // Each kind's values are listed in their order, but for text.
      const rank = (each) =>
        key !== 'text' ? KINDS[key].values.indexOf(each) : given.ignoreCase ? each.toLowerCase() : each;
      const isAmong = () => [operand].flat().some((each) => rank(each) === rank(value));
      const [a, b] = [() => rank(value), () => rank(operand)];
      return {
        has: () => value.includes(operand),
        equals: isAmong,
        in: isAmong,
        not: () => !isAmong(),
        notIn: () => !isAmong(),
        lt: () => a() < b(),
        lte: () => a() <= b(),
        gt: () => a() > b(),
        gte: () => a() >= b(),
        contains: () => a().includes(b()),
        startsWith: () => a().startsWith(b()),
        endsWith: () => a().endsWith(b()),
      }[operator]();
    }),
  );
}
