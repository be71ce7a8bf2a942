import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, outcomeOf } from '../support/api.js';
import { failureIn } from '../support/database.js';
import { CRUD, onDatabase } from './worlds.js';

const ITEM = 'create table item (id serial primary key, rank integer not null); insert into item (rank) values (1);';
const item = (members = '', options = '') => `@Table(${options}) ${CRUD} export class Item { id!: Int; ${members} }`;
const CREATE = 'mutation { createItem(input: { rank: 7 }) { id } }';

test(
  'was renames a table and a column, fill gives values, and neither runs twice',
  onDatabase(
    `${ITEM} alter table item add note text, add price text; update item set price = '2,50'`,
    async ({ sync, sql }) => {
      const source = item(
        `@Column({ was: 'rank' }) place!: Int; @Column({ fill: 'place + 1' }) next!: Int; @Column({ fill: "'none'" }) note!: string;
      @Column({ fill: "replace(price, ',', '.')::numeric" }) price?: Decimal`,
        "{ schema: 'stock', name: 'article', was: 'public.item' }",
      );
      await sync(source);
      assert.equal(await sql("select place, next, note, price, to_regclass('item') from stock.article"), [
        [1, 2, 'none', '2.50', null],
      ]);
      assert.equal(await sync(source), { statements: [], unknownColumns: [] });
    },
  ),
);

test(
  'a join table is renamed with either side, whatever was is left from before',
  onDatabase('', async ({ sync, sql }) => {
    const model = (post, tag) =>
      `@Table(${post}) export class Post { id!: Int; tags!: Many<Tag> } @Table(${tag}) export class Tag { id!: Int; posts!: Many<Post> }`;
    await sync(model('', ''));
    await sql('insert into post values (1); insert into tag values (2); insert into post_tag values (1, 2)');
    await sync(model("{ name: 'story', was: 'post' }", ''));
    await sync(model("{ name: 'story', was: 'post' }", "{ name: 'label', was: 'tag' }"));
    assert.equal(await sql('select story_id, label_id from label_story'), [[1, 2]]);
  }),
);

test(
  'a fill that fails changes nothing, and a narrower type is only a warning',
  onDatabase(ITEM, async ({ sync, sql }) => {
    const failure = await failureIn(
      sync(item("@Column({ was: 'rank' }) place!: Int; @Column({ fill: '1 / (place - 1)' }) share!: Int")),
    );
    assert.match(failure.message, /division by zero.*nothing was changed/);
    const { statements, warnings } = await sync(item("@Column({ type: 'smallint' }) rank!: Int"));
    assert.equal(statements, []);
    assert.match(warnings[0], 'Item.rank is smallint, but its column "rank" is integer');
    assert.equal(await sql('select * from item'), [[1, 1]]);
  }),
);

test(
  'a sequence moves past the keys of a seed, as far as it can go, and never back',
  onDatabase(
    `${ITEM} alter sequence item_id_seq maxvalue 100; insert into item values (40, 1), (500, 1)`,
    async ({ build, model, sql }) => {
      const { database, schema } = await build(model(item('rank!: Int')));
      await database.sync();
      assert.equal(await dataOf(schema, CREATE), { createItem: { id: 41 } });
      await sql('delete from item where id > 1');
      await database.sync();
      assert.equal(await dataOf(schema, CREATE), { createItem: { id: 42 } });
    },
  ),
);

test(
  'a key is made generated, unless a trigger may give it',
  onDatabase(
    `create table item (id integer primary key, rank integer not null); insert into item values (5, 1); create table other (id integer primary key);
  create function number() returns trigger language plpgsql as $$ begin new.id = coalesce(new.id, 77); return new; end $$;
  create trigger touch before update on item for each row execute function number();
  create trigger number before insert on other for each row execute function number()`,
    async ({ build, model, sql }) => {
      const { database, schema } = await build(model(`${item('rank!: Int')} @Table export class Other { id!: Int }`));
      await database.sync();
      assert.equal(await dataOf(schema, CREATE), { createItem: { id: 6 } });
      assert.equal(await sql('insert into other default values returning id'), [[77]]);
    },
  ),
);

test(
  'an optional member can be an identity column',
  onDatabase('', async ({ sync }) => {
    const source = item('@Column({ generated: true }) number?: Int; rank!: Int');
    await sync(source);
    assert.equal((await sync(source)).statements, []);
  }),
);

test(
  'rows that hold a value which an enum has lost are told of and kept, also while its column grows',
  onDatabase(
    `${ITEM} alter table item add state varchar(8) not null default 'done' constraint state_enum check (state in ('open', 'done', 'idle'))`,
    async ({ sync, sql }) => {
      for (const type of ['varchar(8)', 'varchar(20)']) {
        const { warnings } = await sync(item(`rank!: Int; @Column({ type: '${type}' }) state!: 'open' | 'closed'`));
        assert.is(warnings.length, 1);
        assert.match(warnings[0], 'hold "done", which Item.state has lost');
      }
      assert.equal(await sql('select state from item'), [['done']]);
    },
  ),
);

test(
  'what the model works without is a warning if a view is in its way, or the table has another owner',
  onDatabase(
    `${ITEM} create view ranks as select rank from item; create table plain (id integer primary key);
  create role visitor login; grant all on item, plain to visitor`,
    async ({ build, model, sync, url }) => {
      const report = await sync(item('rank!: bigint; note?: string'));
      assert.equal(report.statements, ['alter table "item" add column "note" text']);
      assert.match(report.warnings[0], /Item.rank is bigint, but its column "rank" is integer.*used by a view/);
      const { database } = await build(
        model('@Table export class Plain { id!: Int }'),
        url.replace('//test:', '//visitor:'),
      );
      assert.match((await database.sync()).warnings[0], /Plain.id is generated.*must be owner/);
    },
  ),
);

test(
  "a partition gets no second copy of its parent's foreign key",
  onDatabase(
    `create table team (id serial primary key); create table items (id serial primary key, team_id integer references team) partition by range (id);
  create table item partition of items default`,
    async ({ sync, sql }) => {
      await sync(`@Table export class Team { id!: Int } ${item('team?: Ref<Team>')}`);
      assert.equal(
        await sql("select count(*)::integer from pg_constraint where conrelid = 'item'::regclass and contype = 'f'"),
        [[1]],
      );
    },
  ),
);

test(
  'a create works with a deferrable constraint, a rewrite rule and the default of a domain',
  onDatabase(
    `${ITEM} create domain state as text not null default 'new'; alter table item add state state, add unique (rank) deferrable initially deferred;
  create table history (rank integer); create rule keep as on update to item do also insert into history values (old.rank)`,
    async ({ build, model, sql }) => {
      const { schema } = await build(model(item('rank!: Int; readonly state!: string')));
      await dataOf(schema, CREATE);
      assert.equal((await outcomeOf(schema, CREATE)).errors, ['createItem: CONFLICT']);
      assert.equal(await sql('select state from item where rank = 7'), [['new']]);
    },
  ),
);

test(
  'a row that a trigger sends elsewhere is no conflict, and an update that it skips finds its row',
  onDatabase(
    `${ITEM} alter table item add price numeric(5, 2) default 3; create table recent_item () inherits (item);
  create function route() returns trigger language plpgsql as $$ begin insert into recent_item values (new.*); return null; end $$;
  create trigger route before insert on item for each row execute function route();
  create trigger skip before update on item for each row execute function suppress_redundant_updates_trigger()`,
    async ({ build, model, sql }) => {
      const { schema } = await build(model(item('rank!: Int; price?: Decimal')));
      const { errors } = await outcomeOf(schema, CREATE);
      assert.not.match(errors.join(), 'CONFLICT');
      assert.equal(await sql('select rank from recent_item'), errors.length > 0 ? [] : [[7]]);
      assert.equal(await dataOf(schema, 'mutation { updateItem(id: 1, input: { price: "3" }) { rank } }'), {
        updateItem: { rank: 1 },
      });
    },
  ),
);

test.run();
