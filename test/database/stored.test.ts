import { readFileSync } from 'node:fs';
import { printSchema, SchemaBuilder } from 'graphql-model-builder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import version2 from '../stored/2/model.index.js';
import version3 from '../stored/3/model.index.js';
import { outcomeOf, testPath } from '../support/api.js';
import { database, exec } from '../support/database.js';

const read = (name, version = 2) => readFileSync(testPath(`stored/${version}/${name}`), 'utf8');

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

test('an index of version 3 and its tables still open whole, with their guards', async () => {
  for (const statement of read('tables.sql', 3).split(';\n\n')) await exec(statement);
  const schema = await SchemaBuilder.build(version3, { database });
  assert.is(`${printSchema(schema)}\n`, read('schema.graphql', 3));
  assert.equal(
    (await database.sync()).statements.filter((each) => each.includes('orchard')),
    [],
  );
  const source = `{ trees { nodes { worth crops { nodes { crates kilos } } cropsAggregate { count } } } harvests { nodes { crates } }
    treesAggregate { count } paid: pick(apples: { count: 2 }) free: pick(apples: { count: 2 }, isFree: true) }`;
  const crops = {
    nodes: [
      { crates: -2, kilos: 40 },
      { crates: -3, kilos: 60 },
    ],
  };
  const answer = (worth, harvests, free) => ({
    trees: { nodes: [{ worth, crops, cropsAggregate: { count: 2 } }] },
    harvests: { nodes: harvests },
    treesAggregate: { count: 1 },
    paid: 24,
    free,
  });
  assert.equal((await outcomeOf(schema, source, {})).data, answer(null, [], null));
  assert.equal((await outcomeOf(schema, source, { isKeeper: true })).data, answer('12.50', [{ crates: 5 }], 0));
});

test.run();
