import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';
import { database, exec } from '../support/database.js';

const schema = await buildFixture('tables-implemented', { database, strict: true });
await database.sync();
await exec("insert into implemented.leave (tenant, title) values ('a', 'Ours'), ('b', 'Theirs')");

test('a table may implement classes whose guards it inherits, and those hold in its statements', async () => {
  assert.equal(await dataOf(schema, '{ leaves { totalCount nodes { title } } }', { tenant: 'a' }), {
    leaves: { totalCount: 1, nodes: [{ title: 'Ours' }] },
  });
});

test('a list whose items have a converter is no filter', () => {
  const filters = Object.keys(schema.getType('LeaveWhere').getFields());
  assert.equal(filters, ['id', 'tenant', 'title', 'AND', 'OR', 'NOT', 'isNull']);
});

test.run();
