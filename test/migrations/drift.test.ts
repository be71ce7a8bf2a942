import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { outputOf } from '../support/projects.js';
import { onDatabase } from './worlds.js';

/** What a class states, how its table is then changed, and what `--check` must say. Each has a table of its own, called `$`. */
const DRIFTS = [
  [
    '',
    "state!: 'open' | 'done'",
    "alter table $ drop constraint state_enum, add constraint state_enum check (state not in ('open', 'done'))",
    /"\$" add constraint "state_enum"/,
  ],
  [
    '',
    "@Column({ type: 'varchar(20)' }) label!: string",
    'alter table $ alter label type varchar(5)',
    /"\$" alter column "label" type varchar\(20\)/,
  ],
  [
    '',
    "@Column({ type: 'varchar(20)' }) label!: string",
    'alter table $ alter label type text',
    /\$\.label is varchar\(20\), but its column "label" is text/,
  ],
  [
    '',
    "@Column({ type: 'numeric(8,2)' }) price!: Decimal",
    'alter table $ alter price type numeric(8,0)',
    /\$\.price is numeric\(8,2\)/,
  ],
  ['', 'total!: bigint', 'alter table $ alter total type integer', /"\$" alter column "total" type bigint/],
  ['', '', 'alter table $ alter id drop identity', /"\$" alter column "id" add generated/],
  ['', 'rank: Int = 1', 'alter table $ alter rank set default 2', /"\$" alter column "rank" set default 1/],
  ['', 'rank!: Int', 'alter table $ alter rank drop not null', /"\$" alter column "rank" set not null/],
  [
    '',
    "@Column({ computed: 'id * 2' }) twice!: Int",
    'alter table $ alter twice drop expression',
    /\$\.twice is computed/,
  ],
  [
    '',
    'team?: Ref<Team>',
    'alter table $ drop constraint $_team_id_fkey, add foreign key (team_id) references team (code)',
    /\$\.team refers to \("id"\)/,
  ],
  [
    '',
    'team?: Ref<Team>',
    'alter table $ drop constraint $_team_id_fkey, add foreign key (team_id) references team on delete cascade',
    /\$\.team has onDelete 'restrict'/,
  ],
  ['', 'team?: Ref<Team>', 'drop index $_team_id_id_idx', /create index on "\$" \("team_id", "id"\)/],
  [
    "check: { positive: 'id > 0' }",
    '',
    'alter table $ drop constraint positive, add constraint positive check (id > -1)',
    /"\$" add constraint "positive" check \(id > 0\)/,
  ],
  [
    "unique: [['rank']]",
    'rank!: Int',
    'alter table $ drop constraint $_rank_key; create index on $ (rank)',
    /"\$" add unique \("rank"\)/,
  ],
  [
    "unique: [{ members: ['rank'], deferrable: true }]",
    'rank!: Int',
    'alter table $ drop constraint $_rank_key, add unique (rank)',
    /"\$" add unique \("rank"\) deferrable/,
  ],
  [
    "unique: [{ members: ['name'], ignoreCase: true }]",
    'name!: string',
    'drop index $_lower_idx; create unique index on $ (name)',
    /unique index on "\$" \(lower\("name"\)\)/,
  ],
  [
    "index: [[{ rank: 'desc' }, 'id']]",
    'rank!: Int',
    'drop index $_rank_id_idx; create index on $ (rank, id)',
    /index on "\$" \("rank" desc, "id"\)/,
  ],
  [
    "index: [{ members: ['rank'], where: { rank: { gt: 1 } } }]",
    'rank!: Int',
    'drop index $_rank_idx; create index on $ (rank) where rank > 2',
    /index on "\$" \("rank"\) where/,
  ],
];

test(
  'sql --check sees each drift from what the model states, and none in what was added by hand',
  onDatabase('', async ({ build, cli, model, sql }) => {
    const classes = DRIFTS.map(
      ([options, members], place) => `@Table({ ${options} }) export class Case${place} { id!: Int; ${members} }`,
    );
    const folder = model(
      `@Table export class Team { id!: Int; @Column({ unique: true }) code!: Int }\n${classes.join('\n')}`,
    );
    await (await build(folder)).database.sync();
    await sql(
      'create index on team (code, id); alter table team add note text, add check (code > 0); create table other ()',
    );
    assert.is(await outputOf(cli('sql', folder, '--check')), '');

    await sql(DRIFTS.map(([, , change], place) => change.replaceAll('$', `case${place}`)).join(';'));
    const { status, stdout, stderr } = await cli('sql', folder, '--check');
    assert.is(status, 1);
    for (const [place, [, , , told]] of DRIFTS.entries())
      assert.match(stdout + stderr, new RegExp(told.source.replace('\\$', `case${place}`), 'i'));
  }),
);

test(
  'a drift that no statement mends is enough to fail it',
  onDatabase('create table item (id serial primary key, label text not null)', async ({ cli, model }) => {
    const { status, stdout } = await cli(
      'sql',
      model("@Table export class Item { id!: Int; @Column({ type: 'varchar(9)' }) label!: string }"),
      '--check',
    );
    assert.equal([status, stdout], [1, '']);
  }),
);

test.run();
