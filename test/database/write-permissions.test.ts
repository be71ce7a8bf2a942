// Nothing that a write does can earn its own permission.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { exec } from '../support/database.js';
import { modelOf } from '../support/models.js';
import { execAll, mutationsOf, rowsOf } from '../support/mutations.js';

const { schema, classes } = await modelOf(`
  type Caller = Context<{ user: string }>;
  export const ran: string[] = [];
  const chaired = (user: string) => ({ club: { seats: { some: { user, isChair: true } } } });
  const ByChair = rule(({ user }) => chaired(user));
  const appoint = (database: Database, clubId: number, user: string) => database.unrestricted(Seat).create({ clubId, user, isChair: true });

  @Table({ schema: 'earned' }) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Club { id!: Int; name!: string; seats!: Many<Seat>;
    @After('create') async found(database: Database, caller: Caller) { await appoint(database, this.id, caller.user); } }

  @Table({ schema: 'earned' }) @Restrict(rule(({ user }) => ({ club: { seats: { some: { user } } } }))) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Seat { id!: Int; club!: Ref<Club>; panel?: Ref<Panel>; user!: string; isChair = false }

  @Table({ schema: 'earned' }) @Restrict(ByChair, { on: 'write' }) @Crud
  export class Decree { id!: Int; clubId!: Int; club!: Ref<Club>; user!: string;
    @Before('create') async enact(database: Database) { await appoint(database, this.clubId, this.user); } }

  @Table({ schema: 'earned' }) @Restrict(ByChair, { on: 'write' }) @Crud
  export class Award { id!: Int; @Column({ default: '1' }) clubId!: Int; club!: Ref<Club>; user!: string;
    @After('create') async enact(database: Database) { ran.push(this.user); await appoint(database, this.clubId, this.user); } }

  @Table({ schema: 'earned' }) @Restrict(ByChair, { on: 'write' }) @Crud
  export class Panel { id!: Int; club!: Ref<Club>;
    @Relation({ write: ['create'] }) seats!: Many<Seat>; @Relation({ write: ['create'] }) votes!: Many<Vote> }

  @Table({ schema: 'earned' }) @Restrict(rule(({ user }) => ({ panel: chaired(user) })), { on: 'write' })
  export class Vote { id!: Int; panel!: Ref<Panel>; user!: string;
    @After('create') async enact(database: Database) { await appoint(database, 1, this.user); } }

  @Table({ schema: 'earned', generated: false }) export class Host { id!: string; shows!: Many<Show> }

  @Table({ schema: 'earned' }) @Crud({ operations: ['update'] })
  @Restrict(Anyone, { on: 'update', after: rule(({ user }) => ({ OR: [{ star: { isNull: true } }, { hosts: { some: { id: user } } }] })) })
  export class Show { id!: Int; star?: string; hosts!: Many<Host>;
    @After('update') async bill(database: Database) {
      await database.unrestricted(Show, { hooks: false }).update(this.id, { hosts: { connect: [this.star!] } }); } }

  const guildsOf = async (user: string, env: DataFetchingEnvironment): Promise<number[]> =>
    (await env.get(Database).unrestricted(Badge).find({ where: { user } })).map(({ guild }) => guild);

  @Table({ schema: 'earned' }) @Restrict(rule(async ({ user }, env) => ({ id: { in: await guildsOf(user, env) } }))) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Guild { id!: Int; name!: string;
    @After('create') async found(database: Database, { user }: Caller) { await database.unrestricted(Badge).create({ guild: this.id, user }); } }

  @Table({ schema: 'earned' }) @Restrict(rule(async ({ user }, env) => ({ guild: { in: await guildsOf(user, env) } }))) @Restrict(Anyone, { on: 'write' }) @Crud
  export class Badge { id!: Int; guild!: Int; user!: string }

  @Table({ schema: 'earned' }) @Restrict(rule(({ user }) => ({ user })), { on: 'write' }) @Crud
  export class Invitation { id!: Int; user!: string; desk!: Ref<Desk>; deskId!: Int }
  @Table({ schema: 'earned' }) export class Desk { id!: Int; invitations!: Many<Invitation> }
  @Table({ schema: 'earned' }) @Restrict(rule(({ user }) => ({ user, desk: { invitations: { some: { user } } } })), { on: 'write' }) @Crud
  export class Booking { id!: Int; user!: string; desk!: Ref<Desk>;
    @After('create') async useUp(database: Database) { await database.sql\`delete from earned.invitation where "user" = \${this.user}\`; } }`);

const { mutate, codeOf, empty } = mutationsOf(schema, 'earned');
const [chair, stranger] = [{ user: 'grace' }, { user: 'eve' }];

// Grace chairs club 1, in which Ada has a plain seat.
test.before.each(async () => {
  await empty();
  await mutate('createClub(input: { name: "Chess" }) { id }', chair);
  await exec(`insert into earned.seat (club_id, "user") values (1, 'ada')`);
  classes.ran.length = 0;
});

test('a seat cannot make itself readable, but a member may add one', async () => {
  const seatForEve = 'createSeat(input: { clubId: 1, user: "eve" }) { user }';
  assert.is(await codeOf(seatForEve, stranger), 'FORBIDDEN');
  assert.equal(await mutate(seatForEve), { user: 'eve' });
});

test('a read rule that looks memberships up lets a founder through, and nobody join by themselves', async () => {
  assert.equal(await mutate('createGuild(input: { name: "Smiths" }) { id }'), { id: 1 });
  const badgeForEve = 'createBadge(input: { guild: 1, user: "eve" }) { user }';
  assert.is(await codeOf(badgeForEve, stranger), 'FORBIDDEN');
  assert.equal(await mutate(badgeForEve), { user: 'eve' });
});

for (const [means, field] of Object.entries({
  'a @Before hook': 'createDecree(input: { clubId: 1, user: "ada" })',
  'an @After hook': 'createAward(input: { clubId: 1, user: "ada" })',
  'an @After hook, on a key that the database fills in': 'createAward(input: { user: "ada" })',
  'a nested row': 'createPanel(input: { clubId: 1, seats: { create: [{ clubId: 1, user: "ada", isChair: true }] } })',
  "a nested row's hook": 'createPanel(input: { clubId: 1, votes: { create: [{ user: "ada" }] } })',
}))
  test(`only the chair can appoint a chair through ${means}`, async () => {
    assert.is(await codeOf(`${field} { id }`), 'FORBIDDEN');
    assert.equal(classes.ran, []);
    await mutate(`${field} { id }`, chair);
    assert.equal(await rowsOf('select "user" from earned.seat where is_chair order by 1'), [['ada'], ['grace']]);
  });

test("an update's hook cannot add the link that its rule asks for", async () => {
  await execAll(
    "insert into earned.host values ('ada'), ('grace')",
    'insert into earned.show default values',
    "insert into earned.host_show (host_id, show_id) values ('grace', 1)",
  );
  const starAda = 'updateShow(id: 1, input: { star: "ada" }) { star }';
  assert.is(await codeOf(starAda), 'FORBIDDEN');
  assert.equal(await mutate(starAda, chair), { star: 'ada' });
});

test('a hook may use up the invitation that allowed its row', async () => {
  await execAll(
    'insert into earned.desk default values',
    `insert into earned.invitation ("user", desk_id) values ('ada', 1)`,
  );
  const book = 'createBooking(input: { deskId: 1, user: "ada" }) { user }';
  assert.equal(await mutate(book), { user: 'ada' });
  assert.is(await codeOf(book), 'FORBIDDEN');
});

test.run();
