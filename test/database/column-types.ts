// Every type of column that a member can be read from, with values as SQL spells them and operands as code gives them.

const at = (text) => new Date(text);
const TEXTS = ['', 'a', 'A', 'ab', 'a ', 'a%', '_', 'b\\', "it's", 'NULL', '{"a",}', 'I', 'i', 'É', 'é', '10', '9'];
const UUIDS = ['00000000-0000-0000-0000-000000000000', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'];
const BOUNDLESS = ['NaN', 'Infinity', '-Infinity'];
const TIMES = {
  stored: [
    '0001-01-01 00:00Z',
    '1900-01-01 00:00:00.0009Z',
    '2024-03-01 00:00Z',
    '2024-03-01 00:00:00.000999Z',
    '2024-03-01 00:00:00.001Z',
    '9999-12-31 23:59:59.999999Z',
  ],
  odd: ['infinity', '-infinity', '0044-03-15 00:00Z BC', '10000-01-01 00:00Z'],
  operands: [
    at('1900-01-01T00:00Z'),
    at('2024-03-01T00:00Z'),
    at('2024-03-01T00:00:00.001Z'),
    at('9999-12-31T23:59:59.999Z'),
  ],
};
const text = { stored: TEXTS, operands: ['', 'a', 'A', 'a ', '%', '\\', 'I', 'i', 'é', '9'], isText: true };
const whole = { stored: ['-2', '0', '2', '10'], operands: [-2, 0, 1.5, 10, 2 ** 40] };
const levels = { type: 'Level', stored: ['-1', '1', '2', '10'], operands: [-1, 1, 2, 5, 10] };
const moods = { type: 'Mood', stored: ['sad', 'glad'], operands: ['sad', 'glad'], isOwnOrder: true };

/**
 * `odd` values are those that the API cannot show. With `isOwnOrder` or `isOwnEquality`, the database compares in a way that
 * an object without a table does not.
 */
export const COLUMNS = {
  text: { type: 'string', sql: 'text', ...text, isOwnOrder: true },
  varchar: { type: 'string', sql: 'varchar(9)', ...text, isOwnOrder: true },
  char: { type: 'string', sql: 'char(9)', ...text, isOwnEquality: true },
  bytewise: { type: 'string', sql: 'text collate "C"', ...text, isOwnEquality: true },
  code: { type: 'string', sql: 'typed.code', ...text, isOwnOrder: true },
  uuid: { type: 'ID', sql: 'uuid', stored: UUIDS, operands: UUIDS, isText: true },
  serial: {
    type: 'ID',
    sql: 'bigint',
    stored: ['9', '10', '9007199254740993'],
    operands: ['9', '10', '9007199254740992'],
    isText: true,
  },
  small: { type: 'Int', sql: 'smallint', ...whole },
  int: { type: 'Int', sql: 'integer', ...whole },
  counted: { type: 'Int', sql: 'numeric', ...whole, odd: ['NaN', '1.5', '1e30'] },
  big: {
    type: 'bigint',
    sql: 'bigint',
    stored: ['-1', '9007199254740992', '9007199254740993'],
    operands: [-1n, 9007199254740993n, 10n ** 30n],
  },
  real: {
    type: 'number',
    sql: 'real',
    stored: ['-0.5', '0', '0.1', '16777216', '3.4e38', '1e-45'],
    odd: BOUNDLESS,
    operands: [0, 0.1, 0.10000000001, 0.09999999999, 16777217, 1e39, 1e-50],
  },
  double: {
    type: 'number',
    sql: 'double precision',
    stored: ['-0.5', '0.3', '0.30000000000000004', '1e21', '5e-324'],
    odd: BOUNDLESS,
    operands: [0, 0.3, 0.1 + 0.2, 1e21],
  },
  price: {
    type: 'Decimal',
    sql: 'numeric',
    stored: ['-1.5', '9.99', '10.00', '10.000000000000000001'],
    odd: ['NaN'],
    operands: ['9.99', '10.00', 10],
    isOwnEquality: true,
  },
  flag: { type: 'boolean', sql: 'boolean', stored: ['true', 'false'], operands: [true, false] },
  instant: { type: 'Date', sql: 'timestamptz', ...TIMES },
  moment: { type: 'Date', sql: 'timestamp', ...TIMES },
  day: {
    type: 'LocalDate',
    sql: 'date',
    stored: ['0001-01-01', '2024-02-29', '2024-03-01'],
    odd: ['infinity', '-infinity', '0044-03-15 BC'],
    operands: ['2024-02-29', '2024-03-01'],
  },
  level: { ...levels, sql: 'typed.word', odd: ['7', 'x'] },
  rank: { ...levels, sql: 'integer', odd: ['7'] },
  grade: { ...levels, sql: 'typed.grade' },
  mood: { ...moods, sql: 'typed.word', odd: ['mad'] },
  temper: { ...moods, sql: 'typed.temper' },
  document: {
    type: 'Json',
    sql: 'jsonb',
    stored: ['null', '{"a": [1, "b"]}', '0.1'],
    odd: ['[12345678901234567891]'],
    operands: [],
  },
  written: { type: 'Json', sql: 'json', stored: [' null', '"a"', '1e3'], odd: ['1e400'], operands: [] },
};

export const TYPES = [
  'create schema typed',
  'create domain typed.word as text',
  'create domain typed.code as typed.word check (length(value) < 10)',
  "create type typed.grade as enum ('10', '2', '-1', '1')",
  "create type typed.temper as enum ('sad', 'glad')",
];

export const ENUMS = "export enum Level { Below = -1, Low = 1, Mid = 2, High = 10 }\ntype Mood = 'sad' | 'glad';";

/** The members of a class with each column, and a list of each. */
export const MEMBERS = Object.entries(COLUMNS)
  .map(([name, { type, sql }]) => {
    const list = sql.replace(/(?: collate .*)?$/, '[]$&');
    return `@Column({ type: '${sql}' }) ${name}?: ${type}; @Column({ name: '${name}_list', type: '${list}' }) ${name}List?: (${type} | null)[];`;
  })
  .join('\n');

export const quoted = (value) => (value === null ? 'null' : `'${value.replaceAll("'", "''")}'`);

/** Settings of a session that change how PostgreSQL spells a value. */
export const SETTINGS = {
  extra_float_digits: ['-15', '0', '3'],
  TimeZone: ['UTC', 'Asia/Kathmandu', 'America/St_Johns', 'Pacific/Kiritimati', 'Europe/Amsterdam'],
  DateStyle: ['ISO, MDY', 'SQL, DMY', 'German', 'Postgres, YMD'],
  IntervalStyle: ['postgres', 'sql_standard', 'iso_8601'],
  bytea_output: ['hex', 'escape'],
  // PostgreSQL 19 knows only the first, and PGlite is of that version.
  standard_conforming_strings: process.env.ON_POSTGRES ? ['on', 'off'] : ['on'],
  transform_null_equals: ['on', 'off'],
};
