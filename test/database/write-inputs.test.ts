// What a client's input or filter reaches when a method hands it to a repository.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { modelOf } from '../support/models.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';

const { schema } = await modelOf(`
  import { Entity, InputIgnore, SchemaOption } from 'graphql-model-builder';
  @Entity(SchemaOption.BOTH) @Table({ schema: 'handed', unique: [['firm', 'number']] })
  @Restrict(rule(() => ({ firm: { in: ['a', 'b'] } }))) @Restrict(Anyone, { on: 'write' })
  @Crud({ operations: ['upsert'], upsertBy: ['number'] })
  export class Worker { @InputIgnore id!: Int; firm!: string; number!: Int; name!: string;
    @Restrict(rule(({ paysIn = 'none' }) => ({ firm: paysIn }))) salary: Int = 10;
    @Mutation static async purge(where: Where<Worker>, workers: Repository<Worker>): Promise<Int> { return (await workers.deleteMany(where)).length; }
    @Mutation static async rename(where: Where<Worker>, workers: Repository<Worker>): Promise<Int> { return (await workers.updateMany(where, { name: 'x' })).length; }
    @Mutation static async purgeAll(workers: Repository<Worker>): Promise<Int> { return (await workers.deleteMany(true)).length; }
    @Mutation static async pick(input: Pick<Worker, 'name' | 'salary'>, workers: Repository<Worker>): Promise<Int> { await workers.update(1, input); return input.salary; }
    @Mutation static async whole(input: Worker, workers: Repository<Worker>): Promise<Int> { await workers.update(1, { ...input }); return input.salary; } }`);
const { mutate, codeOf, empty } = mutationsOf(schema, 'handed', {});
const workers = () => rowsOf('select firm, number, name, salary from handed.worker order by id');

test.before.each(async () => {
  await empty();
  await execAll("insert into handed.worker (firm, number, name, salary) values ('a', 1, 'Ada', 701)");
});

test('an upsert that gives the tenant takes no row of another, though the caller sees both', async () => {
  assert.equal(await mutate('upsertWorker(input: { firm: "b", number: 1, name: "Ben" }) { salary }', { paysIn: 'b' }), {
    salary: 10,
  });
  const inputs = ['a', 'b'].flatMap((firm) =>
    [1, 7].map((number) => `{ firm: "${firm}", number: ${number}, name: "${firm}${number}" }`),
  );
  await mutate(`upsertWorkers(inputs: [${inputs}]) { id }`);
  assert.equal(await workers(), [
    ['a', 1, 'a1', 701],
    ['b', 1, 'b1', 10],
    ['a', 7, 'a7', 10],
    ['b', 7, 'b7', 10],
  ]);
});

test("a client's filter that says nothing changes no row, while the code's true means all", async () => {
  for (const where of [
    '{}',
    '{ name: {} }',
    '{ AND: [] }',
    '{ OR: [{}, { number: { equals: 2 } }] }',
    '{ isNull: false }',
  ])
    for (const field of ['purge', 'rename']) assert.is(await codeOf(`${field}(where: ${where})`), 'BAD_USER_INPUT');
  assert.is(await mutate('rename(where: { number: { gt: 0 } })'), 1);
  assert.is(await mutate('purgeAll'), 1);
});

for (const [field, rest] of [
  ['pick', ''],
  ['whole', 'firm: "a", number: 1,'],
]) {
  test(`${field}: a member with a rule is written if it is sent, even at its default, and else stays`, async () => {
    for (const context of [{}, { paysIn: 'a' }])
      assert.is(await mutate(`${field}(input: { ${rest} name: "Eve" })`, context), 10);
    assert.equal(await workers(), [['a', 1, 'Eve', 701]]);
    const sending = `${field}(input: { ${rest} name: "Eve", salary: 10 })`;
    assert.is(await codeOf(sending), 'FORBIDDEN');
    await mutate(sending, { paysIn: 'a' });
    assert.equal(await workers(), [['a', 1, 'Eve', 10]]);
  });
}

test.run();
