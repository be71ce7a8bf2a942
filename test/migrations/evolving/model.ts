// A model as data, and its source. Each cell stands for a digit, which every type here can hold in its own way.

export const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

const number = { write: (n) => n, read: (column) => `${column}::integer` };
const text = { write: (n) => `(${n})::text`, read: (column) => `${column}::integer`, isText: true };
const list = {
  write: (n) => `nullif(array[${n}], '{null}')`,
  read: (column) => `${column}[1]::integer`,
  isOpaque: true,
};

/** `write` and `read` are SQL from a digit to a value, and back. */
export const TYPES = {
  smallint: { ...number, member: 'Int', sql: 'smallint', wider: ['integer', 'bigint', 'money'] },
  integer: { ...number, member: 'Int', wider: ['bigint', 'decimal', 'double'] },
  bigint: { ...number, member: 'bigint', wider: ['decimal'] },
  money: { ...number, member: 'Decimal', sql: 'numeric(8, 2)', wider: ['decimal'] },
  decimal: { ...number, member: 'Decimal' },
  real: { ...number, member: 'number', sql: 'real', wider: ['double'] },
  double: { ...number, member: 'number' },
  short: { ...text, member: 'string', sql: 'varchar(10)', wider: ['long', 'text'] },
  long: { ...text, member: 'string', sql: 'varchar(40)', wider: ['text'] },
  text: { ...text, member: 'string' },
  enum: { write: (n) => `'e' || (${n})::text`, read: (column) => `substr(${column}, 2)::integer` },
  day: {
    member: 'LocalDate',
    write: (n) => `date '2000-01-01' + (${n})`,
    read: (column) => `(${column} - date '2000-01-01')`,
  },
  address: {
    member: 'string',
    sql: 'inet',
    write: (n) => `inet '192.0.2.0' + (${n})`,
    read: (column) => `(${column} - inet '192.0.2.0')::integer`,
  },
  json: { ...number, member: 'Json', write: (n) => `to_jsonb(${n})`, isOpaque: true },
  bytes: {
    member: 'Uint8Array',
    write: (n) => `set_byte('a', 0, ${n})`,
    read: (column) => `get_byte(${column}, 0)`,
    isOpaque: true,
  },
  integers: { ...list, member: 'Int[]', wider: ['bigints'] },
  bigints: { ...list, member: 'bigint[]' },
};

/** Types that are stored alike. A change between them converts nothing. */
export const isStoredAsText = (type) => type === 'enum' || TYPES[type].isText === true;

export const digitOf = ({ type, name }) => TYPES[type].read(quoted(name));
export const tableOf = ({ schema, name }) => `${quoted(schema ?? 'public')}.${quoted(name)}`;

export function joinOf({ from, to }) {
  const [first, second] = [from, to].sort((a, b) => (a.name < b.name ? -1 : 1));
  return {
    table: tableOf({ schema: first.schema, name: `${first.name}_${second.name}` }),
    columns: [from, to].map(({ name, id }) => quoted(`${name}_${id.name}`)),
  };
}

const json = JSON.stringify;
const given = (value) => value || undefined;

function propertyOf(column) {
  const { member, name, was, fill, type, isOptional, fallback, source, factor, labels, isGenerated } = column;
  const options = {
    name,
    was,
    type: TYPES[type].sql,
    generated: isGenerated === false ? false : undefined,
    ...(source
      ? { computed: `${digitOf(source)} * ${factor}` }
      : { fill, default: fallback === undefined ? undefined : TYPES[type].write(fallback) }),
  };
  const values = [...Array.from({ length: 10 }, (_, digit) => `e${digit}`), ...(labels ?? [])];
  return `@Column(${json(options)}) ${member}${isOptional ? '?' : '!'}: ${TYPES[type].member ?? values.map((each) => json(each)).join(' | ')};`;
}

function indexOf({ columns, isDescending, ignoreCase, isDeferrable, where }) {
  const members = columns.map(({ member }, place) => (isDescending && place === 0 ? { [member]: 'desc' } : member));
  if (!ignoreCase && !isDeferrable && !where) return members;
  const condition =
    where && (where.asSql ? `${digitOf(where.column)} > 1` : { [where.column.member]: { isNull: false } });
  return { members, ignoreCase: given(ignoreCase), deferrable: given(isDeferrable), where: given(condition) };
}

function classOf(table, { links, joins }) {
  const { label, name, schema, was, id, second, columns, indexes, checks, search, isSoft } = table;
  const options = {
    name,
    schema,
    was,
    key: second && ['id', second.member],
    unique: indexes.filter(({ isUnique }) => isUnique).map(indexOf),
    index: indexes.filter(({ isUnique }) => !isUnique).map(indexOf),
    check: Object.fromEntries(checks.map((check) => [check.name, `${digitOf(check.column)} < ${check.limit}`])),
    search: search?.map(({ member }) => member),
    softDelete: isSoft ? 'deletedAt' : undefined,
  };
  const members = [
    ...[id, ...columns].map(propertyOf),
    ...(table.hasDeletedAt ? ['deletedAt?: Date;'] : []),
    ...links
      .filter(({ from }) => from === table)
      .map(
        ({ member, to, onDelete, index, isOptional }) =>
          `@Relation(${json({ onDelete, index })}) ${member}${isOptional ? '?' : '!'}: Ref<${to.label}>;`,
      ),
    ...joins.flatMap(({ member, from, to }) => [
      ...(from === table ? [`@Relation({ inverse: '${member}Back' }) ${member}!: Many<${to.label}>;`] : []),
      ...(to === table ? [`@Relation({ inverse: '${member}' }) ${member}Back!: Many<${from.label}>;`] : []),
    ]),
  ];
  return `@Table(${json(options)})\n${READ} export class ${label} {\n  ${members.join('\n  ')}\n}`;
}

const READ = "@Restrict(Anyone) @Crud({ operations: ['read'] })";

function viewOf({ label, name, table, column, base }) {
  const sql = base
    ? `select * from ${quoted(base.name)}`
    : `select ${digitOf(table.id)} as row_number, ${column ? `${digitOf(column)} as digit` : '*'} from ${tableOf(table)}`;
  return `@View(${json({ name, sql, key: ['rowNumber'] })})\n${READ} export class ${label} { rowNumber!: Int }`;
}

export function sourceOf(model) {
  return [
    "import { AllowAll, Anyone, type Decimal, type Int, type Json, type LocalDate, type Ref, Restrict } from 'graphql-model-builder';",
    "import { Column, Crud, type Many, Relation, Table, View } from 'graphql-model-builder/database';",
    'export class Open extends AllowAll {}',
    ...model.tables.map((table) => classOf(table, model)),
    ...model.views.map(viewOf),
  ].join('\n');
}
