import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { database, exec } from '../support/database.js';
import { mutate } from '../support/shop.js';

const schema = await buildFixture('tables-implemented', { database, strict: true });
await database.sync();
await exec("insert into implemented.leave (tenant, title) values ('a', 'Ours'), ('b', 'Theirs')");
await exec('insert into implemented.span (low, high) values (0, 9), (0, 9)');

const write = (field, caller = {}) => mutate(caller, `${field} { __typename }`, undefined, '', schema);

test('a table may implement classes whose guards it inherits, and those hold in its statements', async () => {
  assert.equal(await dataOf(schema, '{ leaves { totalCount nodes { title } } }', { tenant: 'a' }), {
    leaves: { totalCount: 1, nodes: [{ title: 'Ours' }] },
  });
});

test('a list whose items have a converter is no filter', () => {
  const filters = Object.keys(schema.getType('LeaveWhere').getFields());
  assert.equal(filters, ['id', 'tenant', 'title', 'AND', 'OR', 'NOT', 'isNull']);
});

test("a class's schema checks generated inputs, and a numeric key's schema gets a number", async () => {
  const [refused, done] = ['BAD_USER_INPUT', { __typename: 'Span' }];
  for (const [field, answer] of [
    ['createSpan(input: { low: 9, high: 1 })', refused],
    ['createSpans(inputs: [{ low: -1, high: 1 }])', refused],
    ['createSpan(input: { low: 1, high: 9 })', done],
    ['updateSpan(id: 2, input: { low: -1 })', refused],
    ['updateSpan(id: 2, input: { low: 1 })', done],
    ['updateSpan(id: 2, input: { parentId: 1 })', refused],
    ['updateSpan(id: 1, input: { parentId: 2 })', done],
  ])
    assert.equal(await write(field), answer, field);
});

test('a member that Readonly<T> made readonly is no input', () => {
  assert.equal(Object.keys(schema.getType('CreateSealInput').getFields()), ['text', 'spanId']);
});

test("a one-to-one's key asks the wrappers of the other side", async () => {
  const field = 'createSeal(input: { spanId: 1 })';
  assert.equal([await write(field), await write(field, { isStaff: true })], ['FORBIDDEN', { __typename: 'Seal' }]);
});

test.run();
