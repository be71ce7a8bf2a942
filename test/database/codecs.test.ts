import fc from 'fast-check';
import { where } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { randomFrom } from '../leaks/random.js';
import { dataOf } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { modelOf } from '../support/models.js';
import { COLUMNS, ENUMS, MEMBERS, quoted, SETTINGS, TYPES } from './column-types.js';

for (const statement of TYPES) await exec(statement);
const { schema, classes } = await modelOf(`${ENUMS}
  @Table({ schema: 'typed' }) @Restrict(rule(({ condition }) => condition))
  export class Specimen { id!: Int; ${MEMBERS}
    @Query static judged(context: Context<{ rows: unknown }>): Specimen[] { return context.rows; }
  }`);
const { Specimen } = classes;

const under = (random, work) =>
  database.transaction(async (inside) => {
    for (const [name, values] of Object.entries(SETTINGS))
      await inside.sql`select set_config(${name}, ${random.pick(values)}, true)`;
    return work(inside.unrestricted(Specimen));
  });

const text = fc.string({ unit: 'binary', maxLength: 8 }).filter((each) => !each.includes('\0'));
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((each) => !Object.is(each, -0));
const time = fc.date({ min: new Date('0001-01-01Z'), max: new Date('9999-12-31T23:59:59.999Z'), noInvalidDate: true });
const json = fc
  .jsonValue({ maxDepth: 2 })
  .map((each) => JSON.parse(JSON.stringify(each)))
  .filter((each) => each !== null && !JSON.stringify(each).includes('u0000'));
const levels = fc.constantFrom(-1, 1, 2, 10);
const moods = fc.constantFrom('sad', 'glad');
const VALUES = {
  text,
  varchar: text,
  char: text.map((each) => each.replace(/ +$/, '')),
  bytewise: text,
  code: text,
  uuid: fc.uuid(),
  serial: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String),
  small: fc.integer({ min: -32768, max: 32767 }),
  int: fc.integer(),
  counted: fc.maxSafeInteger(),
  big: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  // A real holds any six digits.
  real: fc
    .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: -30, max: 30 }))
    .map(([digits, power]) => Number(`${digits}e${power}`)),
  double,
  price: fc.tuple(fc.bigInt(1n, 10n ** 30n), fc.nat()).map(([whole, part]) => `${whole}.${part}`),
  flag: fc.boolean(),
  instant: time,
  moment: time,
  day: time.map((each) => each.toISOString().slice(0, 10)),
  level: levels,
  rank: levels,
  grade: levels,
  mood: moods,
  temper: moods,
  document: json,
  written: json,
};

/** An object's keys in one order, since jsonb has its own. */
const sorted = (value) =>
  JSON.stringify(value, (_, each) =>
    typeof each === 'bigint'
      ? `${each}n`
      : each?.constructor === Object
        ? Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1))
        : each,
  );

test('a value comes back as it was written, and is what PostgreSQL holds, under any settings', async () => {
  assert.equal(Object.keys(VALUES), Object.keys(COLUMNS));
  const members = Object.entries(VALUES).flatMap(([name, value]) => [
    [name, value],
    [`${name}List`, fc.array(fc.option(value), { maxLength: 3 })],
  ]);
  const random = randomFrom(1);
  for (const values of fc.sample(fc.record(Object.fromEntries(members)), { seed: 1, numRuns: 60 })) {
    const created = await under(random, (rows) => rows.create({ ...values }));
    const found = await under(random, (rows) => rows.get(created.id));
    for (const [member, value] of Object.entries(values))
      assert.equal([sorted(created[member]), sorted(found[member])], [sorted(value), sorted(value)], member);
    const [held] = await database.sql`select encode(float8send(double), 'hex') as bits, text, big::text, price::text,
      (extract(epoch from date_trunc('second', instant)))::bigint::text as seconds from typed.specimen where id = ${created.id}`;
    const bits = Buffer.alloc(8);
    bits.writeDoubleBE(values.double);
    assert.equal(held, {
      bits: bits.toString('hex'),
      text: values.text,
      big: String(values.big),
      price: values.price,
      seconds: String(Math.floor(values.instant / 1000)),
    });
  }
});

/** Row n has the nth value of each column, and lists of it with its neighbour. */
async function fill(valuesOf) {
  await exec('delete from typed.specimen');
  const columns = Object.entries(COLUMNS).map(([name, column]) => ({
    name,
    ...column,
    values: [null, ...valuesOf(column)],
  }));
  for (let row = 0; row < 20; row++) {
    const cells = columns.flatMap(({ values, sql }) => {
      const [one, next] = [values[row % values.length], values[(row + 1) % values.length]];
      const items = [[], [one], [one, next], [next, null]][row % 4].map(quoted);
      return [quoted(one), row % 7 === 6 ? 'null' : `array[${items}]::text[]::${sql.replace(/ collate.*/, '')}[]`];
    });
    await exec(
      `insert into typed.specimen (id, ${columns.map(({ name }) => `"${name}", ${name}_list`)}) values (${row + 1}, ${cells})`,
    );
  }
}

const withOdd = ({ stored, odd = [] }) => [...stored, ...odd];

test('each order gives each row once, page by page and both ways, under any settings', async () => {
  await fill(withOdd);
  const random = randomFrom(2);
  for (const [name, { type }] of Object.entries(COLUMNS).filter(([, column]) => column.type !== 'Json')) {
    const direction = random.pick(['asc', 'desc']);
    const expected = (await exec(`select id from typed.specimen order by "${name}" ${direction}, id`)).map(
      ({ id }) => id,
    );
    const [size, side, edge, add] = random.pick([
      ['first', 'after', 'endCursor', 'push'],
      ['last', 'before', 'startCursor', 'unshift'],
    ]);
    const seen = [];
    for (let cursor: string, pages = 0; pages < 7; pages++) {
      const page = await under(random, (rows) =>
        rows.page({ [size]: 3, [side]: cursor }, { orderBy: [{ [name]: direction }] }),
      );
      const { edges, pageInfo } = page[Symbol.for('graphql-model-builder.connection')];
      seen[add](...edges.map(({ node }) => node.id));
      cursor = pageInfo[edge];
    }
    assert.equal(seen, expected, `${name}, a ${type}`);
  }
});

test('a write leaves every other column as it is stored, whether or not it can be shown', async () => {
  await fill(withOdd);
  const dump = () =>
    exec(
      `select (to_jsonb(s) - 'flag' - 'written' - 'written_list')::text as row, written::text from typed.specimen s order by id`,
    );
  const before = await dump();
  const random = randomFrom(3);
  for (let id = 1; id <= 20; id++) await under(random, (rows) => rows.update(id, { flag: id % 2 === 0 }));
  assert.equal(await dump(), before);
});

function* conditionsOn(name, { operands, isText }) {
  for (const member of [name, `${name}List`]) yield { [member]: { isNull: true } };
  if (name === 'document') {
    for (const contains of [{}, [], ['b'], { a: [] }, { a: ['b', 1] }, { a: 1 }, { a: [1.5] }, [12345678901234567000]])
      yield { document: { contains } };
    for (const hasKey of ['a', 'b', '', '0']) yield { document: { hasKey } };
  }
  if (operands.length > 0)
    for (const operator of ['in', 'notIn']) yield { [name]: { [operator]: operands.slice(0, 3) } };
  for (const operand of operands) {
    yield { [`${name}List`]: { has: operand } };
    for (const operator of ['equals', 'not', 'lt', 'lte', 'gt', 'gte']) yield { [name]: { [operator]: operand } };
    if (!isText) continue;
    for (const operator of ['contains', 'startsWith', 'endsWith']) yield { [name]: { [operator]: operand } };
    for (const operator of ['equals', 'contains', 'startsWith', 'endsWith'])
      yield { [name]: { [operator]: operand, ignoreCase: true } };
  }
}

const idsOf = (rows) => rows.map(({ id }) => id).join();

test('SQL and memory agree on every operator for every type, and with an object that has no table', async () => {
  await fill(withOdd);
  const all = database.unrestricted(Specimen);
  const rows = await all.find();
  let [count, alone] = [0, 0];
  for (const [name, column] of Object.entries(COLUMNS)) {
    const values = [null, ...withOdd(column)];
    const ordinary = rows.filter((_, row) => row % values.length <= column.stored.length);
    for (const test of conditionsOn(name, column)) {
      // Only the two together tell false from unknown.
      for (const condition of [test, { NOT: test }]) {
        const label = sorted(condition);
        const found = await all.find({ where: condition });
        const { judged } = await dataOf(schema, '{ judged { id } }', { condition, rows });
        assert.is(idsOf(judged), idsOf(found), label);
        count++;
        const operators = test[name] ?? { has: true };
        const isOwn =
          column.isOwnEquality || operators.has || (column.isOwnOrder && /[lg]t/.test(Object.keys(operators)[0]));
        if (isOwn) continue;
        const among = found.filter(({ id }) => ordinary.some((row) => row.id === id));
        assert.is(idsOf(ordinary.filter(where(condition).allow)), idsOf(among), `without a table: ${label}`);
        alone++;
      }
    }
  }
  assert.ok(count > 2500 && alone > 1200, `${count} and ${alone}`);
});

test.run();
