// A page costs what it holds. Cost is the rows that PostgreSQL takes from tables, of about 200,000. It needs a server.

import { Database } from 'graphql-model-builder/database';
import pg from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf } from '../support/api.js';
import { exec, server } from '../support/database.js';
import { modelOf } from '../support/models.js';

const SOURCE = `const read = { operations: ['read'] } as const;
  @Table @Crud(read) @Restrict(rule(({ user }) => ({ OR: [{ owner: user }, { shares: { some: { reader: user } } }] })))
  export class Doc { id!: Int; @Column({ index: true }) owner!: string; shares!: Many<Share>; }
  @Table export class Share { id!: Int; doc!: Ref<Doc>; @Column({ index: true }) reader!: string; }
  @Table @Crud(read) @Restrict(rule(async (_, env) => ({ doc: await env.condition(Doc) })))
  export class Remark { id!: Int; doc!: Ref<Doc>; }
  @Table @Crud(read) export class Board { id!: Int; cards!: Many<Card>; }
  @Table @Crud(read) export class Card {
    id!: Int; title!: string; board!: Ref<Board>; @Column({ index: true }) rank?: Int; @Column({ index: true }) seen!: Date; parent?: Ref<Card>;
  }
  @Table({ key: ['realm', 'id'] }) @Crud(read) export class Shelf { realm!: string; id!: Int; books!: Many<Book>; }
  @Table({ key: ['realm', 'id'] })
  export class Book { realm!: string; id!: Int; shelfId!: Int; @Relation({ by: ['realm', 'shelfId'] }) shelf!: Ref<Shelf>; }`;

// Board 1 has every other card of the first half, board 2 the last 10,000, and 3,000 more have about 45 each.
const ROWS = `
  insert into doc select n, case when n % 30000 = 1 then 'me' when n % 2 = 0 then 'busy' else 'user ' || n % 5000 end from generate_series(1, 180000) n;
  insert into share (doc_id, reader) select n * 9, case when n % 4000 = 0 then 'me' else 'user ' || n % 5000 end from generate_series(1, 20000) n;
  insert into remark select n, n from generate_series(1, 180000) n;
  insert into board select generate_series(1, 3002);
  insert into card (id, title, board_id, rank, seen, parent_id)
    select n, 'card ' || n, case when n > 190000 then 2 when n <= 100000 and n % 2 = 0 then 1 else 3 + n::bigint * 7919 % 3000 end,
      case when n % 3 > 0 then n / 2 end, timestamptz '2024-01-01 00:00:00.0004Z' + n * interval '1 minute', nullif(n / 10, 0)
    from generate_series(1, 200000) n;
  insert into shelf select 'a', generate_series(1, 20);
  insert into book select 'a', n, 1 + n / 10001 from generate_series(1, 200000) n;
  analyze`;

const touched = ({ Plans = [], ...node }) =>
  Plans.reduce(
    (sum, child) => sum + touched(child),
    node['Relation Name']
      ? (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0) + (node['Rows Removed by Index Recheck'] ?? 0)) *
          node['Actual Loops']
      : 0,
  );

if (server) {
  await exec('create database plans');
  const url = server.url.replace(/postgres$/, 'plans');
  const statements = [];
  const database = await Database.open(url, { onQuery: (each) => statements.push(each) });
  const { schema } = await modelOf(SOURCE, { database });
  const direct = new pg.Client(url);
  await direct.connect();
  await direct.query('set session_replication_role = replica');
  await direct.query(ROWS);
  test.after(() => Promise.all([database.close(), direct.end()]));

  /** The plans of a request's statements, which are run again. */
  const plansOf = async (source, context = {}, variables = {}) => {
    statements.length = 0;
    const data = await dataOf(schema, source, context, variables);
    const plans = [];
    for (const { sql, values } of statements.splice(0)) {
      if (!/ from /.test(sql)) await direct.query(sql, values);
      else
        plans.push(
          (await direct.query(`explain (analyze, timing off, format json) ${sql}`, values)).rows[0]['QUERY PLAN'][0],
        );
    }
    return { data, plans };
  };
  const idsIn = (value) => (Array.isArray(value) ? value.flatMap(idsIn) : (value.id ?? idsIn(Object.values(value)[0])));
  const assertCheap = async (source, byHand, ...rest) => {
    const { data, plans } = await plansOf(source, ...rest);
    const expected = idsIn((await direct.query(byHand)).rows);
    assert.ok(expected.length > 0);
    assert.equal(idsIn(data), expected);
    const rows = plans.reduce((sum, { Plan }) => sum + touched(Plan), 0);
    assert.ok(rows <= 1000, `${source} touched ${rows} rows`);
  };
  const visibleTo = (user) =>
    `select id from doc where owner = '${user}' or id in (select doc_id from share where reader = '${user}')`;

  test('a rule with OR over a relation is cheap for a caller who sees few rows, and for one who sees most', async () => {
    for (const user of ['me', 'busy'])
      for (const field of ['docs', 'remarks'])
        await assertCheap(`{ ${field}(first: 20) { nodes { id } } }`, `${visibleTo(user)} order by id limit 20`, {
          user,
        });
    const { data, plans } = await plansOf('{ docs { totalCount } }', { user: 'me' });
    assert.equal([data.docs.totalCount, touched(plans[0].Plan) < 100], [11, true]);
  });

  test("a page of a Many reads neither all of a huge parent's rows, nor those of other parents", async () => {
    const firstOf = (board, size) => `(select id from card where board_id = ${board} order by id limit ${size})`;
    for (const board of [1, 2])
      await assertCheap(`{ board(id: ${board}) { cards(first: 20) { nodes { id } } } }`, firstOf(board, 20));
    await assertCheap(
      '{ boards(first: 3) { nodes { cards { nodes { id } } } } }',
      [1, 2, 3].map((board) => firstOf(board, 100)).join(' union all '),
    );
    await assertCheap('{ board(id: 1) { cards(last: 2) { nodes { id } } } }', 'select unnest(array[99998, 100000]) id');
    await assertCheap(
      '{ shelf(realm: "a", id: 19) { books(first: 2) { nodes { id } } } }',
      'select unnest(array[180018, 180019]) id',
    );
  });

  test('a cursor deep in a nullable order starts at its place, among the nulls too', async () => {
    for (const [direction, offset] of [
      ['ASC', 100_000],
      ['ASC', 133_325],
      ['ASC', 180_000],
      ['DESC', 30_000],
      ['DESC', 100_000],
    ]) {
      const page = (args, selection) =>
        `query ($after: String) { cards(orderBy: [{ rank: ${direction} }], after: $after, ${args}) { ${selection} } }`;
      const { cards } = await dataOf(schema, page(`first: 1, offset: ${offset}`, 'pageInfo { endCursor }'));
      await assertCheap(
        page('first: 20', 'nodes { id }'),
        `select id from card order by rank ${direction}, id limit 20 offset ${offset + 1}`,
        {},
        { after: cards.pageInfo.endCursor },
      );
    }
  });

  test("a list of times uses the column's index", async () => {
    const times = JSON.stringify(['2024-01-02T00:00:00Z', '2024-03-01T12:00:00Z', '2024-05-01T00:00:00Z']);
    await assertCheap(
      `{ cards(where: { seen: { in: ${times} } }) { nodes { id } } }`,
      'select unnest(array[1440, 87120, 174240]) id',
    );
  });

  test('a to-one relation is joined for the rows of the page alone', async () => {
    const { plans } = await plansOf('{ cards(first: 5, orderBy: [{ title: ASC }]) { nodes { board { id } } } }');
    assert.equal([plans.length, touched(plans[0].Plan) < 200_100], [1, true]);
  });

  test('the largest filters are not planned many times over, nor compiled', async () => {
    const above = (parent) => ({ OR: [{ title: { equals: 'card 1' } }, { parent }] });
    const parents = { AND: Array.from({ length: 24 }, (_, n) => ({ parent: { title: { not: `other ${n}` } } })) };
    const deep = [1, 2, 3, 4, 5, 6].reduce(above, parents);
    const seen = { in: Array.from({ length: 150 }, (_, n) => new Date(Date.UTC(2024, 0, 1, 0, n + 1))) };
    const source = 'query ($where: CardWhere) { cards(where: $where) { totalCount } }';
    for (const [where, count] of [
      [{ id: { lt: 1000 }, ...deep }, 111],
      [{ OR: Array(300).fill({ seen }), id: { lt: 1000 } }, 150],
    ]) {
      const { data, plans } = await plansOf(source, {}, { where });
      // Each subquery that is planned gets the next number. Planned twice at each of six levels, 24 would come to over 1,500.
      const planned = Math.max(
        0,
        ...[...JSON.stringify(plans).matchAll(/SubPlan (\d+)/g)].map(([, number]) => Number(number)),
      );

      assert.equal([data.cards.totalCount, plans[0].JIT, planned < 1000], [count, undefined, true]);
    }
  });
}

test.run();
