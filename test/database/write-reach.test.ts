// A write changes no more rows and members than its caller named, and may change.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dataOf, outcomeOf } from '../support/api.js';
import { exec } from '../support/database.js';
import { modelOf } from '../support/models.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';

const { schema } = await modelOf(`
  import { DataFetcherWrapper, Entity, Field, InputIgnore, SchemaOption } from 'graphql-model-builder';
  import { GraphQLError } from 'graphql';
  const refuse = () => { throw new GraphQLError('No', { extensions: { code: 'FORBIDDEN' } }); };
  export const Staff = DataFetcherWrapper(refuse);
  export const Modest = DataFetcherWrapper(async (_, env, fetcher) => { const rank = await fetcher(env); return rank === 'king' ? refuse() : rank; });
  @Restrict(Anyone, { on: 'write' }) export abstract class Writable {}

  @Table({ schema: 'reach' }) @Crud
  export class Album extends Writable { id!: Int; owner!: string; isSealed = false;
    @Relation({ write: ['delete'] }) photos!: Many<Photo>; @Relation({ write: ['update'] }) captions!: Many<Caption> }
  @Table({ schema: 'reach' })
  @Restrict(rule(({ user }) => ({ albums: { some: { owner: user } }, NOT: { albums: { some: { isSealed: true } } } })), { on: 'delete' })
  export class Photo { id!: Int; albums!: Many<Album> }
  @Table({ schema: 'reach' }) export class Caption extends Writable { id!: Int; text!: string; album!: Ref<Album> }

  @Table({ schema: 'reach', unique: [['region', 'id']] }) @Crud({ operations: ['update'] })
  export class Depot extends Writable { id!: Int; readonly region!: string; @Relation({ write: ['connect'] }) vans!: Many<Van> }
  @Table({ schema: 'reach' })
  export class Van extends Writable { id!: Int; readonly region!: string; depotId?: Int;
    @Relation({ by: ['region', 'depotId'], references: ['region', 'id'] }) depot?: Ref<Depot> }

  @Entity(SchemaOption.BOTH) @Table({ schema: 'reach' })
  export class Player extends Writable { @InputIgnore id!: Int; name!: string; @GraphQLIgnore strikes: Int = 0; @InputIgnore score: Int = 0;
    @Staff @Field({ write: true }) isBenched: boolean = false;
    @Mutation static save(input: Player, players: Repository<Player>): Promise<Player> { return players.update(1, input); }
    @Mutation static saveCopy(input: Player, players: Repository<Player>): Promise<Player> { return players.update(1, { ...input }); }
    @Mutation static pardon(input: Player, players: Repository<Player>): Promise<Player> { return players.update(1, { ...input, strikes: 0 }); } }

  @Table({ schema: 'reach' }) @Crud
  export class Piece extends Writable { id!: Int; @Modest @Column({ write: true }) rank!: string; square?: string;
    @Mutation static async sweep(where: Where<Piece>, pieces: Repository<Piece>): Promise<Int> {
      const found = await pieces.find({ where });
      for (const { id } of found) await pieces.delete(id);
      return found.length; } }

  @Table({ schema: 'reach' }) @Restrict(Anyone, { on: 'create' })
  export class Ledger { id!: Int;
    @Mutation static async may(operation: string, env: DataFetchingEnvironment): Promise<boolean> {
      await env.check(Ledger, Object.assign(new Ledger(), { id: 1 }), operation as 'create');
      return true; } }`);

const { mutate, codeOf, errorOf, empty } = mutationsOf(schema, 'reach');

test.before.each(async () => {
  await empty();
  await exec("insert into reach.album (owner, is_sealed) values ('ada', false), ('ada', true)");
});

test('a nested delete is judged with the link that it removes', async () => {
  await execAll('insert into reach.photo values (1), (2)', 'insert into reach.album_photo values (1, 1), (2, 2)');
  const remove = (id) => `updateAlbum(id: ${id}, input: { photos: { delete: [${id}] } }) { id }`;
  assert.is(await codeOf(remove(2)), 'FORBIDDEN');
  assert.is(await codeOf(remove(1), { user: 'eve' }), 'FORBIDDEN');
  await mutate(remove(1));
  assert.equal(await rowsOf('select id from reach.photo'), [[2]]);
});

test('a nested update keeps its row under its parent', async () => {
  await exec("insert into reach.caption (text, album_id) values ('old', 1)");
  const update = (input) =>
    `updateAlbum(id: 1, input: { captions: { update: [{ id: 1, input: { ${input} } }] } }) { id }`;
  await errorOf(update('text: "moved", albumId: 2'));
  await mutate(update('text: "new"'));
  assert.equal(await rowsOf('select text, album_id from reach.caption'), [['new', 1]]);
});

test('connect leaves the readonly part of a foreign key alone', async () => {
  await execAll(
    "insert into reach.depot (region) values ('north')",
    "insert into reach.van (region) values ('north'), ('south')",
  );
  const connect = (id) => `updateDepot(id: 1, input: { vans: { connect: [${id}] } }) { id }`;
  assert.is(await codeOf(connect(2)), 'NOT_FOUND');
  await mutate(connect(1));
  assert.equal(await rowsOf('select region from reach.van where depot_id = 1'), [['north']]);
});

test("an input's initializers overwrite nothing that is hidden, left out or guarded", async () => {
  await exec("insert into reach.player (name, strikes, score, is_benched) values ('old', 2, 9, true)");
  const after = async (field, input) => {
    await mutate(`${field}(input: { ${input} }) { id }`);
    return (await rowsOf('select name, strikes, score, is_benched from reach.player'))[0];
  };
  assert.equal(await after('save', 'name: "a"'), ['a', 2, 9, true]);
  assert.equal(await after('saveCopy', 'name: "b"'), ['b', 2, 9, true]);
  assert.equal(await after('save', 'name: "c", isBenched: false'), ['c', 2, 9, true]);
  assert.equal(await after('pardon', 'name: "d"'), ['d', 0, 9, true]);
  assert.is(await codeOf('save(input: { name: "e", isBenched: true }) { id }'), 'FORBIDDEN');
});

test("a member's wrapper is asked about each row's value", async () => {
  const create = (...ranks) => `createPieces(inputs: [${ranks.map((rank) => `{ rank: "${rank}" }`)}]) { id }`;
  for (const ranks of [
    ['king', 'pawn'],
    ['pawn', 'king'],
  ]) {
    const { code, index } = (await errorOf(create(...ranks))).extensions;
    assert.equal([code, index], ['FORBIDDEN', ranks.indexOf('king')]);
  }
  assert.equal(await mutate(create('pawn', 'rook')), [{ id: 1 }, { id: 2 }]);
});

test('an unsent variable in a Where widens a query, and fails a mutation', async () => {
  await exec("insert into reach.piece (rank, square) values ('pawn', 'a2'), ('pawn', 'b2')");
  const filter = '(where: { square: { equals: $square } })';
  const sweep = (variables) => outcomeOf(schema, `mutation ($square: String) { sweep${filter} }`, {}, variables);
  assert.equal((await sweep({})).errors, ['sweep: BAD_USER_INPUT']);
  assert.equal(await dataOf(schema, `query ($square: String) { pieces${filter} { totalCount } }`), {
    pieces: { totalCount: 2 },
  });
  assert.equal((await sweep({ square: 'a2' })).data, { sweep: 1 });
});

test('env.check refuses an operation for which a table has no rule', async () => {
  assert.is(await mutate('may(operation: "create")'), true);
  assert.is(await codeOf('may(operation: "update")'), 'FORBIDDEN');
});

test.run();
