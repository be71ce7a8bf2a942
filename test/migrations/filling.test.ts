import { cpSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { failureIn } from '../support/database.js';
import { migrate, newDatabase } from '../support/migrating.js';
import { cli, outputOf } from '../support/projects.js';
import { onDatabase } from './worlds.js';

const item = (members, options = '') => `@Table(${options}) export class Item { id!: Int; ${members} }`;

const migrating = (work) =>
  onDatabase('', async (world) => {
    const shadow = await newDatabase();
    const propose = (source, ...flags) =>
      cli(world.root, 'migrate', 'new', world.model(source), '--name', 'next', '--shadow', shadow, ...flags);
    const up = () => migrate(world.url, join(world.root, 'migrations'));
    const change = async (source) => (await outputOf(propose(source))) && up();
    await work({ ...world, propose, up, change });
  });

test(
  'every fill reads the row as it was, fires no trigger, and runs once',
  migrating(async ({ change, propose, sql }) => {
    await change(item('price!: Int; tax!: Int'));
    await sql(`insert into item values (1, 3, 1);
      create function refuse() returns trigger language plpgsql as $$ begin raise 'fired'; end $$;
      create trigger refuse before update on item for each row execute function refuse()`);
    const members = (type) => `@Column({ fill: 'price * 100'${type} }) price!: Int;
      @Column({ fill: 'tax * price' }) tax!: Int; @Column({ fill: 'price + tax' }) gross!: Int`;
    await change(item(members('')));
    await change(item(members(", type: 'bigint'")));
    assert.equal(await sql('select price::int, tax, gross from item'), [[300, 3, 4]]);
    assert.match((await propose(item(members(", type: 'smallint'")))).stderr, 'a new fill, since its own has run');
  }),
);

test(
  'the files of two branches add up',
  migrating(async ({ change, propose, up, root }) => {
    await change(item(''));
    cpSync(join(root, 'migrations'), join(root, 'theirs'), { recursive: true });
    await outputOf(propose(item('mine?: Int')));
    await outputOf(propose(item('theirs?: Int'), '--migrations', 'theirs'));
    renameSync(join(root, 'theirs/0002-next.sql'), join(root, 'migrations/0003-next.sql'));
    assert.equal(await up(), ['0002-next.sql', '0003-next.sql']);
    assert.match((await propose(item(''))).stderr, /the column "mine".*the column "theirs"/s);
  }),
);

test(
  'a relation that leads elsewhere, and an index made by hand on a recomputed column, are losses',
  migrating(async ({ change, propose, root, sql, sync }) => {
    const model = (target, factor) => `@Table export class Left { id!: Int } @Table export class Right { id!: Int }
      ${item(`side!: Ref<${target}>; @Column({ computed: 'id * ${factor}' }) readonly more!: Int`)}`;
    await change(model('Left', 2));
    assert.match(
      (await propose(model('Right', 2))).stderr,
      'Item.side now leads to Right, but its rows hold keys of left',
    );
    assert.equal(readdirSync(join(root, 'migrations')), ['0001-next.sql']);
    await sql('create index by_hand on item (more)');
    assert.match((await failureIn(sync(model('Left', 3)))).message, 'takes the index "by_hand" with it');
  }),
);

test(
  'a swap of names is refused',
  onDatabase('', async ({ sync }) => {
    const failure = await failureIn(sync(item("@Column({ was: 'b' }) a!: Int; @Column({ was: 'a' }) b!: Int")));
    assert.match(failure.message, 'Rename in two migrations');
  }),
);

test.run();
