import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getNamedType, isLeafType } from 'graphql';
import pg from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, testPath } from '../support/api.js';
import { newDatabase } from '../support/migrating.js';
import { outputOf, cli as plainCli, tsc, write } from '../support/projects.js';
import { dumpOf } from './dumps.js';
import { onDatabase } from './worlds.js';

const INHERITED = readFileSync(testPath('migrations/inherited.sql'), 'utf8');

/** Every column of every table that the schema lists. */
async function everythingIn(schema) {
  const lists = Object.values(schema.getQueryType().getFields()).filter(({ type }) => /Connection/.test(type));
  const selections = lists.map(({ name, type }) => {
    const fields = Object.values(getNamedType(getNamedType(type).getFields().nodes.type).getFields());
    return `${name} { nodes { ${fields.filter((field) => isLeafType(getNamedType(field.type))).map((field) => field.name)} } }`;
  });
  return Object.fromEntries(
    Object.entries(await dataOf(schema, `{ ${selections} }`)).map(([name, { nodes }]) => [name, nodes]),
  );
}

test(
  'init takes a grown database whole: its classes compile, list every table, and match it',
  onDatabase(INHERITED, async ({ build, cli, root }) => {
    const said = await outputOf(cli('init'));
    assert.match(said, /row-level security.*"Audit Trail.\*\/ event's".*Left out:.*"public.user_by_likeness"/s);
    await tsc(root);
    await outputOf(cli('query', 'model', '{ __typename }', '--strict-all'));
    assert.is(await outputOf(cli('sql', 'model', '--check')), '');

    const { schema } = await build('model');
    const all = await everythingIn(schema);
    assert.equal(Object.fromEntries(Object.entries(all).map(([name, rows]) => [name, rows.length])), {
      dailies: 1,
      eventSList: 1,
      invoices: 1,
      largeTeams: 1,
      lines: 1,
      logLines: 3,
      oldLogLines: 0,
      payments: 1,
      players: 1,
      salesTeams: 1,
      teams: 1,
      teamSizes: 1,
      users: 1,
      visits: 1,
    });
    const { changedAt: _, ...user } = all.users[0];
    assert.equal(user, {
      id: '100',
      email: 'ada@example.com',
      fullName: 'Ada',
      order: null,
      arrival: 'Glad',
      moods: ['SoSo', 'ItSFine'],
      photo: 'AP8Q',
      home: '(Elm,1)',
      bossId: null,
      slug: 'ada',
    });
    assert.equal(all.visits, [
      {
        address: '192.0.2.7/24',
        body: '<a>b</a>',
        start: '09:30:00',
        length: '1 day 02:00:00',
        during: 'empty',
        place: '(1,2)',
        words: "'a' 'b'",
        flags: '101',
        cost: '$2.00',
      },
    ]);
    assert.equal(
      await dataOf(
        schema,
        '{ payments { nodes { team { users { nodes { slug } } } } } lines { nodes { total invoice { user { slug } } } } players { nodes { team { name } } } }',
      ),
      {
        payments: { nodes: [{ team: { users: { nodes: [{ slug: 'ada' }] } } }] },
        lines: { nodes: [{ total: '5.00', invoice: { user: { slug: 'ada' } } }] },
        players: { nodes: [{ team: { name: 'Reds' } }] },
      },
    );

    const { arrival, moods, fullName } = schema.getType('User').getFields();
    assert.is(getNamedType(moods.type), arrival.type);
    assert.match(schema.getType('User').description, /^People \*.?\/ export const leak = 1; \/\* who sign in\.$/);
    assert.match(fullName.description, /^As on the shirt\.\n.deprecated is only a word here\.$/);
    assert.not.ok(fullName.deprecationReason);
  }),
);

test(
  'baseline adopts it unchanged, its first file makes the same database, and later files build on that',
  onDatabase(INHERITED, async ({ cli, root, url, sql }) => {
    await outputOf(cli('init'));
    const before = dumpOf(url, '--no-comments');
    const { status, stderr } = await cli('migrate', 'baseline', 'model');
    assert.is(status, 0, stderr);
    assert.not.match(stderr, 'does not yet make', stderr);
    assert.is(dumpOf(url, '--no-comments'), before);

    const copy = await newDatabase();
    await outputOf(plainCli(root, 'migrate', 'up', '--database', copy));
    assert.fixture(dumpOf(copy, '--no-comments'), before);
    const shadow = ['--shadow', await newDatabase()];
    assert.match(await outputOf(plainCli(root, 'migrate', 'new', 'model', '--check', ...shadow)), 'Nothing is missing');

    const team = readFileSync(join(root, 'model/team.ts'), 'utf8');
    write(root, {
      'model/team.ts': team.replace(/@Table\(.*\)/, '@Table').replace('rank?', "@Column({ was: 'rank' }) place?"),
    });
    await outputOf(plainCli(root, 'migrate', 'new', 'model', '--name', 'places', ...shadow));
    await outputOf(cli('migrate', 'up'));
    assert.equal(await sql("insert into team (name, place) values ('a', 1), ('b', 1) returning place"), [[1], [1]]);
  }),
);

test(
  "init takes only the schemas that it is given, and no other connection's temporary table",
  onDatabase(
    `create schema sales; create schema stock; create table job (id integer primary key);
  create table sales.invoice (id integer primary key); create table stock.crate (id integer primary key)`,
    async ({ cli, root, url }) => {
      const other = new pg.Client(url);
      await other.connect();
      await other.query('create temporary table scratch (id integer primary key)');
      await outputOf(cli('init', 'every')).finally(() => other.end());
      await outputOf(cli('init', 'some', '--schema', 'sales', '--schema', 'public'));
      assert.equal(readdirSync(join(root, 'every')).sort(), [
        'crate.ts',
        'invoice.ts',
        'job.ts',
        'outside-production.ts',
      ]);
      assert.equal(readdirSync(join(root, 'some')).sort(), ['invoice.ts', 'job.ts', 'outside-production.ts']);
    },
  ),
);

test.run();
