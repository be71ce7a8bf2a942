import { readFileSync } from 'node:fs';
import { printSchema, SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import version2 from '../stored/2/model.index.js';
import { outcomeOf, testPath } from '../support/api.js';
import { database, exec } from '../support/database.js';

const read = (name) => readFileSync(testPath(`stored/2/${name}`), 'utf8');

test('an index of version 2 and its tables still open whole', async () => {
  for (const statement of read('tables.sql').split(';\n\n')) await exec(statement);
  const schema = await SchemaBuilder.build(version2, { database });
  assert.is(`${printSchema(schema)}\n`, read('schema.graphql'));
  assert.equal(
    (await database.sync()).statements.filter((each) => each.includes('garden')),
    [],
  );
  const plants =
    'plants { nodes { id light price height seeds sownOn changedAt notes colours version visitors { nodes { id } } } }';
  const { data } = await outcomeOf(schema, `{ flowerBeds { nodes { name ${plants} } } }`);
  assert.equal(data.flowerBeds.nodes, [
    {
      name: 'South',
      plants: {
        nodes: [
          {
            id: '7',
            light: 'shade',
            price: '1.50',
            height: 0.25,
            seeds: '9007199254740993',
            sownOn: '2026-03-01',
            changedAt: '2026-04-01T10:00:00.000Z',
            notes: { a: [1] },
            colours: ['red', 'blue'],
            version: 2,
            visitors: { nodes: [{ id: 'bee' }] },
          },
        ],
      },
    },
  ]);
});

test.run();
