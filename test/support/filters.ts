import fc from 'fast-check';
import { where } from 'graphql-model-builder';
import * as assert from 'uvu/assert';

const TEXTS = [
  '',
  'a',
  'A',
  'ab',
  'a%',
  '%',
  '_',
  'a_',
  '\\',
  'a\\',
  '\\%',
  "'",
  '"{a},',
  'NULL',
  'a ',
  'k',
  'i',
  '10',
  '9',
];
const UNICODE = ['é', 'e\u0301', 'É', 'ß', '\u212A', '\u0130', '\uFFFD', '😀'];
const UUIDS = ['00000000-0000-0000-0000-000000000000', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'];
const INSTANTS = ['00.000', '00.0004', '00.0009', '00.001', '00.001001', '00.002'].map(
  (end) => `2024-03-01T00:00:${end}Z`,
);
const DATES = [-1, 0, 1, 2, 3].map((ms) => new Date(Date.UTC(2024, 2, 1) + ms));
const NUMBERS = [-2, -1.5, -1, -0.5, 0, 0.1, 0.5, 1, 1.5, 2, 2.5];
const BIG = [9007199254740992n, 9007199254740993n, -1n, 0n, 1n];

const ORDERED = ['lt', 'lte', 'gt', 'gte'];
const PATTERNS = ['contains', 'startsWith', 'endsWith'];

/** Each kind of column: its SQL type, what it stores, what it is compared with, and the operators beyond equality. */
export const KINDS = {
  text: {
    type: 'text',
    stored: [...TEXTS, ...UNICODE],
    operands: [...TEXTS, ...UNICODE, '\0', '\uD83D'],
    operators: [...PATTERNS, ...PATTERNS, 'lt', 'gte'],
    folds: true,
  },
  int: { type: 'integer', stored: [-2, -1, 0, 1, 2], operands: [...NUMBERS, 1n], operators: ORDERED },
  big: { type: 'bigint', stored: BIG, operands: [...BIG, 0.5, -0.5, 1], operators: ORDERED },
  float: { type: 'float8', stored: NUMBERS, operands: NUMBERS, operators: ORDERED },
  numeric: { type: 'numeric', stored: ['0.10', '0.1', '1.50', '-1', '2'], operands: NUMBERS, operators: ORDERED },
  flag: { type: 'boolean', stored: [true, false], operands: [true, false] },
  at: { type: 'timestamp', stored: INSTANTS, operands: DATES, operators: ORDERED },
  day: { type: 'date', stored: ['2024-02-29', '2024-03-01', '2024-03-02'], operands: DATES, operators: ORDERED },
  uuid: { type: 'uuid', stored: UUIDS, operands: UUIDS },
  mood: { type: 'mood', stored: ['sad', 'glad', 'Mad'], operands: ['sad', 'glad', 'Mad'] },
  tags: { type: 'text[]', stored: ['{}', '{a}', '{a,%}', '{A,é}'], operands: ['a', 'A', '%', '_', 'é'], isList: true },
  counts: { type: 'integer[]', stored: ['{}', '{1}', '{0,2}'], operands: [0, 1, 2, 1.5], isList: true },
};

/** The SQL for a table with these columns, in which each holds each of its values and null. */
export function tableOf(name, kinds, size, seed) {
  const columns = Object.entries(kinds);
  const values = columns.map(([, { stored }], index) => {
    const all = Array.from({ length: size }, (_, row) => [null, ...stored][row % (stored.length + 1)]);
    return fc.sample(fc.shuffledSubarray(all, { minLength: size }), { seed: seed + index, numRuns: 1 })[0];
  });
  const literal = (value) => (value === null ? 'null' : `'${String(value).replaceAll("'", "''")}'`);
  const rows = Array.from({ length: size }, (_, row) => `(${row}, ${values.map((each) => literal(each[row]))})`);
  return `create table ${name} (id integer primary key, ${columns.map(([key, { type }]) => `"${key}" ${type}`)});
    insert into ${name} values ${rows};`;
}

export const MOOD = "create type mood as enum ('sad', 'glad', 'Mad');";

const keyed = (key, values) => values.map((value) => ({ [key]: value }));

function testsOf({ operands, operators = [], isList, folds, asksNull = true, minLength = 0 }) {
  const operand = fc.constantFrom(...operands);
  const isNull = keyed('isNull', fc.boolean());
  if (isList) return fc.oneof(keyed('has', operand), ...(asksNull ? [isNull] : []));
  const plain = fc.oneof(
    ...['equals', 'not', ...operators].map((operator) => keyed(operator, operand)),
    ...['in', 'notIn'].map((operator) => keyed(operator, fc.array(operand, { minLength, maxLength: 3 }))),
  );
  const folded = fc
    .tuple(fc.constantFrom('equals', 'not', ...PATTERNS), operand)
    .map(([operator, text]) => ({ [operator]: text, ignoreCase: true }));
  return fc.oneof({ arbitrary: plain, weight: 6 }, operand, isNull, ...(folds ? [folded] : []));
}

/** Conditions on these columns. `relations` makes further tests from the conditions one level down. */
export function conditionsOn(kinds, relations = () => [], depth = 3) {
  const test = fc.oneof(...Object.entries(kinds).map(([member, kind]) => keyed(member, testsOf(kind))));
  const leaf = fc.oneof({ arbitrary: test, weight: 8 }, fc.boolean());
  if (depth === 0) return leaf;
  const inner = conditionsOn(kinds, relations, depth - 1);
  const parts = fc.array(inner, { maxLength: 3 });
  const logic = [keyed('NOT', inner), keyed('AND', parts), keyed('OR', parts)];
  return fc.oneof({ arbitrary: leaf, weight: 3 }, ...logic, ...relations(inner));
}

/**
 * Each condition must select the rows that it allows in memory, or be refused. Most must be expressed, and many must
 * tell the rows apart, or a translation that only throws or only denies would pass.
 */
export async function assertAgreement({ conditions, rows, translate, select, numRuns }) {
  let [expressed, telling] = [0, 0];
  const idsOf = (some) => some.map(({ id }) => id).sort((a, b) => a - b);
  const agrees = async (condition) => {
    let filter: unknown;
    try {
      filter = translate(condition);
    } catch (error) {
      return assert.match(error.message, 'cannot express');
    }
    const allowed = idsOf(rows.filter(where(condition).allow));
    assert.is(idsOf(await select(filter)).join(), allowed.join(), 'the database and memory differ');
    expressed++;
    if (allowed.length > 0 && allowed.length < rows.length) telling++;
  };
  await fc.assert(fc.asyncProperty(conditions, agrees), { seed: 1, numRuns, includeErrorInReport: true });
  assert.ok(expressed > numRuns * 0.7, `only ${expressed} of ${numRuns} were expressed`);
  assert.ok(telling > numRuns * 0.35, `only ${telling} of ${numRuns} told the rows apart`);
}
