import { readFileSync } from 'node:fs';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { PubSub } from 'graphql-subscriptions';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listen, received, testPath, tsconfig } from '../support/api.js';
import { exec, server } from '../support/database.js';
import { checkout, cli, folderWith, outputOf } from '../support/projects.js';
import { until } from '../support/servers.js';

const model = testPath('stored/tables-1');
const read = (name) => readFileSync(`${model}/${name}`, 'utf8');
const url = server?.url.replace(/postgres$/, 'depot') ?? folderWith({ '.keep': '' });

async function withDatabase(options, use) {
  const database = await Database.open(url, options);
  return use(database).finally(() => database.close());
}

test.before(async () => {
  if (server) await exec('create database depot');
  await withDatabase({}, async (database) => {
    for (const statement of read('tables.sql').split(';\n\n')) await exec(statement, database);
    await exec("insert into depot.site values ('00000000-0000-4000-8000-00000000000a', 'N1')", database);
  });
});

test('sql still prints the stored tables, and finds nothing to do on a database that has them', async () => {
  // A new table's foreign-key index ends with its key.
  const WIDER = {
    '"sample" ("site_id"': '"id"',
    '"crates" ("site_id", "shelf_number"': '"id"',
    '"crates" ("parent_id"': '"id"',
    '"driver" ("home"': '"licence"',
    '"visit" ("site_id"': '"id"',
    '"visit" ("driver"': '"id"',
    '"wax_seal" ("crate_id"': '"id"',
    '"crates_html_page" ("html_page_id"': '"crates_id"',
    '"route" ("to_id"': '"from_id"',
    '"driver_shelf" ("shelf_site_id", "shelf_number"': '"driver_licence"',
  };
  const expected = Object.entries(WIDER).reduce(
    (text, [index, key]) => text.replace(`index on "depot".${index})`, `index on "depot".${index}, ${key})`),
    read('tables.sql'),
  );
  assert.is(await outputOf(cli(checkout, 'sql', model)), expected);
  assert.equal(await cli(checkout, 'sql', model, '--database', url, '--check'), {
    status: 0,
    stdout: '',
    stderr: 'The database is up to date.\n',
  });
});

const SAMPLE = {
  id: '00000000-0000-4000-8000-000000000001',
  text: 'Zoë "🌱"\n',
  code: '007',
  count: -3,
  ratio: 0.1,
  serial: '9007199254740993',
  price: '1.50',
  isDry: true,
  takenAt: '2026-04-01T10:00:00.123Z',
  dueOn: '2026-03-01',
  grade: 'ROUGH',
  floor: 'GROUND',
  side: 'left',
  notes: { a: [1, null, { b: 'c' }] },
  texts: ['a,b', ''],
  codes: ['1'],
  counts: [],
  ratios: [1e-7],
  serials: ['-9007199254740993'],
  prices: ['0.10'],
  flags: [true, false],
  times: ['1970-01-01T00:00:00.000Z'],
  days: ['2024-02-29'],
  grades: ['FINE'],
  documents: [{ a: 1 }, 'text'],
  gaps: ['a', null],
  omitted: null,
  cleared: null,
  renamed: 'kept',
};

/** The first events that a file of stored changes gives a subscriber who asks for rows that leave. */
function replay(file, count) {
  const engine = new PubSub();
  return withDatabase({ engine }, async (database) => {
    const schema = await SchemaBuilder.build(model, { database, tsconfig });
    const selection = `{ kind node { ${Object.keys(SAMPLE).join(' ')} site { postcode } } }`;
    const stream = await listen(schema, `subscription { sampleChanged(leaving: true) ${selection} }`);
    await until(() => engine.ee.listenerCount('changes:depot.sample') > 0);
    for (const { name, message } of JSON.parse(read(file))) await engine.publish(name, message);
    const seen = [];
    const reading = (async () => {
      for await (const result of stream) seen.push(received(result));
    })();
    await until(() => seen.length >= count).finally(() => stream.return());
    await reading;
    return seen;
  });
}

const change = (kind, count) => ({
  data: { sampleChanged: { kind, node: { ...SAMPLE, count, site: { postcode: 'N1' } } } },
});

test('stored changes still reach a subscriber whole, and a secret one does not', async () => {
  assert.equal(await replay('changes.json', 3), [change('CREATED', -3), change('UPDATED', 4), change('DELETED', 4)]);
});

test('stored changes that tell what a row held before give REMOVED with just that', async () => {
  assert.equal(await replay('../changes-2.json', 9), [
    change('CREATED', -3),
    change('UPDATED', 4),
    change('REMOVED', 4),
    change('UPDATED', 7),
    change('DELETED', 7),
    change('CREATED', -3),
    change('UPDATED', 8),
    change('UPDATED', 9),
    change('DELETED', 9),
  ]);
});

test.run();
